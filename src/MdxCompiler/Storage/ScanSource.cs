using MdxCompiler.Model;

namespace MdxCompiler.Storage;

/// <summary>A measure over facts in memory. Without a column it counts rows.</summary>
internal sealed class ScanSource(FactTable facts, MeasureColumn? column, Aggregator aggregator) : ICuboidSource
{
    public FactTable Facts => facts;

    public MeasureColumn? Column => column;

    /// <summary>1, except for distinct counts, where a cell's value is the sum of that many states.</summary>
    public long StatesPerCell { get; } = aggregator == Aggregator.DistinctCount && column is ExactColumn values
        ? (values.MaxCode >> SeenValues.Shift) + 1
        : 1;

    /// <summary>Whether facts without a value are kept from the reducer.</summary>
    public bool SkipsEmpties { get; } =
        aggregator is not (Aggregator.Count or Aggregator.DistinctCount) && column?.HasEmpties == true;

    public bool PrefersFilters => false;

    public long MaxCells => CellLocator.MaxCells >> CellSort.BitsFor(StatesPerCell);

    public bool IsLinkedTo(Hierarchy hierarchy) => facts.LinkTo(hierarchy) is not null;

    public Cuboid Build(CuboidKey key, QueryBudget budget)
    {
        // Sums and counts come from the same facts, so their entries line up.
        return aggregator == Aggregator.Avg && Aggregate(Aggregator.Count) is var counts
            ? Aggregate(Aggregator.Sum).Map(
                (sum, entry) => new Number(sum).IsEmpty ? sum : sum / counts.Values[entry], budget)
            : Aggregate(aggregator);

        Cuboid Aggregate(Aggregator how) => (how, column) switch
        {
            (Aggregator.Count, _) => Scan(new ValueCount()),
            (Aggregator.DistinctCount, _) => Scan(new SeenValues()),
            (Aggregator.Sum, ExactColumn exact) => Scan(new ExactSum(exact.Bias, exact.Divisor)),
            (_, ExactColumn exact) =>
                Scan(new ExactExtreme(exact.Bias, exact.Divisor, how == Aggregator.Min ? exact.MaxCode + 1 : 0)),
            _ => Scan(new FloatReducer(how)),
        };

        Cuboid Scan<TReducer>(TReducer reducer)
            where TReducer : struct, IReducer => Cuboid.ShouldBeDense(key.CellCount * StatesPerCell, facts.RowCount)
                ? new DenseScan<TReducer>(this, key, reducer, budget).Run()
                : new SparseScan<TReducer>(this, key, reducer, budget).Run();
    }
}
