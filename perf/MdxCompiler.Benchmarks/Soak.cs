using System.Diagnostics;
using MdxCompiler.Benchmarks.Data;

namespace MdxCompiler.Benchmarks;

/// <summary>What a long-lived server cares about: how soon a cancelled query stops, and whether memory stays flat over many query shapes.</summary>
internal static class Soak
{
    private const int Shapes = 20_000;
    private const string Pairs = "[Customer].[Customer].Members * [Product].[Brand].Members";

    private static readonly (string Name, string Formula)[] SlowFormulas =
    [
        ("scan", "Count(NonEmptyCrossJoin([Customer].[Customer].Members * [Time].[Month].Members, [Product].[Product].Members))"),
        ("set loop", "Sum([Customer].Members, Sum([Product].Members, Sum([Time].[Day].Members, [Measures].[Sales] + 1)))"),
        ("sort", $"Count(Order({Pairs}, [Measures].[Sales], BDESC)) + Count(Order({Pairs}, [Measures].[Cost], ASC))"),
        ("distinct count of a large set", $"Aggregate(Tail({Pairs}, 9999999), [Measures].[Buyers])"),
        ("regular expression", $"IIf('{new string('a', 60)}!' MATCHES '(a+)+\\1b', 1, 0)"),
        ("compilation", string.Join(" + ", Enumerable.Repeat("([Measures].[Sales], [Time].CurrentMember.PrevMember)", 5_000))),
    ];

    public static void Run()
    {
        MeasureCancellation(new SalesData(10_000_000, 2_000, 50_000).BuildCube());
        MeasureMemory(new MdxEngine([new SalesData(10_000, 100, 100).BuildCube()]));
    }

    private static string QueryOf(string formula) => $"WITH MEMBER [Measures].[It] AS {formula} SELECT [Measures].[It] ON 0 FROM [Sales]";

    private static void MeasureCancellation(Cube cube)
    {
        MdxEngine.WarmUpAsync().Wait();
        foreach ((string name, string formula) in SlowFormulas)
        {
            double[] delays = [.. Enumerable.Range(1, 8).Select(step => StopDelay(new MdxEngine([cube]), QueryOf(formula), step * 90)).OfType<double>()];
            Console.WriteLine($"{name}: cancelled {delays.Length} times, and stopped within {delays.DefaultIfEmpty().Max():F0} ms");
        }
    }

    // The milliseconds from cancelling to stopping; null if the query had finished before.
    private static double? StopDelay(MdxEngine engine, string mdx, int cancelAfter)
    {
        using var cancellation = new CancellationTokenSource();
        Task query = Task.Factory.StartNew(() => engine.Execute(mdx, cancellation.Token), TaskCreationOptions.LongRunning);
        if (query.Wait(cancelAfter))
        {
            return null;
        }

        long start = Stopwatch.GetTimestamp();
        cancellation.Cancel();
        Task.WaitAny(query);
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    private static void MeasureMemory(MdxEngine engine)
    {
        for (int shape = 1; shape <= Shapes; shape++)
        {
            // The shape's number, in base 4, picks eight operators.
            engine.Execute(QueryOf(string.Concat(Enumerable.Range(0, 8).Select(place => $"[Measures].[Sales] {"+-*/"[(shape >> (2 * place)) & 3]} ")) + "2"));
            if (shape % 2_500 == 0)
            {
                Console.WriteLine($"{shape:N0} shapes: {Environment.WorkingSet >> 20} MB resident, {AppDomain.CurrentDomain.GetAssemblies().Length} assemblies loaded");
            }
        }
    }
}
