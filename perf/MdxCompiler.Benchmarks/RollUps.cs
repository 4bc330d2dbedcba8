using BenchmarkDotNet.Attributes;
using MdxCompiler.Benchmarks.Data;
using MdxCompiler.Storage;

namespace MdxCompiler.Benchmarks;

/// <summary>A query over 20 million facts, in a new engine that has one finer cuboid cached, or none.</summary>
public class RollUps
{
    private static readonly Dictionary<string, (string[] Cached, string Rows)> Cases = new()
    {
        ["12 groups from 7,200"] = (["Month", "Brand"], "[Time].[Year].Members * [Product].[Family].Members"),
        ["600 from 72,000"] = (["Month", "Product"], "[Time].[Year].Members * [Product].[Brand].Members"),
        ["Sparse 1M from 1M"] = (
            ["Product", "Customer"], "Head([Product].[Brand].Members, 9) * Head([Customer].[Customer].Members, 9)"),
    };

    private CachedCuboid finer;

    public static IEnumerable<string> Names => Cases.Keys;

    [ParamsSource(nameof(Names))]
    public string Groups { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        string[] levels = Cases[Groups].Cached;
        finer = new(Cuboids.KeyOf(LargeSales.Cube, "Sales", levels), Cuboids.Scan(LargeSales.Cube, "Sales", levels));
        Answers.RequireSame(Answers.NumbersOf(Scanned()), Answers.NumbersOf(RolledUp()));
    }

    [Benchmark(Baseline = true)]
    public CellSet Scanned() => Ask(new MdxEngine([LargeSales.Cube]));

    [Benchmark]
    public CellSet RolledUp()
    {
        var engine = new MdxEngine([LargeSales.Cube]);
        engine.Snapshot.Cuboids.GetOrAdd(finer.Key, () => finer.Cuboid, engine.NewBudget(CancellationToken.None));
        engine.Snapshot.Cuboids.OfferForRollUp(finer.Key, finer.Cuboid);
        return Ask(engine);
    }

    private CellSet Ask(MdxEngine engine) =>
        engine.Execute($"SELECT [Measures].[Sales] ON 0, {Cases[Groups].Rows} ON 1 FROM [Sales]");
}
