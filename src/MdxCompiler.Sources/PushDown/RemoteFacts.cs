using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Sources.Databases;
using MdxCompiler.Storage;

namespace MdxCompiler.Sources.PushDown;

/// <summary>
/// Facts in a database and their links by hierarchy name: the counterpart of a <see cref="FactTable"/>.
/// </summary>
internal sealed class RemoteFacts(RemoteTable table, IReadOnlyDictionary<string, IRemoteLink> links)
{
    public RemoteTable Table => table;

    /// <summary>What a fact must meet to count at all, as for a measure on its own date.</summary>
    public string? Requirement { get; init; }

    public IRemoteLink? LinkTo(Hierarchy hierarchy) =>
        links.GetValueOrDefault(hierarchy.Name) is { } link && link.Members == hierarchy.Table ? link : null;

    /// <summary>
    /// Groups the facts that pass a key's filters by its grains. Null if there are more groups than
    /// <paramref name="maxRows"/>.
    /// </summary>
    /// <param name="key">The grains and filters.</param>
    /// <param name="select">Adds what is wanted of each group to the statement.</param>
    /// <param name="maxRows">The most groups to fetch.</param>
    /// <param name="budget">The query's deadline and cancellation.</param>
    public FactGroups? Group(CuboidKey key, Action<SelectStatement> select, long maxRows, QueryBudget budget)
    {
        var statement = new SelectStatement(table.Relation) { Limit = table.FactCount > maxRows ? maxRows + 1 : null };
        Func<int[]>?[] decoders = [.. key.Grains.Select(grain =>
            IsAll(grain) ? null : LinkTo(grain.Hierarchy)!.GroupBy(statement, grain.TierNumber))];
        foreach (string condition in key.Filters.Select(ConditionOf)
            .Append(Requirement ?? Conditions.Always)
            .Where(condition => condition != Conditions.Always))
        {
            statement.Where(condition);
        }

        select(statement);
        NumberSink counts = statement.Select(RemoteTable.CountSql, new NumberSink(RemoteTable.CountSql));
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(budget.Cancellation);
        deadline.CancelAfter(budget.Remaining);
        try
        {
            if (statement.Run(progress: null, deadline.Token) > maxRows)
            {
                return null;
            }

            table.Verify(statement, counts, deadline.Token);
        }
        catch (OperationCanceledException)
        {
            budget.Cancellation.ThrowIfCancellationRequested();
            throw new MdxLimitException(Problems.Timeout(budget.Limits.Timeout));
        }

        return new FactGroups(
            [.. decoders.Select(decode => decode?.Invoke() ?? new int[counts.RowCount])], counts.Values);
    }

    private static bool IsAll(Grain grain) => grain is { TierNumber: 0, Hierarchy.Table.HasAll: true };

    private string ConditionOf(Selection filter)
    {
        IReadOnlySet<Member>[] members = [.. filter.Hierarchies.Select((_, position) => filter.MembersAt(position))];
        bool isCrossProduct =
            filter.IsDisjoint && members.Aggregate(1.0, (product, set) => product * set.Count) == filter.Tuples.Count;
        return isCrossProduct
            ? Conditions.All(members.Select((set, position) => Under(position, set)))
            : OneOf(Enumerable.Range(0, filter.Tuples.Count), 0);

        // Members that are paired with the same others share one branch, since databases are slow to plan thousands of
        // them.
        string OneOf(IEnumerable<int> tuples, int position) => position == members.Length - 1
            ? Under(position, [.. tuples.Select(tuple => filter.Tuples[tuple][position]).OrderBy(member => member.Id)])
            : Conditions.Any(tuples.GroupBy(tuple => filter.Tuples[tuple][position])
                .GroupBy(same => OneOf(same, position + 1), same => same.Key)
                .Select(alike => Conditions.All([Under(position, [.. alike]), alike.Key])));

        string Under(int position, IReadOnlyCollection<Member> set) =>
            set.Contains(filter.Hierarchies[position].AllMember)
                ? Conditions.Always
                : LinkTo(filter.Hierarchies[position])!.Under(set.Select(member => member.Index));
    }
}

/// <summary>
/// The rows of a GROUP BY: for each grain the member of each row (0 for none), and the number of facts in each row.
/// </summary>
internal sealed record FactGroups(int[][] Members, List<double> Facts)
{
    /// <summary>The rows that are cells of the key's cuboid, in the order of those cells.</summary>
    public CellRow[] CellsOf(CuboidKey key, QueryBudget budget)
    {
        (Tier Tier, long Stride)[] edges =
            [.. key.Grains.Select((grain, position) => (grain.Tier, key.StrideOf(position)))];
        var cells = new CellRow[Facts.Count];
        int count = 0;
        for (int row = 0; row < cells.Length; row++)
        {
            // Without GROUP BY there is a row even for no facts.
            long cell = Facts[row] > 0 ? 0 : -1;
            for (int grain = 0; grain < edges.Length && cell >= 0; grain++)
            {
                cell = Members[grain][row] is > 0 and int member
                    ? cell + ((member - edges[grain].Tier.First) * edges[grain].Stride)
                    : -1;
            }

            cells[count] = new CellRow(cell, row);
            count += cell >= 0 ? 1 : 0;
        }

        return [.. CellSort.Sort(cells.AsSpan(0, count), new CellRow[count], CellSort.BitsFor(key.CellCount), budget)];
    }
}

internal readonly record struct CellRow(long Cell, int Row) : INumberedCell;
