using System.Globalization;
using MdxCompiler.Model;

namespace MdxCompiler;

/// <summary>A tree of members in levels. Immutable.</summary>
public sealed class Hierarchy
{
    private readonly Metadata metadata;
    private readonly Level[] levelOfTier;
    private readonly Lazy<ILookup<string, int>> indexesByName;
    private readonly Lazy<ILookup<string, int>> indexesByKey;

    internal Hierarchy(Dimension dimension, HierarchyDefinition definition, int ordinal)
    {
        Dimension = dimension;
        Ordinal = ordinal;
        Table = definition.Members;
        ShortName = definition.Name;
        Name = definition.FullName(dimension.Name);
        UniqueName = MdxName.Quote(Name);
        Caption = definition.Caption ?? ShortName ?? dimension.Caption;
        metadata = definition.Metadata;
        Tree = new MemberTree(ordinal, Table);
        Utf8Names = new Utf8Names(UniqueName, Table);
        Levels = [.. Table.Levels.Select((level, depth) => new Level(this, level, depth))];
        levelOfTier = [.. Table.Tiers.Select(tier => Levels[tier.Level]), Levels[0]];
        DefaultMember = definition.DefaultMemberIndex is int index ? new Member(ordinal, index)
            : Tree.Roots.Count > 0 ? Tree.Roots.MemberAt(0)
            : NullMember;
        indexesByName = new(() => StoredIndexes.Select(index => (Name: Table.Names[index], Index: index))
            .Concat(Table.Aliases)
            .ToLookup(member => member.Name, member => member.Index, StringComparer.OrdinalIgnoreCase));
        indexesByKey = new(() => StoredIndexes.ToLookup(index => KeyText(Table.Keys[index]), StringComparer.Ordinal));
    }

    /// <summary>The dimension that this belongs to.</summary>
    public Dimension Dimension { get; }

    /// <summary>The name, such as <c>Time</c> or <c>Time.Weekly</c>.</summary>
    public string Name { get; }

    /// <summary>The name as MDX writes it, such as <c>[Time.Weekly]</c>.</summary>
    public string UniqueName { get; }

    /// <summary>The name to show to people.</summary>
    public string Caption { get; }

    /// <summary>What the model says of it, if anything.</summary>
    public string? Description => metadata.Description;

    /// <summary>The model's annotations on it, by name.</summary>
    public IReadOnlyDictionary<string, string> Annotations => metadata.Annotations;

    /// <summary>The levels from the top down, starting with <c>(All)</c> where there is an All member.</summary>
    public IReadOnlyList<Level> Levels { get; }

    /// <summary>The name within the dimension, such as <c>Weekly</c>; null for the dimension's namesake.</summary>
    internal string? ShortName { get; }

    internal int Ordinal { get; }

    internal MemberTable Table { get; }

    internal MemberTree Tree { get; }

    internal Utf8Names Utf8Names { get; }

    internal Member DefaultMember { get; }

    internal Member NullMember => new(Ordinal, 0);

    /// <summary>The All member, or the null member where there is none.</summary>
    internal Member AllMember => new(Ordinal, Table.HasAll ? 1 : 0);

    /// <summary>The member that keeps facts which are not tied to the hierarchy: All, or else the default.</summary>
    internal Member TotalMember => Table.HasAll ? AllMember : DefaultMember;

    private IEnumerable<int> StoredIndexes => Enumerable.Range(1, Table.Length - 1 - Table.DataMemberOffset);

    /// <inheritdoc/>
    public override string ToString() => UniqueName;

    /// <summary>A key as <c>&amp;[key]</c> spells it.</summary>
    internal static string KeyText(object? key) => key switch
    {
        null => MemberTable.NullName,
        decimal number => number.ToString("0.############################", CultureInfo.InvariantCulture),
        bool or DateTime => CellValue.OfObject(key).ToString(),
        _ => Convert.ToString(key, CultureInfo.InvariantCulture) ?? "",
    };

    internal Level LevelOf(Member stored) => levelOfTier[Tree.TierOf(stored)];

    /// <summary>The hidden member that holds a parent-child member's own facts; a data member is its own.</summary>
    internal Member DataMemberOf(Member stored) =>
        Table.IsDataMember(stored.Index) ? stored : new(Ordinal, stored.Index + Table.DataMemberOffset);

    /// <summary>The stored members of that name in any letter case, from the top tier down.</summary>
    internal IEnumerable<Member> MembersNamed(string name) =>
        indexesByName.Value[name].Select(index => new Member(Ordinal, index));

    internal IEnumerable<Member> MembersWithKey(string keyText) =>
        indexesByKey.Value[keyText].Select(index => new Member(Ordinal, index));
}
