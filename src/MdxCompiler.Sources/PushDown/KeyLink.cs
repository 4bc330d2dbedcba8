using MdxCompiler.Model;
using MdxCompiler.Sources.Databases;

namespace MdxCompiler.Sources.PushDown;

/// <summary>
/// Ties facts to a hierarchy by the values of some columns: those of its levels, or one foreign key. A foreign key is
/// mapped to the members of a higher tier by a list in the statement, so the database needs no dimension table, and no
/// shard needs another's rows.
/// </summary>
internal sealed class KeyLink : IRemoteLink
{
    private readonly RemoteTable table;
    private readonly SqlKey[] keys;
    private readonly int[] memberOfRow;
    private readonly Lazy<KeyGrouping?>[] groupings;
    private readonly Lazy<ILookup<int, int>>[] rowsOfMember;

    /// <param name="table">The facts.</param>
    /// <param name="members">The hierarchy.</param>
    /// <param name="keys">
    /// The key of each level from the top down, or the foreign key; all loaded over the same rows.
    /// </param>
    /// <param name="memberOfRow">The lowest member of each of those rows, or 0.</param>
    public KeyLink(RemoteTable table, MemberTable members, SqlKey[] keys, int[] memberOfRow)
    {
        this.table = table;
        Members = members;
        this.keys = keys;
        this.memberOfRow = memberOfRow;
        LowestTier = memberOfRow.Length == 0 ? 0 : TierOf(memberOfRow.Max());
        groupings = [.. members.Tiers.Select(tier => new Lazy<KeyGrouping?>(() => FindGrouping(tier)))];
        rowsOfMember = [.. members.Tiers.Select(tier =>
            new Lazy<ILookup<int, int>>(() => MembersIn(tier).Index().ToLookup(row => row.Item, row => row.Index)))];
    }

    public MemberTable Members { get; }

    public int LowestTier { get; }

    public Func<int[]> GroupBy(SelectStatement statement, int tier)
    {
        if (groupings[tier].Value is { } grouping)
        {
            return grouping.GroupBy(statement, table);
        }

        NumberSink found = statement.GroupBy(MemberSql(statement, tier), new NumberSink(keys[0].Loaded.Name));
        return () => [.. found.Values.Select(member =>
            member == GroupingDialect.UnknownKey ? throw table.Changed($"column '{found.Name}' has a new value")
            : new Number(member).IsEmpty ? 0
            : (int)member)];
    }

    public string Under(IEnumerable<int> members) => Conditions.Any(members.GroupBy(TierOf).Select(
        tier =>
            Matching(
                groupings[tier.Key].Value?.Keys ?? keys,
                [.. tier.SelectMany(member => rowsOfMember[tier.Key].Value[member])])));

    private int TierOf(int member) =>
        Members.Tiers.Count(tier => tier.First <= member) is > 0 and int count ? count - 1 : 0;

    private int[] MembersIn(Tier tier) => Array.ConvertAll(memberOfRow, member => Members.AncestorIn(tier, member));

    // The fewest columns that will do: a level's own key if it is unique, else with those of the levels above it.
    private KeyGrouping? FindGrouping(Tier tier)
    {
        int[] members = MembersIn(tier);
        int last = Math.Clamp(tier.Level - (Members.HasAll ? 1 : 0), 0, keys.Length - 1);
        return Enumerable.Range(0, last + 1)
            .Select(above => KeyGrouping.Of(keys[(last - above)..(last + 1)], members))
            .FirstOrDefault(found => found is not null);
    }

    private string MemberSql(SelectStatement statement, int tier)
    {
        int[] members = MembersIn(Members.Tiers[tier]);
        IEnumerable<int> rows = Enumerable.Range(0, members.Length);
        if (keys is [{ Column: { Type: SqlType.Integer or SqlType.Text, TravelsAsText: false } } key]
            && rows.All(row => members[row] == 0 || key.Loaded[row] is not null))
        {
            (object, int)[] entries = [.. rows.Where(row => key.Loaded[row] is not null)
                .Select(row => (key.Loaded[row]!, members[row]))
                .Distinct()];
            (string sql, string? join) =
                table.Dialect.Lookup(key.Column, entries, table.Dialect.Quote($"#members{statement.Joins.Count}"));
            statement.Joins.AddRange(join is null ? [] : [join]);
            return sql;
        }

        IEnumerable<string> branches =
            rowsOfMember[tier].Value.Select(member => $"WHEN {Matching(keys, [.. member])} THEN {member.Key}");
        return $"CASE {string.Join(' ', branches)} ELSE {GroupingDialect.UnknownKey} END";
    }

    // The condition that the columns have the values of one of the loaded rows.
    private string Matching(SqlKey[] columns, int[] rows) => columns is [var only]
        ? only.In(rows.Select(row => (int)only.Loaded.Codes[row]), table.Dialect)
        : Conditions.Any(rows.GroupBy(row => (int)columns[0].Loaded.Codes[row])
            .Select(same =>
                Conditions.All([columns[0].In([same.Key], table.Dialect), Matching(columns[1..], [.. same])])));
}
