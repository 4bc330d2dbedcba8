using BenchmarkDotNet.Attributes;
using MdxCompiler.Benchmarks.Data;

namespace MdxCompiler.Benchmarks;

/// <summary>
/// NON EMPTY of all customers by all products for one month: the time should follow the facts, and not the cross
/// product.
/// </summary>
public class NonEmptyCrossjoin
{
    private const string Query = """
        SELECT [Measures].[Sales] ON COLUMNS, NON EMPTY [Customer].[Customer].Members * [Product].[Product].Members ON ROWS
        FROM [Sales] WHERE [Time].[Month].[Feb 2020]
        """;

    private MdxEngine engine;

    [Params(250_000, 2_500_000)]
    public int Facts { get; set; }

    /// <summary>With 1,560 products, the cross product has 16 or 160 million tuples.</summary>
    [Params(10_281, 102_810)]
    public int Customers { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var data = new SalesData(Facts, 1_560, Customers);
        engine = new MdxEngine([data.BuildCube()], new MdxEngineOptions { Tier = ExecutionTier.Compile });
        IEnumerable<double> expected = Enumerable.Range(0, Facts)
            .Where(row => data.Month[row] == 1)
            .GroupBy(row => (data.Customer[row], data.Product[row]))
            .OrderBy(group => group.Key).Select(group => group.Sum(row => data.SalesCents[row]) / 100.0);
        Answers.RequireSame([.. expected], Answers.NumbersOf(Warm()));
    }

    [Benchmark]
    public CellSet Warm() => engine.Execute(Query);
}
