using System.Reflection;
using MdxCompiler.Binding;
using MdxCompiler.Functions;
using MdxCompiler.Interpretation;
using MdxCompiler.Ir;

namespace MdxCompiler.Engine;

/// <summary>Loads and jits both tiers, and the built-in functions.</summary>
internal static class Warming
{
    private const string Query = """
        WITH MEMBER [Measures].[M] AS
          IIf([Measures].[V] > 0, Sum(Filter([D].CurrentMember.Children, [Measures].[V] > 1), [Measures].[V]) / Count([D].Members), NULL)
        SELECT {[Measures].[V], [Measures].[M]} ON 0, NON EMPTY [D].Members * TopCount([E].Members, 2, [Measures].[V]) ON 1 FROM [W]
        """;

    private static readonly Lazy<Task> Once = new(() => Task.Run(Run));

    public static Task Start() => Once.Value;

    // In the order that a host's first queries need them.
    private static void Run()
    {
        Cube cube = new CubeBuilder("W").AddDimension("D").AddDimension("E").AddMeasure(new MeasureSpec("V"))
            .BuildFromArrays(new Dictionary<string, Array> { ["D"] = (string[])["a", "b"], ["E"] = (int[])[1, 2], ["V"] = (int[])[1, 2] });
        RunQuery(cube, ExecutionTier.Interpret);
        RunQuery(cube, ExecutionTier.Compile);
        foreach (FunctionDefinition function in BuiltInFunctions.Table.All)
        {
            _ = function.Parameters;
        }

        foreach (MethodInfo method in BuiltInFunctions.Methods)
        {
            CallSteps.Prepare(Callee.Of(method));
        }
    }

    private static void RunQuery(Cube cube, ExecutionTier tier) =>
        _ = new MdxEngine([cube], new MdxEngineOptions { Tier = tier }).Execute(Query).GetCell(0).FormattedValue;
}
