using System.Runtime.InteropServices;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Storage;

namespace MdxCompiler.Building;

/// <summary>A hierarchy's members, and the lowest member that each source row belongs to.</summary>
internal sealed record BuiltHierarchy(MemberTable Members, int[] MemberOfRow)
{
    /// <summary>The link for a hierarchy whose source rows are the facts themselves.</summary>
    public FactLink LinkOwnRows()
    {
        Tier leaves = Members.Tiers[^1];
        return new FactLink(
            Members,
            NarrowColumn.Create<int>(Array.ConvertAll(MemberOfRow, member => member - leaves.First)),
            [.. Enumerable.Range(leaves.First, leaves.Count), 0]);
    }
}

/// <summary>Finds the members in rows of level columns, and numbers them tier by tier in hierarchy order.</summary>
internal sealed class HierarchyBuilder
{
    private readonly List<LevelDefinition> levels = [];
    private readonly List<Tier> tiers = [];
    private readonly List<Entry> entries = [new(MemberTable.NullName, 0)];
    private readonly List<(string Name, int Index)> aliases = [];
    private readonly int[] memberOfRow;
    private int dataMemberOffset;

    private HierarchyBuilder(int rowCount) => memberOfRow = new int[rowCount];

    /// <summary>The name that a hierarchy's All member gets unless the model gives another.</summary>
    public static string DefaultAllName(string hierarchy) => $"All {hierarchy}{(hierarchy.EndsWith('s') ? "" : "s")}";

    /// <param name="all">The All member; null for none.</param>
    /// <param name="levels">The levels from the top down.</param>
    public static BuiltHierarchy Build(AllMember? all, IReadOnlyList<LevelColumns> levels)
    {
        if (levels.Count == 0 || (levels.Count > 1 && levels.Any(level => level.Parent is not null)))
        {
            throw new MdxException(
                Problems.InvalidModel(
                    "A hierarchy needs at least one level, and a parent-child level must be its only one."));
        }

        var builder = new HierarchyBuilder(levels[0].Key.RowCount);
        if (all is not null)
        {
            builder.AddAll(all);
        }

        foreach (LevelColumns level in levels)
        {
            builder.AddLevel(level);
        }

        MemberTable table = builder.ToTable(periods: null);
        return new BuiltHierarchy(
            KeyedPeriods.Of(table) is { } periods ? builder.ToTable(periods) : table, builder.memberOfRow);
    }

    private void AddAll(AllMember all)
    {
        tiers.Add(new Tier(1, 1, 0));
        levels.Add(new LevelDefinition(all.LevelName, LevelKind.All, []));
        AddAlias(all.Alias, all.Name);
        entries.Add(new Entry(all.Name, 0) { Caption = all.Caption });
        Array.Fill(memberOfRow, 1);
    }

    // For the member that is added next.
    private void AddAlias(string? alias, string name)
    {
        if (alias is not null && !alias.Equals(name, StringComparison.OrdinalIgnoreCase))
        {
            aliases.Add((alias, entries.Count));
        }
    }

    private void AddLevel(LevelColumns level)
    {
        int first = entries.Count;
        var order = new KeyOrder(level);
        (List<int> firstRows, int[] groupOfRow) = GroupRows(level.Key);
        int[] memberOfGroup = new int[firstRows.Count];
        if (level.Parent is null)
        {
            AddTier(
                level,
                order,
                firstRows.Select((row, group) => new Candidate(group, row, memberOfRow[row])),
                memberOfGroup);
        }
        else
        {
            AddGenerations(level, order, firstRows, memberOfGroup);
        }

        for (int row = 0; row < memberOfRow.Length; row++)
        {
            memberOfRow[row] = memberOfGroup[groupOfRow[row]] + dataMemberOffset;
        }

        int[] rows = [.. entries.Skip(first).Select(entry => entry.Row)];
        levels.Add(
            new LevelDefinition(
                level.Name,
                level.Kind,
                [.. level.Properties.Select(property => PropertyBuilder.Build(property, first, rows))])
            {
                Caption = level.Caption,
                Metadata = level.Metadata,
                IsParentChild = level.Parent is not null,
            });
    }

