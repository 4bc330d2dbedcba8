using System.Diagnostics;
using MdxCompiler.Benchmarks.Data;

namespace MdxCompiler.Benchmarks;

/// <summary>The first runs of heavy queries in each tier, each in a new engine, and so with its scans.</summary>
internal static class FirstRuns
{
    private const int Rounds = 7;
    private const string Margin =
        "IIf([Measures].[Sales] > 0, ([Measures].[Sales] - [Measures].[Cost]) / [Measures].[Sales], 0)";
    private const string Pairs = "[Customer].[Customer].Members * [Product].[Brand].Members";

    private static readonly ExecutionTier[] Tiers =
        [ExecutionTier.Interpret, ExecutionTier.Compile, ExecutionTier.Auto];

    private static readonly (string Name, string Query)[] Queries =
    [
        ("A grid of 72,000 cells", Grid("[Product].[Product].Members", Margin)),
        ("A grid of 720,000 cells", Grid("[Customer].[Customer].Members", Margin)),
        (
            "A filter in each of 720 cells",
            Grid("Head([Product].[Brand].Members, 20)", $"Count(Filter([Customer].Members, {Margin} > 0.3))")),
        ("One loop of 4 million turns", SalesData.QueryOf($"Sum({Pairs}, {Margin})")),
        ("Two loops in one cell", SalesData.QueryOf($"Sum({Pairs}, {Margin}) / Max({Pairs}, [Measures].[Cost] + 1)")),
        (
            "Nested loops",
            SalesData.QueryOf(
                $"Sum([Time].[Year].Members, Sum([Product].[Brand].Members, Sum([Customer].Members, {Margin})))")),
        ("A sort on an axis", $"SELECT Head(Order({Pairs}, {Margin}, BDESC), 10) ON 0 FROM [Sales]"),
    ];

    public static void Run()
    {
        Cube cube = new SalesData(500_000, 2_000, 20_000).BuildCube();
        MdxEngine.WarmUpAsync().Wait();

        // A server's own code has long been optimised by the time that a new query comes.
        for (long end = Environment.TickCount64 + 10_000; Environment.TickCount64 < end; Thread.Sleep(200))
        {
            Array.ForEach(Tiers, tier => Time(cube, Queries[0].Query, tier));
        }

        Console.WriteLine($"{"First run, ms",-32} Interpret  Compile     Auto  Auto/compile");
        foreach ((string name, string query) in Queries)
        {
            double[][] rounds =
                [.. Enumerable.Range(0, Rounds).Select(_ => Array.ConvertAll(Tiers, tier => Time(cube, query, tier)))];
            Console.WriteLine(
                $"{name,-32} {Median(rounds, times => times[0]),9:F0} {Median(rounds, times => times[1]),8:F0} "
                + $"{Median(rounds, times => times[2]),8:F0} {Median(rounds, times => times[2] / times[1]),13:F2}");
        }
    }

    private static string Grid(string rows, string formula) =>
        $"WITH MEMBER [Measures].[It] AS {formula} SELECT [Time].[Month].Members ON 0, "
        + $"{rows} ON 1 FROM [Sales] WHERE [Measures].[It]";

    private static double Median(double[][] rounds, Func<double[], double> figure) =>
        rounds.Select(figure).Order().ElementAt(Rounds / 2);

    private static double Time(Cube cube, string query, ExecutionTier tier)
    {
        var engine = new MdxEngine([cube], new MdxEngineOptions { Tier = tier });
        GC.Collect();
        long start = Stopwatch.GetTimestamp();
        engine.Execute(query);
        double milliseconds = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        SpinWait.SpinUntil(() => engine.Compiler.Background.Backlog == 0);
        return milliseconds;
    }
}
