using BenchmarkDotNet.Attributes;
using MdxCompiler.Benchmarks.Data;

namespace MdxCompiler.Benchmarks;

/// <summary>Ten times the facts, or the members, should cost no more than ten times the time and memory.</summary>
public class Scaling
{
    private const string Query =
        "SELECT [Measures].[Sales] ON COLUMNS, [Customer].[Customer].Members ON ROWS FROM [Sales]";

    private SalesData data;
    private Cube cube;
    private MdxEngine engine;

    [Params("base", "10x facts", "10x members")]
    public string Size { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        data = new SalesData(
            Size == "10x facts" ? 10_000_000 : 1_000_000, 2_000, Size == "10x members" ? 500_000 : 50_000);
        cube = null;
        engine = null;
        long before = GC.GetTotalMemory(forceFullCollection: true);
        cube = Load();
        Console.WriteLine(
            $"// The cube holds {GC.GetTotalMemory(forceFullCollection: true) - before:N0} bytes at size '{Size}'.");
        engine = new MdxEngine([cube], new MdxEngineOptions { Tier = ExecutionTier.Compile });
        Answers.RequireSame(
            SalesData.Totals(data.SalesCents, data.Customers, row => data.Customer[row]),
            Answers.NumbersOf(WarmQuery()));
    }

    [Benchmark]
    public Cube Load() => data.BuildCube();

    [Benchmark]
    public object Scan() => Cuboids.Scan(cube, "Sales", "Customer");

    [Benchmark]
    public CellSet WarmQuery() => engine.Execute(Query);
}
