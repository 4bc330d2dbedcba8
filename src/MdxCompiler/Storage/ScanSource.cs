using MdxCompiler.Model;

namespace MdxCompiler.Storage;

/// <summary>A measure over facts in memory. Without a column it counts rows.</summary>
internal sealed class ScanSource(FactTable facts, MeasureColumn? column, Aggregator aggregator) : ICuboidSource
{
    private readonly long statesPerCell = aggregator == Aggregator.DistinctCount && column is ExactColumn values ? (values.MaxCode >> SeenValues.Shift) + 1 : 1;

    public FactTable Facts => facts;

    public MeasureColumn? Column => column;

    public bool PrefersFilters => false;

    public long MaxCells => CellLocator.MaxCells / statesPerCell;

    public bool IsLinkedTo(Hierarchy hierarchy) => facts.LinkTo(hierarchy) is not null;

    public Cuboid Build(CuboidKey key, QueryBudget budget)
    {
        return aggregator == Aggregator.Avg ? Divide(Aggregate(Aggregator.Sum), Aggregate(Aggregator.Count)) : Aggregate(aggregator);

        Cuboid Aggregate(Aggregator how) => (how, column) switch
        {
            (Aggregator.Count, _) => Scan(new ValueCount()),
            (Aggregator.DistinctCount, _) => Scan(new SeenValues()),
            (Aggregator.Sum, ExactColumn exact) => Scan(new ExactSum(exact.Bias, exact.Divisor)),
            (_, ExactColumn exact) => Scan(new ExactExtreme(exact.Bias, exact.Divisor, how == Aggregator.Min ? exact.MaxCode + 1 : 0)),
            _ => Scan(new FloatReducer(how)),
        };

        Cuboid Scan<TReducer>(TReducer reducer)
            where TReducer : struct, IReducer => new FactScan<TReducer>(facts, column, key, reducer, statesPerCell, budget)
            {
                SkipsEmpties = aggregator is not (Aggregator.Count or Aggregator.DistinctCount) && column?.HasEmpties == true,
            }.Run();
    }

    // Both were built from the same facts, so their entries line up.
    private static Cuboid Divide(Cuboid sums, Cuboid counts)
    {
        double[] means = [.. sums.Values.Zip(counts.Values, (sum, count) => new Number(sum).IsEmpty ? sum : sum / count)];
        return sums.Cells is { } cells ? new Cuboid(cells, means) : new Cuboid(means);
    }
}
