using BenchmarkDotNet.Attributes;
using MdxCompiler.Benchmarks.Data;

namespace MdxCompiler.Benchmarks;

/// <summary>
/// A query of four measures over 20 million facts, in a new engine: with one scan, and with one for each measure. It
/// shows only a few cells, so that the scans are all that is timed.
/// </summary>
public class SharedScans
{
    private static readonly Dictionary<string, string> Rows = new()
    {
        ["36 groups"] = "[Time].[Month].Members",
        ["7,200"] = "[Time].[Month].Members * Head([Product].[Brand].Members, 2)",
        ["1.8M"] = "[Time].[Month].Members * Head([Customer].[Customer].Members, 2)",
        ["Sparse: 1M"] = "Head([Product].[Product].Members, 9) * Head([Customer].[Customer].Members, 9)",
    };

    public static IEnumerable<string> Names => Rows.Keys;

    [ParamsSource(nameof(Names))]
    public string Groups { get; set; }

    [GlobalSetup]
    public void Setup() => Answers.RequireSame(Answers.NumbersOf(ScanForEach()), Answers.NumbersOf(OneScan()));

    [Benchmark(Baseline = true)]
    public CellSet ScanForEach() => Run(optimizes: false);

    [Benchmark]
    public CellSet OneScan() => Run(optimizes: true);

    private CellSet Run(bool optimizes) => new MdxEngine([LargeSales.Cube], new() { Optimizes = optimizes }).Execute(
        "SELECT {[Measures].[Sales], [Measures].[Cost], [Measures].[Largest], [Measures].[Fact Count]} ON 0, "
        + $"{Rows[Groups]} ON 1 FROM [Sales]");
}
