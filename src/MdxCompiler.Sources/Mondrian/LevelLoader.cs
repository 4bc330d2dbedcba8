using System.Globalization;
using MdxCompiler.Building;
using MdxCompiler.Model;
using MdxCompiler.Sources.Databases;
using MdxCompiler.Sources.Tables;

namespace MdxCompiler.Sources.Mondrian;

/// <summary>
/// Asks a relation for the columns of one <c>Level</c>, and gives them their declared types once they have been read.
/// </summary>
internal sealed class LevelLoader
{
    private static readonly string[] Types =
        ["String", "Numeric", "Integer", "Long", "Boolean", "Date", "Time", "Timestamp"];

    private readonly SchemaElement level;
    private readonly ColumnRequest<KeyColumnBuilder> key;
    private readonly ColumnRequest<KeyColumnBuilder>? name;
    private readonly ColumnRequest<KeyColumnBuilder>? caption;
    private readonly ColumnRequest<KeyColumnBuilder>? order;
    private readonly ColumnRequest<KeyColumnBuilder>? parent;
    private readonly (SchemaElement Element, ColumnRequest<KeyColumnBuilder> Values)[] properties;

    public LevelLoader(SchemaElement level, RelationReader rows)
    {
        this.level = level;

        // Hints for Mondrian's SQL and caches.
        level.Accept("uniqueMembers", "internalType", "approxRowCount");
        string? table = level["table"];

        // A time level takes its periods and its order from the dates that its keys spell.
        bool isText = TypeOf(level) == "String" && !IsTime;
        key = Request("column", "KeyExpression", isText)
            ?? throw level.Error("<Level> needs a column or a <KeyExpression>.");
        name = Request("nameColumn", "NameExpression", isText);
        caption = Request("captionColumn", "CaptionExpression", isText);
        order = Request("ordinalColumn", "OrdinalExpression", asText: false);
        parent = Request("parentColumn", "ParentExpression", isText);
        properties = [.. level.Children("Property").Select(property => (property, RequestProperty(property)))];

        ColumnRequest<KeyColumnBuilder>? Request(string attribute, string tag, bool asText) =>
            rows.TermOf(level, attribute, tag, table) is { } term ? rows.Keys(term, level, asText) : null;

        ColumnRequest<KeyColumnBuilder> RequestProperty(SchemaElement property) => rows.Keys(
            rows.ColumnOf(property, "column", table) ?? throw property.Error("<Property> needs a column."),
            property,
            isText: TypeOf(property) == "String");
    }

    public string Name => level.Name;

    public bool IsTime => KindOf(level) != LevelKind.Regular;

    /// <summary>The keys as the table has them, which is how facts refer to them.</summary>
    public KeyColumnBuilder Key => key.Column;

    public LevelColumns Build()
    {
        // A database's keys keep their type and order under the default of String, as they do in Mondrian's SQL.
        string? type = TypeOf(level) is { } declared and not ("String" or "Boolean") ? declared : null;
        string? noParent = level["nullParentValue"];
        KeyColumnBuilder shown = name?.Column ?? Key;
        bool isSpelled = shown.IsInterpreted && (name is not null || type is null);
        return new LevelColumns(Name, AsDeclared(Key.Build(), type))
        {
            Kind = KindOf(level),
            Caption = level["caption"],
            Metadata = level.Metadata,
            MemberName = isSpelled ? shown.Spellings : name?.Column.Build(),
            MemberAlias = isSpelled ? shown.Build() : null,
            MemberCaption = caption?.Column is { IsInterpreted: true }
                ? caption.Column.Spellings
                : caption?.Column.Build(),
            Order = order?.Column.Build() ?? (Key.SortsByValue ? AsDeclared(Key.Build(), "Numeric") : null),
            Parent = parent is null ? null
                : AsDeclared(parent.Column.Build(), type)
                    .Select(value => Hierarchy.KeyText(value) == noParent ? null : value),
            Properties =
                [.. properties.Select(property => PropertyOf(property.Element, property.Values.Column.Build()))],
            Hide = Enum.Parse<HideMemberIf>(
                level.OneOf("hideMemberIf", Enum.GetNames<HideMemberIf>()) ?? nameof(HideMemberIf.Never)),
        };
    }

    private static string? TypeOf(SchemaElement element) => element.OneOf("type", Types);

    private static PropertyColumn PropertyOf(SchemaElement property, CodedColumn values)
    {
        property.Accept("dependsOnLevelValue");
        return new PropertyColumn(property.Name, AsDeclared(values, TypeOf(property)));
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

    private static CodedColumn AsDeclared(CodedColumn column, string? type) =>
        type is null ? column : column.Select(value => (type, value) switch
        {
            (_, null) => null,
            ("String", _) => Hierarchy.KeyText(value),
            ("Boolean", not bool) =>
                Hierarchy.KeyText(value).ToUpperInvariant() is "1" or "TRUE" or "T" or "Y" or "YES",
            ("Numeric" or "Integer" or "Long", string text)
                when long.TryParse(text, CultureInfo.InvariantCulture, out long whole) => whole,
            ("Numeric" or "Integer" or "Long", string text)
                when decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number) =>
                    number,
            ("Date" or "Timestamp", string text) => TextValues.AsDate(text) ?? text,
            _ => value,
        });
}
