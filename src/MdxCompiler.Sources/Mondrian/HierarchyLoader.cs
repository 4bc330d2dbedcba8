using System.Globalization;
using MdxCompiler.Building;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Syntax;

namespace MdxCompiler.Sources.Mondrian;

/// <summary>Asks a relation for the columns of one <c>Hierarchy</c>, and builds its members once they have been read.</summary>
internal sealed class HierarchyLoader
{
    private readonly SchemaElement element;
    private readonly RelationReader rows;
    private readonly Func<LevelColumns>[] levels;
    private readonly CodedColumnBuilder? primaryKey;
    private readonly Lazy<BuiltHierarchy> built;

    /// <param name="element">The hierarchy.</param>
    /// <param name="dimension">The name of its dimension.</param>
    /// <param name="rows">Its own relation, or the fact table if it has none.</param>
    public HierarchyLoader(SchemaElement element, string dimension, RelationReader rows)
    {
        (this.element, this.rows) = (element, rows);
        levels = [.. element.Children("Level").Select(RequestLevel)];
        primaryKey = element["primaryKey"] is { } key ? rows.Coded(rows.ColumnSql(key, element["primaryKeyTable"])) : null;
        string fullName = element["name"] is { Length: > 0 } name && name != dimension ? $"{dimension}.{name}" : dimension;
        string? allName = element.Flag("hasAll", true) ? element["allMemberName"] ?? $"All {fullName}s" : null;
        element.Accept("allMemberName", "allLevelName", "uniqueKeyLevelName", "visible");
        built = new(() => HierarchyBuilder.Build(allName, [.. levels.Select(level => level())], element["allLevelName"] ?? "(All)"));
    }

    public RelationReader Rows => rows;

    public BuiltHierarchy Built => built.Value;

    public CodedColumn? PrimaryKey => primaryKey?.Build();

    public HierarchyDefinition Define() => new(element["name"] is { Length: > 0 } name ? name : null, Built.Members)
    {
        Caption = element["caption"],
        DefaultMemberIndex = element["defaultMember"] is { } member ? FindMember(member) : null,
    };

    private static LevelKind KindOf(string? levelType) => levelType switch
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

    // A property is of its declared type, text by default, whatever the column holds.
    private static CodedColumn AsDeclared(CodedColumn column, string? type) => column.Select(value => value is null ? null : type switch
    {
        null or "String" => Hierarchy.KeyText(value),
        "Boolean" when value is not bool => Hierarchy.KeyText(value).ToUpperInvariant() is "1" or "TRUE" or "T" or "Y",
        "Numeric" or "Integer" or "Long" when value is string text && decimal.TryParse(text, CultureInfo.InvariantCulture, out decimal number) => number,
        _ => value,
    });

    private Func<LevelColumns> RequestLevel(SchemaElement level)
    {
        level.Accept("uniqueMembers", "type", "internalType", "approxRowCount", "nullParentValue", "visible");
        string? table = level["table"];
        CodedColumnBuilder key = Request("column", "KeyExpression") ?? throw level.Error("<Level> needs a column or a <KeyExpression>.");
        (CodedColumnBuilder? name, CodedColumnBuilder? caption) = (Request("nameColumn", "NameExpression"), Request("captionColumn", "CaptionExpression"));
        (CodedColumnBuilder? order, CodedColumnBuilder? parent) = (Request("ordinalColumn", "OrdinalExpression"), Request("parentColumn", "ParentExpression"));
        (SchemaElement Element, CodedColumnBuilder Values)[] properties =
            [.. level.Children("Property").Select(property => (property, rows.Coded(rows.ColumnSql(property.Required("column"), table))))];
        return () => new LevelColumns(level.Name, key.Build())
        {
            Kind = KindOf(level["levelType"]),
            Caption = level["caption"],
            MemberName = name?.Build(),
            MemberCaption = caption?.Build(),
            Order = order?.Build(),
            Parent = parent?.Build(),
            Properties = [.. properties.Select(property => new PropertyColumn(property.Element.Name, AsDeclared(property.Values.Build(), property.Element["type"])))],
            Hide = Enum.TryParse(level["hideMemberIf"] ?? "Never", out HideMemberIf hide) ? hide : throw level.Error("'hideMemberIf' must be Never, IfBlankName or IfParentsName."),
        };

        CodedColumnBuilder? Request(string attribute, string tag) => rows.SqlOf(level, attribute, tag, table) is { } sql ? rows.Coded(sql) : null;
    }

    // The member whose path ends the given name, which may leave out the hierarchy and the All member.
    private int FindMember(string name)
    {
        MemberTable members = Built.Members;
        string[] path = name.StartsWith('[') && ExpressionParser.Parse(new SourceText(name), new MdxLimits(), new DiagnosticBag()) is NameSyntax syntax
            ? [.. syntax.Segments.Select(segment => segment.Text)]
            : [name];
        return Enumerable.Range(1, members.Length - 1).FirstOrDefault(index => Matches(index, path.Length - 1)) is > 0 and int found
            ? found
            : throw element.Error($"The default member '{name}' does not exist.");

        bool Matches(int index, int last) => members.Names[index].Equals(path[last], StringComparison.OrdinalIgnoreCase)
            && (last == 0 || (last == 1 && members.Parents[index] <= (members.HasAll ? 1 : 0)) || Matches(members.Parents[index], last - 1));
    }
}
