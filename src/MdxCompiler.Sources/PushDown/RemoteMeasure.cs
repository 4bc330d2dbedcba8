using MdxCompiler.Building;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Sources.Databases;
using MdxCompiler.Storage;

namespace MdxCompiler.Sources.PushDown;

/// <summary>
/// A measure whose cuboids come from GROUP BY statements. Each row of a result is one whole cell, so nothing is added
/// up here.
/// </summary>
internal sealed class RemoteMeasure : IRemoteSource
{
    // What a row takes on its way into a cuboid, for each column and besides, with room for lists that double.
    private const int BytesPerColumn = 24;
    private const int BytesPerRow = 48;

    // A query may hold several extracts, and scans one for every cell.
    private const int BytesPerExtractedRow = 192;

    // A cuboid of up to this many cells is dense however few are occupied.
    private const int AlwaysDenseCells = 1 << 16;

    private readonly RemoteFacts facts;
    private readonly Aggregator aggregator;
    private readonly SqlColumn value;

    /// <param name="facts">The facts.</param>
    /// <param name="measure">The measure.</param>
    /// <param name="column">Its values; null to count rows.</param>
    /// <param name="takesDates">Whether it is the least or greatest of some dates, which it gives as seconds.</param>
    public RemoteMeasure(RemoteFacts facts, StoredMeasure measure, SqlColumn? column, bool takesDates = false)
    {
        this.facts = facts;
        aggregator = measure.Aggregator;
        value = column is null ? new SqlColumn("*", SqlType.Integer)
            : aggregator is Aggregator.Count or Aggregator.DistinctCount ? column.WithoutEmptyText()
            : takesDates || column.Type is not (SqlType.Text or SqlType.Date) ? facts.Table.Dialect.AsNumber(column)
            : throw new MdxException(
                Problems.CannotPushDown(
                    $"the column of measure '{measure.Name}' is not of a number type. "
                    + "Convert it in a view or a query."));
    }

    public bool PrefersFilters => true;

    public long MaxCells => CellLocator.MaxCells;

    public bool IsLinkedTo(Hierarchy hierarchy) => facts.LinkTo(hierarchy) is not null;

    public bool SharesFactsWith(IRemoteSource other) => other is RemoteMeasure measure && measure.facts == facts;

    public Cuboid Build(CuboidKey key, QueryBudget budget) => Build(key, [this], budget)[0];

    public Cuboid[] Build(CuboidKey key, IReadOnlyList<IRemoteSource> measures, QueryBudget budget)
    {
        long maxRows =
            budget.Limits.MaxQueryBytes / (BytesPerRow + (BytesPerColumn * (key.Grains.Count + measures.Count)));
        Func<int, double>[] readers = [];
        FactGroups groups =
            facts.Group(
                key,
                statement => readers = [.. measures.Cast<RemoteMeasure>().Select(measure => measure.Select(statement))],
                maxRows,
                budget)
            ?? throw new MdxLimitException(Problems.TooManyGroups(
                facts.Table.Relation.Name,
                key.Grains.Select(grain => grain.Hierarchy.Levels[grain.Tier.Level].UniqueName),
                maxRows));
        CellRow[] entries = groups.CellsOf(key, budget);
        long[] cells = Array.ConvertAll(entries, entry => entry.Cell);

        // A database that tells apart values which are equal here, such as 0.0 and -0.0, would leave a cell with part
        // of its facts.
        if (cells.Zip(cells.Skip(1)).Any(pair => pair.First == pair.Second))
        {
            throw new MdxException(
                Problems.StatementFailed(
                    facts.Table.Relation.Name, "It split one member's facts into several groups."));
        }

        return [.. readers.Select(read =>
            ToCuboid(key.CellCount, cells, Array.ConvertAll(entries, entry => read(entry.Row)), budget))];
    }

    public Func<CuboidKey, Cuboid>? Extract(CuboidKey key, QueryBudget budget)
    {
        // Facts that hang on a higher tier have no member in a lower one.
        CuboidKey fine = new()
        {
            Grains = [.. key.Grains.Select(grain =>
                grain with { TierNumber = Math.Min(grain.TierNumber, facts.LinkTo(grain.Hierarchy)!.LowestTier) })],
            Filters = key.Filters,
        };
        long maxRows = budget.Limits.MaxQueryBytes / BytesPerExtractedRow;
        bool canNumberCells =
            key.Grains.Aggregate((double)maxRows, (count, grain) => count * grain.Tier.Count) < CellLocator.MaxCells;
        return !canNumberCells ? null
            : aggregator == Aggregator.Avg ? ExtractSumsAndCounts(fine, maxRows, budget)
            : ExtractValues(fine, maxRows, budget);
    }

