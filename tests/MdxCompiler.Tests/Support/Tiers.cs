using MdxCompiler.Interpretation;
using MdxCompiler.Runtime;

namespace MdxCompiler.Tests.Support;

/// <summary>Runs queries over some cubes in every tier, and with a switch between them forced at a random point.</summary>
internal sealed class Tiers(IReadOnlyList<Cube> cubes, MdxEngineOptions options)
{
    private readonly MdxEngine interpreting = new(cubes, options with { Tier = ExecutionTier.Interpret });
    private readonly MdxEngine compiling = new(cubes, options with { Tier = ExecutionTier.Compile });
    private readonly AsyncLocal<ForcedSwitch> nextSwitch = new();

    public static Tiers OfDemo => field ??= new(Demo.Cubes, Demo.Options);

    /// <summary>The interpreting engine, which is the quickest for a query that is asked once.</summary>
    public MdxEngine Engine => interpreting;

    private MdxEngine Switching => field ??= new(cubes, options with { TierSwitch = compile => nextSwitch.Value.With(compile) });

    /// <summary>All that a caller can see of a query: names, the very bits of numbers, formats, and messages.</summary>
    public static string[] Outcome(MdxEngine engine, string mdx)
    {
        try
        {
            CellSet cells = engine.Execute(mdx);
            IEnumerable<string> tuples = cells.Axes.SelectMany(axis => axis).Select(tuple => string.Join(',', tuple));
            return [.. tuples, .. Enumerable.Range(0, cells.CellCount).Select(ordinal => Describe(cells.GetCell(ordinal)))];
        }
        catch (MdxException refusal)
        {
            return [.. refusal.Diagnostics.Select(diagnostic => $"{diagnostic.Code} {diagnostic.Message}")];
        }
    }

    /// <summary>Asserts that compiled code, and a run that switches to it, give what the interpreter does.</summary>
    public void AssertSame(string mdx)
    {
        string[] expected = Outcome(interpreting, mdx);
        Assert.That(Outcome(compiling, mdx), Is.EqualTo(expected).AsCollection, $"Compiled: {mdx}");
        AssertSameWithSwitch(mdx, expected, new Random(mdx.Sum(character => character)).NextDouble());
    }

    /// <summary>Asserts the same for a run that switches once a share of its steps has been interpreted.</summary>
    public void AssertSameWithSwitch(string mdx, string[] expected, double share)
    {
        // It never runs, and the comment below would move the end of the text, at which its error may point.
        if (expected is [string first, ..] && first.StartsWith("MDX1001 ", StringComparison.Ordinal))
        {
            return;
        }

        // Plans are cached by their text, and each of these runs needs one of its own.
        ForcedSwitch counter = nextSwitch.Value = new ForcedSwitch(long.MaxValue);
        Outcome(Switching, $"{mdx}\n-- {Guid.NewGuid()}");
        long steps = (long)(counter.Steps * share);
        nextSwitch.Value = new ForcedSwitch(steps);
        Assert.That(
            Outcome(Switching, $"{mdx}\n-- {Guid.NewGuid()}"),
            Is.EqualTo(expected).AsCollection,
            $"Switched after {steps} of {counter.Steps} steps: {mdx}");
    }

    private static string Describe(Cell cell) => cell.Value switch
    {
        { Error: { } error } => $"{error.Code} {error.Message}",

        // Which of two NaNs an operation passes on is up to the processor.
        { Number: double number } when !double.IsNaN(number) => $"{BitConverter.DoubleToInt64Bits(number):X} {cell.FormattedValue}",
        var value => $"{value.Kind} {value} {cell.FormattedValue}",
    };

    private sealed class ForcedSwitch(long stepsUntilSwitch) : ITierSwitch
    {
        private Func<UnitFactory> compile;

        public long Steps { get; private set; }

        public long StepsBetweenCounts => 0;

        public UnitFactory Compiled { get; private set; }

        public ForcedSwitch With(Func<UnitFactory> compilePlan)
        {
            compile = compilePlan;
            return this;
        }

        public void Expect(long steps)
        {
        }

        public void Count(long steps)
        {
            Steps += steps;
            Compiled ??= Steps > stepsUntilSwitch ? compile() : null;
        }
    }
}
