using System.Diagnostics;
using MdxCompiler.Benchmarks.Data;

namespace MdxCompiler.Benchmarks;

/// <summary>Memory and compile time over 20,000 query shapes, with the default caches and no forced collection.</summary>
internal static class ManyShapes
{
    private const int Shapes = 20_000;
    private const int ShapesPerRow = 2_500;

    public static void Run()
    {
        var engine = new MdxEngine([new SalesData(10_000, 100, 100).BuildCube()]);
        Console.WriteLine("  Shapes  ms each  Most resident MB  Most assemblies");
        for (int first = 0; first < Shapes; first += ShapesPerRow)
        {
            (long start, long resident, int assemblies) = (Stopwatch.GetTimestamp(), 0, 0);
            for (int shape = first; shape < first + ShapesPerRow; shape++)
            {
                engine.Execute(SalesData.QueryOf(FormulaOf(shape)));
                if (shape % 25 == 0)
                {
                    (resident, assemblies) = (Math.Max(resident, Environment.WorkingSet), Math.Max(assemblies, AppDomain.CurrentDomain.GetAssemblies().Length));
                }
            }

            double milliseconds = Stopwatch.GetElapsedTime(start).TotalMilliseconds / ShapesPerRow;
            Console.WriteLine($"{first + ShapesPerRow,8:N0} {milliseconds,8:F1} {resident >> 20,17} {assemblies,16:N0}");
        }
    }

    // The shape's number, in base 4, picks eight operators.
    private static string FormulaOf(int shape) =>
        string.Concat(Enumerable.Range(0, 8).Select(place => $"[Measures].[Sales] {"+-*/"[(shape >> (2 * place)) & 3]} ")) + "2";
}