    private static Cuboid ToCuboid(long cellCount, long[] cells, double[] values, QueryBudget budget)
    {
        if (cellCount > Math.Max(AlwaysDenseCells, cells.Length * 3L))
        {
            return new Cuboid(cells, values, budget);
        }

        double[] dense = new double[cellCount];
        Array.Fill(dense, Number.Empty.Value);
        for (int entry = 0; entry < cells.Length; entry++)
        {
            dense[cells[entry]] = values[entry];
        }

        return new Cuboid(dense);
    }

    private static FactTable AsFacts(CuboidKey key, FactGroups groups) =>
        new(groups.Facts.Count, key.Grains.Zip(groups.Members).ToImmutableDictionary(
            edge => edge.First.Hierarchy.Name,
            edge =>
                new FactLink(
                    edge.First.Hierarchy.Table,
                    NarrowColumn.Create<int>(edge.Second),
                    [.. Enumerable.Range(0, edge.First.Hierarchy.Table.Length)])));

    private static double Mean(double sum, double count) => new Number(sum).IsEmpty ? sum : sum / count;

    // Adds the measure to a statement, and gives what reads its value in a row of the result.
    private Func<int, double> Select(SelectStatement statement)
    {
        GroupingDialect dialect = facts.Table.Dialect;
        List<double> totals = aggregator switch
        {
            Aggregator.Count => Count(value.Sql),
            Aggregator.DistinctCount =>
                statement.Select(dialect.DistinctCount(value), new NumberSink(value.Sql)).Values,
            Aggregator.Min => Fetch(value with { Sql = $"min({value.Sql})" }),
            Aggregator.Max => Fetch(value with { Sql = $"max({value.Sql})" }),
            _ => Fetch(dialect.Sum(value)),
        };
        return aggregator switch
        {
            Aggregator.Avg when Count(value.Sql) is var counts => row => Mean(totals[row], counts[row]),

            // Each database sorts NaN its own way, but in memory one makes the result NaN.
            Aggregator.Min or Aggregator.Max when value.Type == SqlType.Float
                && Count($"CASE WHEN {dialect.IsNaN(value.Sql)} THEN 1 ELSE NULL END") is var nans =>
                row => nans[row] > 0 ? double.NaN : totals[row],

            // Old versions of ClickHouse count NULL where all values are NULL.
            Aggregator.DistinctCount => row => new Number(totals[row]).IsEmpty ? 0 : totals[row],
            _ => row => totals[row],
        };

        List<double> Count(string sql) => statement.Select($"count({sql})", new NumberSink(sql)).Values;

        List<double> Fetch(SqlColumn total) => statement.Select(total, new NumberSink(total.Sql)).Values;
    }

    // The distinct values of each cell, as facts in memory that have the same distinct counts.
    private Func<CuboidKey, Cuboid>? ExtractValues(CuboidKey key, long maxRows, QueryBudget budget)
    {
        // The cells' own counts tell how many rows that will be, at less cost to the database than failing to send
        // them.
        if (facts.Table.FactCount > maxRows)
        {
            Func<int, double>? read = null;
            if (facts.Group(key, statement => read = Select(statement), maxRows, budget) is not { } cells
                || Enumerable.Range(0, cells.Facts.Count).Sum(read!) > maxRows)
            {
                return null;
            }
        }

        var values = new CodedColumnBuilder(value.Sql);
        if (facts.Group(key, statement => statement.GroupBy(value, values), maxRows, budget) is not { } groups)
        {
            return null;
        }

        var scan = new ScanSource(AsFacts(key, groups), values.Build().ToCounted(), Aggregator.DistinctCount);
        return coarser => scan.Build(coarser, budget);
    }

    private Func<CuboidKey, Cuboid>? ExtractSumsAndCounts(CuboidKey key, long maxRows, QueryBudget budget)
    {
        var sums = new NumberColumnBuilder(value.Sql);
        var counts = new NumberColumnBuilder(value.Sql);
        if (facts.Group(key, Select, maxRows, budget) is not { } groups)
        {
            return null;
        }

        FactTable table = AsFacts(key, groups);
        ScanSource sum = new(table, sums.Build(), Aggregator.Sum);
        ScanSource count = new(table, counts.Build(), Aggregator.Sum);
        return coarser =>
        {
            Cuboid dividends = sum.Build(coarser, budget);
            Cuboid divisors = count.Build(coarser, budget);
            return dividends.Map(
                (total, entry) =>
                    divisors[dividends.CellAt(entry)].Value is > 0 and double many
                        ? Mean(total, many)
                        : Number.Empty.Value,
                budget);
        };

        void Select(SelectStatement statement)
        {
            statement.Select(facts.Table.Dialect.Sum(value), sums);
            statement.Select($"count({value.Sql})", counts);
        }
    }
}
