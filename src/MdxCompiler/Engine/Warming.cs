namespace MdxCompiler.Engine;

/// <summary>Runs a small query in each tier, so that the engine and then Roslyn are loaded and jitted.</summary>
internal static class Warming
{
    private const string Query = """
        WITH MEMBER [Measures].[M] AS
          IIf([Measures].[V] > 0, Sum(Filter([D].CurrentMember.Children, [Measures].[V] > 1), [Measures].[V]) / Count([D].Members), NULL)
        SELECT {[Measures].[V], [Measures].[M]} ON 0, NON EMPTY [D].Members * TopCount([E].Members, 2, [Measures].[V]) ON 1 FROM [W]
        """;

    public static void Run()
    {
        Cube cube = new CubeBuilder("W").AddDimension("D").AddDimension("E").AddMeasure(new MeasureSpec("V"))
            .BuildFromArrays(new Dictionary<string, Array> { ["D"] = (string[])["a", "b"], ["E"] = (int[])[1, 2], ["V"] = (int[])[1, 2] });

        // The interpreter comes first, since a first query needs nothing else.
        foreach (ExecutionTier tier in (ExecutionTier[])[ExecutionTier.Interpret, ExecutionTier.Compile])
        {
            _ = new MdxEngine([cube], new MdxEngineOptions { Tier = tier }).Execute(Query).GetCell(0).FormattedValue;
        }
    }
}
