using BenchmarkDotNet.Attributes;
using MdxCompiler.Benchmarks.Data;

namespace MdxCompiler.Benchmarks;

/// <summary>
/// The same number of warm queries on one thread and on two, beside a plain loop that shows what the machine's second
/// core is worth.
/// </summary>
public class Throughput
{
    // Enough for the scheduler to spread the threads.
    private const int Rounds = 1_000;

    // About as long as one large report takes.
    private const int SmallPerRound = 20;
    private const string Large = """
        WITH MEMBER [Measures].[Buying] AS Count(Filter([Customer].[Customer].Members, [Measures].[Sales] > 30))
        SELECT [Time].[Month].Members ON COLUMNS FROM [Sales] WHERE [Measures].[Buying]
        """;

    private const string Small = """
        WITH MEMBER [Measures].[Year to date] AS Sum(YTD(), [Measures].[Sales])
        SELECT [Time].[2021].Children ON COLUMNS, [Product].[Brand].Members ON ROWS FROM [Sales] WHERE [Measures].[Year to date]
        """;

    private MdxEngine engine;
    private double[] quarters;

    [Params("Small report", "Large report", "Plain loop")]
    public string Work { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var data = new SalesData(500_000, 2_000, 10_000);
        engine = new MdxEngine([data.BuildCube()], new MdxEngineOptions { Tier = ExecutionTier.Compile });
        quarters = SalesData.Totals(data.SalesCents, 200 * 12, row =>
            (data.Product[row] / SalesData.ProductsPerBrand * 12) + (data.Month[row] / 3));
        Answers.RequireSame(
            [.. quarters.Chunk(12).SelectMany(brand => Enumerable.Range(5, 4).Select(end => brand[4..end].Sum()))],
            Answers.NumbersOf(engine.Execute(Small)));
        double[] byCustomer = SalesData.Totals(data.SalesCents, SalesData.Months * data.Customers, row =>
            (data.Month[row] * data.Customers) + data.Customer[row]);
        double[] buying = [.. byCustomer.Chunk(data.Customers).Select(month => month.Count(sales => sales > 30))];
        Answers.RequireSame(buying, Answers.NumbersOf(engine.Execute(Large))[..buying.Length]);
    }

    [Benchmark(Baseline = true)]
    public void OneThread() => RunOn(1);

    [Benchmark]
    public void TwoThreads() => RunOn(2);

    private double PlainLoop()
    {
        int large = 0;
        double total = 0;
        for (int pass = 0; pass < 8; pass++)
        {
            for (int index = 0; index < quarters.Length; index += 2)
            {
                large += quarters[index] > pass ? 1 : 0;
                total = quarters[index + 1] < pass ? total + 1 : total;
            }
        }

        return large + total;
    }

    private void RunOn(int threadCount)
    {
        string mdx = Work switch { "Small report" => Small, "Large report" => Large, _ => null };
        int count = mdx == Large ? Rounds : Rounds * SmallPerRound;
        Thread[] threads = [.. Enumerable.Range(0, threadCount).Select(_ => new Thread(() =>
        {
            for (int done = 0; done < count / threadCount; done++)
            {
                GC.KeepAlive(mdx is null ? PlainLoop() : engine.Execute(mdx));
            }
        }))];
        Array.ForEach(threads, thread => thread.Start());
        Array.ForEach(threads, thread => thread.Join());
    }
}
