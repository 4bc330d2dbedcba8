using MdxCompiler.Building;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Sources.Tables;
using MdxCompiler.Syntax;

namespace MdxCompiler.Sources.Mondrian;

/// <summary>
/// Asks a relation for the columns of one <c>Hierarchy</c>, and builds its members once they have been read.
/// </summary>
internal sealed class HierarchyLoader
{
    private readonly SchemaElement element;
    private readonly string dimension;
    private readonly string sourceDimension;
    private readonly LevelLoader[] levels;
    private readonly Term? primaryKeyColumn;
    private readonly Dictionary<int, JoinKeys> joinKeysOfLevel = [];
    private ColumnRequest<KeyColumnBuilder>? primaryKey;

    /// <param name="element">The hierarchy.</param>
    /// <param name="dimension">The name of its dimension in a cube.</param>
    /// <param name="sourceDimension">The name under which that dimension is defined.</param>
    /// <param name="rows">Its own relation, or the fact table if it has none.</param>
    public HierarchyLoader(SchemaElement element, string dimension, string sourceDimension, RelationReader rows)
    {
        this.element = element;
        this.dimension = dimension;
        this.sourceDimension = sourceDimension;
        Rows = rows;
        levels = [.. element.Children("Level").Select(level => new LevelLoader(level, rows))];
        primaryKeyColumn = rows.ColumnOf(element, "primaryKey", element["primaryKeyTable"]);

        // These matter only with an All member, and the last is a hint for Mondrian's SQL.
        element.Accept("allMemberName", "allMemberCaption", "allLevelName", "uniqueKeyLevelName");
    }

    public RelationReader Rows { get; }

    public string FullName => ShortName is { } name && name != dimension ? $"{dimension}.{name}" : dimension;

    public BuiltHierarchy Built => field ??= element.Place.Blame(() =>
        HierarchyBuilder.Build(
            element.Flag("hasAll", true) ? DefineAll() : null, [.. levels.Select(level => level.Build())]));

    /// <summary>
    /// The name of the default member where no stored member has it, so that it must be a calculated one.
    /// </summary>
    public string? CalculatedDefault =>
        element["defaultMember"] is { } name && FindMember(name) is null ? PathOf(name)[^1] : null;

    public IEnumerable<KeyColumnBuilder> LevelKeys => levels.Select(level => level.Key);

    public bool StartsWithTime => levels is [{ IsTime: true }, ..];

    public Place Place => element.Place;

    private string? ShortName => element["name"];

    /// <summary>The segments of an MDX name; a text that is none is a single segment.</summary>
    public static string[] PathOf(string name) =>
        name.Contains('[', StringComparison.Ordinal)
            && ExpressionParser.Parse(new SourceText(name), new MdxLimits(), new DiagnosticBag()) is NameSyntax syntax
            ? [.. syntax.Segments.Select(segment => segment.Text)]
            : [name];

    /// <summary>
    /// Asks for the key that facts join by. On the fact table itself it is not needed, and may have a value for every
    /// fact.
    /// </summary>
    public void RequestPrimaryKey() =>
        primaryKey = primaryKeyColumn is null ? null : Rows.Keys(primaryKeyColumn, element);

    public bool HasLevel(string name) => levels.Any(level => level.Name == name);

    public HierarchyDefinition Define() => new(ShortName, Built.Members)
    {
        Caption = element["caption"],
        Metadata = element.Metadata,
        DefaultMemberIndex = element["defaultMember"] is { } member ? FindMember(member) : null,
    };

    /// <summary>
    /// The member for each code of a foreign key, or 0: by the primary key, or by the keys of the given level.
    /// </summary>
    public int[] MembersOf(KeyColumnBuilder foreignKey, string? level)
    {
        int depth = Array.FindIndex(levels, other => other.Name == level);
        if (level is not null && depth < 0)
        {
            // A hierarchy without the level that the facts are at has no member for any of them.
            return new int[foreignKey.Build().Values.Length];
        }

        if (!joinKeysOfLevel.TryGetValue(depth, out JoinKeys? keys))
        {
            joinKeysOfLevel[depth] = keys = element.Place.Blame(() => JoinKeysOf(depth));
        }

        return keys.MembersOf(foreignKey);
    }

    private JoinKeys JoinKeysOf(int depth)
    {
        MemberTable table = Built.Members;
        if (depth < 0 || depth == levels.Length - 1)
        {
            // Without a primary key Mondrian joins on the lowest level.
            return new JoinKeys(FullName, (depth < 0 ? primaryKey?.Column : null) ?? levels[^1].Key, Built.MemberOfRow);
        }

        Tier tier = table.Tiers[depth + (table.HasAll ? 1 : 0)];
        int[] memberOfRow = Array.ConvertAll(Built.MemberOfRow, member => table.AncestorIn(tier, member));
        return new JoinKeys(FullName, levels[depth].Key, memberOfRow);
    }

    // Mondrian shortens the name of a hierarchy that is called as its dimension was defined, not as a cube uses it.
    private AllMember DefineAll()
    {
        string? given = element["allMemberName"];
        string hierarchy = ShortName is null ? dimension
            : ShortName == sourceDimension ? ShortName
            : $"{dimension}.{ShortName}";
        return new AllMember(given ?? $"All {hierarchy}s")
        {
            Alias = given is null ? $"All {FullName}s" : null,
            Caption = element["allMemberCaption"],
            LevelName = element["allLevelName"] ?? "(All)",
        };
    }

    // The member whose path ends the given name, which may leave out the hierarchy and the All member, and may give
    // keys.
    private int? FindMember(string name)
    {
        MemberTable members = Built.Members;
        string[] path = PathOf(name);
        ILookup<int, string> aliases = members.Aliases.ToLookup(alias => alias.Index, alias => alias.Name);
        int first = path.Length > 2 && Is(path[0], dimension) && Is(path[1], ShortName ?? dimension) ? 2
            : path.Length > 1 && (Is(path[0], FullName) || Is(path[0], dimension)) ? 1 : 0;
        return Enumerable.Range(1, members.Length - 1)
            .FirstOrDefault(index => Matches(index, path.Length - 1)) is > 0 and int found
            ? found
            : null;

        bool Matches(int index, int last) => index > 0 && IsCalled(index, path[last])
            && (last == first
                || (last == first + 1 && HasLevel(path[first]))
                || Matches(members.Parents[index], last - 1));

        bool IsCalled(int index, string segment) => Is(members.Names[index], segment)
            || Hierarchy.KeyText(members.Keys[index]) == segment
            || aliases[index].Any(alias => Is(alias, segment));

        static bool Is(string left, string right) => left.Equals(right, StringComparison.OrdinalIgnoreCase);
    }
}
