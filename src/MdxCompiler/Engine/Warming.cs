using System.Reflection;
using MdxCompiler.Binding;
using MdxCompiler.Functions;
using MdxCompiler.Interpretation;
using MdxCompiler.Ir;

namespace MdxCompiler.Engine;

/// <summary>Loads and jits both tiers, the scans and the built-in functions, once for the process.</summary>
internal static class Warming
{
    // More than a byte can number, so that keys and values come in more than one width.
    private const int Rows = 600;

    private const string Formula = """
        WITH MEMBER [Measures].[M] AS
          IIf([Measures].[V] > 0,
            Sum(Filter([D].CurrentMember.Children, [Measures].[V] > 1), [Measures].[V]) / Count([D].Members), NULL)
        SELECT {[Measures].[V], [Measures].[M]} ON 0,
          NON EMPTY [D].Members * TopCount([E].Members, 2, [Measures].[V]) ON 1 FROM [W]
        """;

    // Dense and sparse, by sums and by distinct values, and under a filter.
    private const string Scans = """
        SELECT {[Measures].[V], [Measures].[Wide], [Measures].[Distinct]} ON 0,
          NON EMPTY [E].Members * Order([F].Members, [Measures].[Wide], BDESC) ON 1
        FROM [W] WHERE [D].Children
        """;

    private static readonly Lazy<Task> Once = new(() => Task.Run(Run));

    public static Task Start() => Once.Value;

    // In the order that a host's first queries need them.
    private static void Run()
    {
        Cube cube = BuildCube();
        RunQuery(cube, Formula, ExecutionTier.Interpret);
        RunQuery(cube, Scans, ExecutionTier.Interpret);
        RunQuery(cube, Formula, ExecutionTier.Compile);
        foreach (FunctionDefinition function in BuiltInFunctions.Table.All)
        {
            _ = function.Parameters;
        }

        foreach (MethodInfo method in BuiltInFunctions.Methods)
        {
            CallSteps.Prepare(Callee.Of(method));
        }
    }

    private static Cube BuildCube()
    {
        int[] rows = [.. Enumerable.Range(0, Rows)];
        return new CubeBuilder("W")
            .AddDimension("D")
            .AddDimension("E")
            .AddDimension("F")
            .AddMeasure(new MeasureSpec("V"))
            .AddMeasure(new MeasureSpec("Wide"))
            .AddMeasure(new MeasureSpec("Distinct") { Column = "F", Aggregator = Aggregator.DistinctCount })
            .BuildFromArrays(new Dictionary<string, Array>
            {
                ["D"] = Array.ConvertAll(rows, row => row % 2 == 0 ? "a" : "b"),
                ["E"] = rows,
                ["F"] = rows,
                ["V"] = Array.ConvertAll(rows, row => row % 7),
                ["Wide"] = Array.ConvertAll(rows, row => row * row),
            });
    }

    private static void RunQuery(Cube cube, string mdx, ExecutionTier tier) =>
        _ = new MdxEngine([cube], new MdxEngineOptions { Tier = tier }).Execute(mdx).GetCell(0).FormattedValue;
}
