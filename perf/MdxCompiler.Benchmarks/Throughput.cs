using BenchmarkDotNet.Attributes;
using MdxCompiler.Benchmarks.Data;

namespace MdxCompiler.Benchmarks;

/// <summary>The same number of warm queries on one thread and on two.</summary>
public class Throughput
{
    private const int Queries = 2_000;
    private const string Query = """
        WITH MEMBER [Measures].[Year to date] AS Sum(YTD(), [Measures].[Sales])
        SELECT [Time].[2021].Children ON COLUMNS, [Product].[Brand].Members ON ROWS FROM [Sales] WHERE [Measures].[Year to date]
        """;

    private MdxEngine engine;

    [GlobalSetup]
    public void Setup()
    {
        var data = new SalesData(500_000, 2_000, 10_000);
        engine = new MdxEngine([data.BuildCube()]);
        double[] quarters = SalesData.Totals(data.SalesCents, 200 * 12, row => (data.Product[row] / SalesData.ProductsPerBrand * 12) + (data.Month[row] / 3));
        Answers.RequireSame(
            [.. quarters.Chunk(12).SelectMany(brand => Enumerable.Range(5, 4).Select(end => brand[4..end].Sum()))], Answers.NumbersOf(engine.Execute(Query)));
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Queries)]
    public void OneThread() => RunOn(1);

    [Benchmark(OperationsPerInvoke = Queries)]
    public void TwoThreads() => RunOn(2);

    private void RunOn(int threadCount)
    {
        Thread[] threads = [.. Enumerable.Range(0, threadCount).Select(_ => new Thread(() =>
        {
            for (int done = 0; done < Queries / threadCount; done++)
            {
                engine.Execute(Query);
            }
        }))];
        Array.ForEach(threads, thread => thread.Start());
        Array.ForEach(threads, thread => thread.Join());
    }
}
