using MdxCompiler.Model;

namespace MdxCompiler.Storage;

/// <summary>A measure over facts in memory. Without a column it counts rows.</summary>
internal sealed class ScanSource : ICuboidSource
{
    // A sum and then a count for a mean; a single one for any other measure.
    private readonly Reduction[] reductions;

    public ScanSource(FactTable facts, MeasureColumn? column, Aggregator aggregator)
    {
        Facts = facts;
        Column = column;
        Aggregator = aggregator;
        SkipsEmpties = aggregator is not (Aggregator.Count or Aggregator.DistinctCount) && column?.HasEmpties == true;
        StatesPerCell = aggregator == Aggregator.DistinctCount && column is ExactColumn values
            ? (values.MaxCode >> SeenValues.Shift) + 1
            : 1;
        reductions = aggregator == Aggregator.Avg
            ? [ReductionBy(Aggregator.Sum), ReductionBy(Aggregator.Count)]
            : [ReductionBy(aggregator)];
    }

    public FactTable Facts { get; }

    public MeasureColumn? Column { get; }

    public Aggregator Aggregator { get; }

    /// <inheritdoc cref="Reduction.StatesPerCell"/>
    public long StatesPerCell { get; }

    /// <inheritdoc cref="Reduction.SkipsEmpties"/>
    public bool SkipsEmpties { get; }

    public bool PrefersFilters => false;

    public long MaxCells => CellLocator.MaxCells >> CellSort.BitsFor(StatesPerCell);

    /// <summary>Builds a key's cuboid for each of some measures that <see cref="SharesScanWith"/> each other.</summary>
    public static Cuboid[] Build(CuboidKey key, ScanSource[] measures, QueryBudget budget)
    {
        List<Reduction> reductions = [];
        foreach (ScanSource measure in measures)
        {
            reductions.AddRange(measure.reductions);
        }

        Cuboid[] reduced = FactScan.Run(measures[0].Facts, key, [.. reductions], budget);
        var cuboids = new Cuboid[measures.Length];
        for (int index = 0, first = 0; index < cuboids.Length; first += measures[index++].reductions.Length)
        {
            cuboids[index] = measures[index].Aggregator == Aggregator.Avg
                ? Means(reduced[first], reduced[first + 1], budget)
                : reduced[first];
        }

        return cuboids;
    }

    public bool IsLinkedTo(Hierarchy hierarchy) => Facts.LinkTo(hierarchy) is not null;

    public Cuboid Build(CuboidKey key, QueryBudget budget) => Build(key, [this], budget)[0];

    /// <summary>Whether one pass over the facts can build a key's cuboid for both measures.</summary>
    public bool SharesScanWith(ScanSource other, CuboidKey key) =>
        Facts.LocatesLike(other.Facts, key)
        && key.CellCount < other.MaxCells
        && FactScan.PassOf(Facts, key, reductions[0]) == FactScan.PassOf(Facts, key, other.reductions[0]);

    /// <summary>
    /// At most how much memory a key's states take on one thread, and at most how much its cuboid does.
    /// </summary>
    public long EstimateBytes(CuboidKey key)
    {
        long states = key.CellCount * StatesPerCell;
        long bytes = Cuboid.ShouldBeDense(states, Facts.FactCount)
            ? states * sizeof(long)
            : (long)Facts.RowCount * Cuboid.SparseEntryBytes;
        return bytes * reductions.Length;
    }

    // Sums and counts come from the same facts, so their entries line up.
    private static Cuboid Means(Cuboid sums, Cuboid counts, QueryBudget budget) =>
        sums.Map((sum, entry) => new Number(sum).IsEmpty ? sum : sum / counts.Values[entry], budget);

    private Reduction ReductionBy(Aggregator how) => (how, Column) switch
    {
        (Aggregator.Count, _) => ReductionBy(new ValueCount()),
        (Aggregator.DistinctCount, _) => ReductionBy(new SeenValues()),
        (Aggregator.Sum, ExactColumn exact) => ReductionBy(new ExactSum(exact.Bias, exact.Divisor)),
        (_, ExactColumn exact) =>
            ReductionBy(new ExactExtreme(exact.Bias, exact.Divisor, how == Aggregator.Min ? exact.MaxCode + 1 : 0)),
        _ => ReductionBy(new FloatReducer(how)),
    };

    private Reduction<TReducer> ReductionBy<TReducer>(TReducer reducer)
        where TReducer : struct, IReducer =>
        new(reducer) { Column = Column, SkipsEmpties = SkipsEmpties, StatesPerCell = StatesPerCell };
}
