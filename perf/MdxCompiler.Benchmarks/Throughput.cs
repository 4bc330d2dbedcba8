using BenchmarkDotNet.Attributes;
using MdxCompiler.Benchmarks.Data;

namespace MdxCompiler.Benchmarks;

/// <summary>The same number of warm queries on one thread and on two, beside a plain loop that shows what the machine's second core is worth.</summary>
public class Throughput
{
    // Long enough for the scheduler to spread the threads.
    private const int Queries = 40_000;
    private const string Query = """
        WITH MEMBER [Measures].[Year to date] AS Sum(YTD(), [Measures].[Sales])
        SELECT [Time].[2021].Children ON COLUMNS, [Product].[Brand].Members ON ROWS FROM [Sales] WHERE [Measures].[Year to date]
        """;

    private MdxEngine engine;
    private double[] quarters;

    [Params("Query", "Plain loop")]
    public string Work { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var data = new SalesData(500_000, 2_000, 10_000);
        engine = new MdxEngine([data.BuildCube()]);
        quarters = SalesData.Totals(data.SalesCents, 200 * 12, row => (data.Product[row] / SalesData.ProductsPerBrand * 12) + (data.Month[row] / 3));
        Answers.RequireSame(
            [.. quarters.Chunk(12).SelectMany(brand => Enumerable.Range(5, 4).Select(end => brand[4..end].Sum()))], Answers.NumbersOf(engine.Execute(Query)));
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Queries)]
    public void OneThread() => RunOn(1);

    [Benchmark(OperationsPerInvoke = Queries)]
    public void TwoThreads() => RunOn(2);

    private double PlainLoop()
    {
        (int large, double total) = (0, 0);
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
        Thread[] threads = [.. Enumerable.Range(0, threadCount).Select(_ => new Thread(() =>
        {
            for (int done = 0; done < Queries / threadCount; done++)
            {
                GC.KeepAlive(Work == "Query" ? engine.Execute(Query) : PlainLoop());
            }
        }))];
        Array.ForEach(threads, thread => thread.Start());
        Array.ForEach(threads, thread => thread.Join());
    }
}