    // Rows with the same parent and the same key are one member.
    private (List<int> FirstRows, int[] GroupOfRow) GroupRows(CodedColumn key)
    {
        Dictionary<long, int> groups = [];
        List<int> firstRows = [];
        int[] groupOfRow = new int[memberOfRow.Length];
        for (int row = 0; row < groupOfRow.Length; row++)
        {
            ref int group = ref CollectionsMarshal.GetValueRefOrAddDefault(
                groups, ((long)memberOfRow[row] * key.Values.Length) + key.Codes[row], out bool known);
            if (!known)
            {
                group = firstRows.Count;
                firstRows.Add(row);
            }

            groupOfRow[row] = group;
        }

        return (firstRows, groupOfRow);
    }

    private void AddTier(LevelColumns level, KeyOrder order, IEnumerable<Candidate> candidates, int[] memberOfGroup)
    {
        int first = entries.Count;
        foreach ((int group, int row, int parent) in candidates.OrderBy(candidate =>
            (candidate.Parent, order.RankOf(candidate.Row))))
        {
            object? shown = (level.MemberName ?? level.Key)[row];
            string name = shown is null ? level.NullName : Hierarchy.KeyText(shown);
            memberOfGroup[group] = entries.Count;
            AddAlias(level.MemberAlias?[row] is { } alias ? Hierarchy.KeyText(alias) : null, name);
            entries.Add(new Entry(name, parent, row)
            {
                Key = level.Key[row],
                Caption = level.MemberCaption?[row] is { } caption ? Hierarchy.KeyText(caption) : null,
                IsHidden = level.Hide switch
                {
                    HideMemberIf.IfBlankName => shown is null || string.IsNullOrWhiteSpace(name),
                    HideMemberIf.IfParentsName => name == entries[parent].Name,
                    _ => false,
                },
            });
        }

        tiers.Add(new Tier(first, entries.Count - first, levels.Count));
        QueryBudget.Require(
            $"level '{level.Name}'",
            entries.Count,
            "the member encoding",
            Member.FirstCalculatedIndex / (level.Parent is null ? 1 : 2));
    }

    private void AddGenerations(LevelColumns level, KeyOrder order, List<int> firstRows, int[] memberOfGroup)
    {
        int first = entries.Count;
        Dictionary<string, int> groupOfKey =
            firstRows.Index().ToDictionary(group => Hierarchy.KeyText(level.Key[group.Item]), group => group.Index);
        ILookup<int, int> children = Enumerable.Range(0, firstRows.Count).ToLookup(group =>
            level.Parent![firstRows[group]] is { } key
                && groupOfKey.TryGetValue(Hierarchy.KeyText(key), out int parent)
                && parent != group
                ? parent
                : -1);
        Candidate[] generation = [.. children[-1].Select(group => new Candidate(group, firstRows[group], first - 1))];
        do
        {
            AddTier(level, order, generation, memberOfGroup);
            generation = [.. generation.SelectMany(parent =>
                children[parent.Group].Select(group =>
                    new Candidate(group, firstRows[group], memberOfGroup[parent.Group])))];
        }
        while (generation.Length > 0);

        if (Array.IndexOf(memberOfGroup, 0) is >= 0 and int stranded)
        {
            throw new MdxException(
                Problems.InvalidModel(
                    $"In level '{level.Name}', the parents of '{level.Key[firstRows[stranded]]}' form a cycle."));
        }

        // Facts hang on hidden data members, so a parent's total includes its own facts like any child's.
        dataMemberOffset = firstRows.Count;
        tiers.Add(new Tier(entries.Count, dataMemberOffset, levels.Count));
        entries.AddRange(
            [.. entries.Skip(first).Select((entry, index) => entry with { Parent = first + index, IsHidden = true })]);
    }

    private MemberTable ToTable(Period[]? periods) => new()
    {
        Levels = [.. levels],
        Tiers = [.. tiers],
        Names = [.. entries.Select(entry => entry.Name)],
        Keys = [.. entries.Select(entry => entry.Key)],
        Parents = [.. entries.Select(entry => entry.Parent)],
        Captions = entries.Exists(entry => entry.Caption is not null)
            ? [.. entries.Select(entry => entry.Caption)]
            : null,
        Hidden = entries.Exists(entry => entry.IsHidden) ? [.. entries.Select(entry => entry.IsHidden)] : null,
        Aliases = [.. aliases],
        Periods = periods,
        DataMemberOffset = dataMemberOffset,
    };

    private readonly record struct Candidate(int Group, int Row, int Parent);

    private readonly record struct Entry(string Name, int Parent, int Row = -1)
    {
        public object? Key { get; init; }

        public string? Caption { get; init; }

        public bool IsHidden { get; init; }
    }
}
