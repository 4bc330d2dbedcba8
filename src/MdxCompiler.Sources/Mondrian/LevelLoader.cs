using System.Globalization;
using MdxCompiler.Building;
using MdxCompiler.Model;

namespace MdxCompiler.Sources.Mondrian;

/// <summary>Asks a relation for the columns of one <c>Level</c>, and gives them their declared types once they have been read.</summary>
internal sealed class LevelLoader
{
    private static readonly string[] Types = ["String", "Numeric", "Integer", "Long", "Boolean", "Date", "Time", "Timestamp"];

    private readonly SchemaElement level;
    private readonly CodedColumnBuilder key;
    private readonly CodedColumnBuilder? name;
    private readonly CodedColumnBuilder? caption;
    private readonly CodedColumnBuilder? order;
    private readonly CodedColumnBuilder? parent;
    private readonly (SchemaElement Element, CodedColumnBuilder Values)[] properties;

    public LevelLoader(SchemaElement level, RelationReader rows)
    {
        this.level = level;

        // Hints for Mondrian's SQL and caches.
        level.Accept("uniqueMembers", "internalType", "approxRowCount");
        string? table = level["table"];
        key = Request("column", "KeyExpression") ?? throw level.Error("<Level> needs a column or a <KeyExpression>.");
        (name, caption) = (Request("nameColumn", "NameExpression"), Request("captionColumn", "CaptionExpression"));
        (order, parent) = (Request("ordinalColumn", "OrdinalExpression"), Request("parentColumn", "ParentExpression"));
        properties = [.. level.Children("Property").Select(property =>
            (property, rows.Coded(rows.ColumnOf(property, "column", table) ?? throw property.Error("<Property> needs a column."), property)))];

        CodedColumnBuilder? Request(string attribute, string tag) => rows.TermOf(level, attribute, tag, table) is { } term ? rows.Coded(term, level) : null;
    }

    public string Name => level.Name;

    /// <summary>The keys as the table has them, which is how facts refer to them.</summary>
    public CodedColumn Key => key.Build();

    public CodedColumnBuilder KeyColumn => key;

    public LevelColumns Build()
    {
        // Keys keep their type and order under the default of String, as they do in Mondrian's SQL.
        string? type = level.OneOf("type", Types) is { } declared and not ("String" or "Boolean") ? declared : null;
        string? noParent = level["nullParentValue"];
        return new LevelColumns(Name, AsDeclared(Key, type))
        {
            Kind = KindOf(level),
            Caption = level["caption"],
            MemberName = name?.Build(),
            MemberCaption = caption?.Build(),
            Order = order?.Build(),
            Parent = parent is null ? null : AsDeclared(parent.Build(), type).Select(value => Hierarchy.KeyText(value) == noParent ? null : value),
            Properties = [.. properties.Select(property => PropertyOf(property.Element, property.Values.Build()))],
            Hide = Enum.Parse<HideMemberIf>(level.OneOf("hideMemberIf", Enum.GetNames<HideMemberIf>()) ?? nameof(HideMemberIf.Never)),
        };
    }

    private static PropertyColumn PropertyOf(SchemaElement property, CodedColumn values)
    {
        property.Accept("dependsOnLevelValue");
        return new PropertyColumn(property.Name, AsDeclared(values, property.OneOf("type", Types)));
    }

    private static LevelKind KindOf(SchemaElement level) => level.OneOf(
        "levelType", "Regular", "TimeYears", "TimeHalfYears", "TimeHalfYear", "TimeQuarters", "TimeMonths", "TimeWeeks",
            "TimeDays", "TimeHours", "TimeMinutes", "TimeSeconds", "TimeUndefined") switch
    {
        null or "Regular" => LevelKind.Regular,
        "TimeYears" => LevelKind.Year,
        "TimeHalfYears" or "TimeHalfYear" => LevelKind.HalfYear,
        "TimeQuarters" => LevelKind.Quarter,
        "TimeMonths" => LevelKind.Month,
        "TimeWeeks" => LevelKind.Week,
        "TimeDays" => LevelKind.Day,
        _ => LevelKind.OtherTime,
    };

    private static CodedColumn AsDeclared(CodedColumn column, string? type) => type is null ? column : column.Select(value => (type, value) switch
    {
        (_, null) => null,
        ("String", _) => Hierarchy.KeyText(value),
        ("Boolean", not bool) => Hierarchy.KeyText(value).ToUpperInvariant() is "1" or "TRUE" or "T" or "Y" or "YES",
        ("Numeric" or "Integer" or "Long", string text) when long.TryParse(text, CultureInfo.InvariantCulture, out long whole) => whole,
        ("Numeric" or "Integer" or "Long", string text) when decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number) => number,
        _ => value,
    });
}
