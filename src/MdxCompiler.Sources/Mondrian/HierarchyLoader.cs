using MdxCompiler.Building;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Sources.Tables;
using MdxCompiler.Syntax;

namespace MdxCompiler.Sources.Mondrian;

/// <summary>Asks a relation for the columns of one <c>Hierarchy</c>, and builds its members once they have been read.</summary>
internal sealed class HierarchyLoader
{
    private readonly SchemaElement element;
    private readonly string dimension;
    private readonly LevelLoader[] levels;
    private readonly Term? primaryKeyColumn;
    private readonly Dictionary<string, Dictionary<string, int>> membersByKey = [];
    private CodedColumnBuilder? primaryKey;

    /// <param name="element">The hierarchy.</param>
    /// <param name="dimension">The name of its dimension.</param>
    /// <param name="rows">Its own relation, or the fact table if it has none.</param>
    public HierarchyLoader(SchemaElement element, string dimension, RelationReader rows)
    {
        (this.element, this.dimension, Rows) = (element, dimension, rows);
        levels = [.. element.Children("Level").Select(level => new LevelLoader(level, rows))];
        primaryKeyColumn = rows.ColumnOf(element, "primaryKey", element["primaryKeyTable"]);

        // These two matter only with an All member, and the last is a hint for Mondrian's SQL.
        element.Accept("allMemberName", "allLevelName", "uniqueKeyLevelName");
    }

    public RelationReader Rows { get; }

    public string FullName => ShortName is { } name && name != dimension ? $"{dimension}.{name}" : dimension;

    public BuiltHierarchy Built => field ??= element.Place.Blame(() => HierarchyBuilder.Build(
        element.Flag("hasAll", true) ? element["allMemberName"] ?? $"All {FullName}s" : null,
        [.. levels.Select(level => level.Build())],
        element["allLevelName"] ?? "(All)"));

    /// <summary>The name of the default member where no stored member has it, so that it must be a calculated one.</summary>
    public string? CalculatedDefault => element["defaultMember"] is { Length: > 0 } name && FindMember(name) is null ? PathOf(name)[^1] : null;

    public IEnumerable<CodedColumnBuilder> LevelKeys => levels.Select(level => level.KeyColumn);

    public Place Place => element.Place;

    private string? ShortName => element["name"] is { Length: > 0 } name ? name : null;

    /// <summary>The segments of an MDX name; a text that is none is a single segment.</summary>
    public static string[] PathOf(string name) =>
        name.Contains('[', StringComparison.Ordinal) && ExpressionParser.Parse(new SourceText(name), new MdxLimits(), new DiagnosticBag()) is NameSyntax syntax
            ? [.. syntax.Segments.Select(segment => segment.Text)]
            : [name];

    /// <summary>Asks for the key that facts join by. On the fact table itself it is not needed, and may have a value for every fact.</summary>
    public void RequestPrimaryKey() => primaryKey = primaryKeyColumn is null ? null : Rows.Coded(primaryKeyColumn, element);

    public bool HasLevel(string name) => levels.Any(level => level.Name == name);

    public HierarchyDefinition Define() => new(ShortName, Built.Members)
    {
        Caption = element["caption"],
        DefaultMemberIndex = element["defaultMember"] is { Length: > 0 } member ? FindMember(member) : null,
    };

    /// <summary>The member that each value of a foreign key stands for: by the primary key, or by the keys of the given level.</summary>
    public Dictionary<string, int> MembersByKey(string? level)
    {
        if (!membersByKey.TryGetValue(level ?? "", out Dictionary<string, int>? members))
        {
            membersByKey[level ?? ""] = members = MapKeys(Array.FindIndex(levels, other => other.Name == level));
        }

        return members;
    }

    private Dictionary<string, int> MapKeys(int level)
    {
        // Without a primary key Mondrian joins on the lowest level.
        MemberTable table = Built.Members;
        CodedColumn keys = level >= 0 ? levels[level].Key : primaryKey?.Build() ?? levels[^1].Key;
        Dictionary<string, int> members = new(keys.Values.Length);
        for (int row = 0; row < keys.RowCount; row++)
        {
            int member = level >= 0 && level < levels.Length - 1
                ? table.AncestorIn(table.Tiers[level + (table.HasAll ? 1 : 0)], Built.MemberOfRow[row]) : Built.MemberOfRow[row];
            if (keys[row] is { } value && Hierarchy.KeyText(value) is var key && !members.TryAdd(key, member) && members[key] != member)
            {
                throw element.Error($"The key by which facts join hierarchy '{FullName}' is not unique: '{key}' in column '{keys.Name}' belongs to two members.");
            }
        }

        return members;
    }

    // The member whose path ends the given name, which may leave out the hierarchy and the All member, and may give keys.
    private int? FindMember(string name)
    {
        MemberTable members = Built.Members;
        string[] path = PathOf(name);
        int first = path.Length > 2 && Is(path[0], dimension) && Is(path[1], ShortName ?? dimension) ? 2
            : path.Length > 1 && (Is(path[0], FullName) || Is(path[0], dimension)) ? 1 : 0;
        return Enumerable.Range(1, members.Length - 1).FirstOrDefault(index => Matches(index, path.Length - 1)) is > 0 and int found ? found : null;

        bool Matches(int index, int last) => index > 0 && (Is(members.Names[index], path[last]) || Hierarchy.KeyText(members.Keys[index]) == path[last])
            && (last == first || (last == first + 1 && HasLevel(path[first])) || Matches(members.Parents[index], last - 1));

        static bool Is(string left, string right) => left.Equals(right, StringComparison.OrdinalIgnoreCase);
    }
}
