using System.Diagnostics;
using MdxCompiler.Benchmarks.Data;

namespace MdxCompiler.Benchmarks;

/// <summary>
/// A stream of new query shapes, with the default caches and no forced collection: what each takes, how memory goes,
/// and what a compiled report on another thread feels of it.
/// </summary>
internal static class ManyShapes
{
    private const int ShapesPerRow = 2_000;
    private const int LightRows = 5;
    private const int HeavyRows = 2;

    private const string Report = """
        WITH MEMBER [Measures].[Margin] AS IIf([Measures].[Sales] > 0, ([Measures].[Sales] - [Measures].[Cost]) / [Measures].[Sales], NULL)
        SELECT [Time].[Month].Members ON COLUMNS, [Product].[Product].Members ON ROWS FROM [Sales] WHERE [Measures].[Margin]
        """;

    public static void Run()
    {
        var engine = new MdxEngine([new SalesData(200_000, 2_000, 500).BuildCube()]);
        MdxEngine.WarmUpAsync().Wait();
        PreparedQuery report = engine.Prepare(Report);
        P99While(report, () => Thread.Sleep(2_000));

        Console.WriteLine("Shapes  Kind   ms each  Report's p99: alone  beside  ratio  Resident MB  Assemblies");
        for (int row = 0; row < LightRows + HeavyRows; row++)
        {
            double alone = P99While(report, () => Thread.Sleep(2_000));
            long start = Stopwatch.GetTimestamp();
            IEnumerable<int> shapes = Enumerable.Range(row * ShapesPerRow, ShapesPerRow);
            double beside = P99While(report, () =>
                RunAll(engine, shapes.Select(FormulaOf).Select(formula => row < LightRows ? formula : Heavy(formula))));
            double each = Stopwatch.GetElapsedTime(start).TotalMilliseconds / ShapesPerRow;
            Console.WriteLine(
                $"{(row + 1) * ShapesPerRow,6:N0}  {(row < LightRows ? "light" : "heavy")} {each,8:F2} {alone,20:F3} "
                + $"{beside,7:F3} {beside / alone,6:F1} "
                + $"{Environment.WorkingSet >> 20,12} {AppDomain.CurrentDomain.GetAssemblies().Length,11:N0}");
        }
    }

    // It loops for just long enough to ask for its compilation.
    private static string Heavy(string formula) =>
        $"Sum([Product].[Product].Members * Head([Time].[Month].Members, 20), {formula} + 1)";

    private static void RunAll(MdxEngine engine, IEnumerable<string> formulas)
    {
        foreach (string formula in formulas)
        {
            engine.Execute(SalesData.QueryOf(formula));
        }
    }

    // The 99th percentile of the report's times, in milliseconds, while other work runs on a thread of its own.
    private static double P99While(PreparedQuery report, Action work)
    {
        Task other = Task.Factory.StartNew(work, TaskCreationOptions.LongRunning);
        List<double> times = [];
        while (!other.IsCompleted)
        {
            long start = Stopwatch.GetTimestamp();
            report.Execute();
            times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        }

        other.Wait();
        times.Sort();
        return times[times.Count * 99 / 100];
    }

    // The shape's number, in base 4, picks eight operators.
    private static string FormulaOf(int shape) =>
        string.Concat(
            Enumerable.Range(0, 8).Select(place => $"[Measures].[Sales] {"+-*/"[(shape >> (2 * place)) & 3]} "))
        + "2";
}
