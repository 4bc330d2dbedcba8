using System.Diagnostics;
using MdxCompiler.Benchmarks.Data;

namespace MdxCompiler.Benchmarks;

/// <summary>
/// How soon slow queries stop, when each is cancelled at moments spread over its run. Every run starts with empty
/// caches.
/// </summary>
internal static class Cancellation
{
    private const int Moments = 12;
    private const int LongestRunMilliseconds = 3_000;
    private const string Compilation = "Compilation";
    private const string Pairs = "[Customer].[Customer].Members * [Product].[Brand].Members";

    private static readonly (string Name, string Formula)[] SlowFormulas =
    [
        (
            "Scan into a sparse cuboid",
            "Count(NonEmptyCrossJoin([Customer].[Customer].Members * [Time].[Month].Members, "
            + "[Product].[Product].Members))"),
        (
            "Nested set loops",
            "Sum([Customer].Members, Sum([Product].Members, Sum([Time].[Day].Members, [Measures].[Sales] + 1)))"),
        ("Sort", $"Count(Order({Pairs}, [Measures].[Sales], BDESC)) + Count(Order({Pairs}, [Measures].[Cost], ASC))"),
        (
            "Set algebra",
            $"Count(Hierarchize(Except(Union(Tail({Pairs}, 6000000), Head({Pairs}, 6000000)), Head({Pairs}, "
            + "1000000))))"),
        ("Median", $"Median({Pairs}, [Measures].[Sales] + 1)"),
        ("Distinct count of a set", $"Aggregate(Tail({Pairs}, 9999999), [Measures].[Buyers])"),
        ("Regular expression", $"IIf('{new string('a', 60)}!' MATCHES '(a+)+\\1b', 1, 0)"),
        (
            Compilation,
            string.Join(" + ", Enumerable.Repeat("([Measures].[Sales], [Time].CurrentMember.PrevMember)", 5_000))),
    ];

    public static void Run()
    {
        Cube cube = new SalesData(10_000_000, 2_000, 50_000).BuildCube();
        MdxEngine.WarmUpAsync().Wait();
        Console.WriteLine($"{"Stopped within, ms",-28} Median   Worst");
        foreach ((string name, string formula) in SlowFormulas)
        {
            string mdx = SalesData.QueryOf(formula);
            ExecutionTier tier = name == Compilation ? ExecutionTier.Compile : ExecutionTier.Auto;
            double length = Time(cube, mdx, tier, LongestRunMilliseconds).Run;
            IEnumerable<int> moments =
                Enumerable.Range(1, Moments).Select(moment => (int)(length * moment / (Moments + 1)));
            double[] delays =
                [.. moments.Select(moment => Time(cube, mdx, tier, moment).Stop).OfType<double>().Order()];
            Console.WriteLine($"{name,-28} {delays[delays.Length / 2],6:F0} {delays[^1],7:F0}");
        }
    }

    // The milliseconds until the query ends or is cancelled, and from cancelling to stopping; null if it had ended
    // before.
    private static (double Run, double? Stop) Time(Cube cube, string mdx, ExecutionTier tier, int cancelAfter)
    {
        using var cancellation = new CancellationTokenSource();
        var engine = new MdxEngine([cube], new MdxEngineOptions { Tier = tier });
        long start = Stopwatch.GetTimestamp();
        Task query =
            Task.Factory.StartNew(() => engine.Execute(mdx, cancellation.Token), TaskCreationOptions.LongRunning);
        if (query.Wait(cancelAfter))
        {
            return (Stopwatch.GetElapsedTime(start).TotalMilliseconds, null);
        }

        cancellation.Cancel();
        Task.WaitAny(query);

        // Counted from when the token was due, since a garbage collection holds up this thread too.
        return (cancelAfter, Stopwatch.GetElapsedTime(start).TotalMilliseconds - cancelAfter);
    }
}
