using MdxCompiler.Sources;

namespace MdxCompiler.Tests.Support;

/// <summary>The demo model, loaded once, with the clock of the recorded cases.</summary>
internal static class Demo
{
    private static readonly Lazy<IReadOnlyList<Cube>> LazyCubes = new(() => ModelFile.ReadCubesAsync(ModelPath).GetAwaiter().GetResult());
    private static readonly Lazy<MdxEngine> LazyEngine = new(() => NewEngine(Options));

    public static string ModelPath => Repository.PathOf("samples/demo/model.yaml");

    public static MdxEngineOptions Options { get; } = new() { Clock = new StoppedClock(), TimeZone = TimeZoneInfo.Utc, WorkUntilHot = 0, ValidatesIr = true };

    public static IReadOnlyList<Cube> Cubes => LazyCubes.Value;

    /// <summary>Shared by all tests; one that changes an engine makes a new one.</summary>
    public static MdxEngine Engine => LazyEngine.Value;

    public static MdxEngine NewEngine(ExecutionTier tier) => NewEngine(Options with { Tier = tier });

    public static MdxEngine NewEngine(MdxEngineOptions options = null) => new(Cubes, options ?? Options);

    /// <summary>The cell of one formula, at the default members or at a slicer.</summary>
    public static Cell Evaluate(this MdxEngine engine, string formula, string where = null, string cube = "Sales") =>
        engine.Execute($"WITH MEMBER [Measures].[It] AS ({formula}\n) SELECT [Measures].[It] ON 0 FROM [{cube}]{(where is null ? "" : $" WHERE {where}")}").GetCell(0);

    /// <summary>The value of one formula: a double, string, bool, DateTime, Diagnostic or null.</summary>
    public static object Value(string formula, string where = null, string cube = "Sales") => Engine.Evaluate(formula, where, cube).Value.ToObject();

    /// <summary>The tuples of a set, as their members' names joined with '/'.</summary>
    public static string[] Names(string set, string cube = "Sales") =>
        [.. Engine.Execute($"SELECT {set} ON 0 FROM [{cube}]").Axes[0].Select(tuple => string.Join('/', tuple.Select(member => member.Name)))];

    public static object[] Values(this CellSet cells) => [.. Enumerable.Range(0, cells.CellCount).Select(ordinal => cells.GetCell(ordinal).Value.ToObject())];

    private sealed class StoppedClock : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => new(2021, 3, 17, 10, 30, 0, TimeSpan.Zero);
    }
}
