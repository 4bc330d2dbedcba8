using System.Diagnostics;
using System.Diagnostics.Metrics;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Engine;

[NonParallelizable]
public class TelemetryTests
{
    private const string Query = "SELECT [Channel].[Channel].Members ON 0 FROM [Sales]";

    [Test]
    public void Queries_compilations_and_caches_are_measured()
    {
        MdxEngine engine = Demo.NewEngine();
        List<(string Name, double Value)> measured = [];
        using var listener = new MeterListener { InstrumentPublished = (instrument, self) => Enable(instrument, self) };
        listener.SetMeasurementEventCallback<double>((instrument, value, tags, _) => Record(instrument, value, tags));
        listener.SetMeasurementEventCallback<long>((instrument, value, tags, _) => Record(instrument, value, tags));
        listener.Start();

        engine.Execute(Query);
        engine.Prepare(Query).Execute();
        Assert.Catch<MdxException>(() => engine.Execute("SELECT [Nope] ON 0 FROM [Sales]"));
        listener.RecordObservableInstruments();

        Dictionary<string, int> counts = measured.Where(entry => entry.Value > 0).CountBy(entry => entry.Name).ToDictionary();
        Assert.That(counts, Is.SupersetOf(new Dictionary<string, int>
        {
            ["mdx.query.duration interpreted"] = 1,
            ["mdx.query.duration compiled"] = 1,
            ["mdx.query.duration MDX2004"] = 1,
            ["mdx.compilation.duration"] = 1,
            ["mdx.cache.lookups plans hit"] = 1,
            ["mdx.cache.lookups cuboids miss"] = 1,
            ["mdx.cache.lookups cuboids hit"] = 1,
            ["mdx.cache.cuboids.size"] = 1,
            ["mdx.cache.entries assemblies"] = 1,
        }));
        GC.KeepAlive(engine);

        void Record(Instrument instrument, double value, ReadOnlySpan<KeyValuePair<string, object>> tags) =>
            measured.Add((string.Join(' ', tags.ToArray().Select(tag => tag.Value).Prepend(instrument.Name)), value));
    }

    [Test]
    public void A_query_is_an_activity_with_its_compilation_inside()
    {
        List<Activity> stopped = [];
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "MdxCompiler",
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = stopped.Add,
        };
        ActivitySource.AddActivityListener(listener);

        Demo.NewEngine(ExecutionTier.Compile).Execute(Query);

        Activity query = stopped.Single(activity => activity.GetTagItem("mdx.cube") is "Sales");
        Assert.That(stopped.Where(activity => activity.Parent == query).Select(activity => activity.OperationName), Is.EqualTo(new[] { "mdx.compile" }));
        Assert.That(query.GetTagItem("mdx.cells"), Is.EqualTo(3));
        Assert.That(query.GetTagItem("mdx.tier"), Is.EqualTo("compiled"));
    }

    // The host function holds each year back until the background compiler is idle, so nothing depends on timing.
    [Test]
    public void A_heavy_query_moves_to_compiled_code_while_it_runs()
    {
        MdxEngine engine = null;
        var wait = MdxFunction.Create("OnceCompiled", "Waits.", () => SpinWait.SpinUntil(() => engine.Compiler.Background.Backlog == 0, 50_000), isPure: false);
        engine = Demo.NewEngine(Demo.Options with { Functions = [wait] });
        List<object> tiers = [];
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "MdxCompiler",
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = activity => tiers.AddRange(activity.OperationName == "mdx.query" ? [activity.GetTagItem("mdx.tier")] : []),
        };
        ActivitySource.AddActivityListener(listener);

        Cell cell = engine.Evaluate("Sum([Time].[Year].Members, IIf(OnceCompiled(), Sum([Time.Weekly].[Day].Members, Sum([Customers].Members, 1 + [Measures].[Fact Count] * 0)), 0))");

        Assert.That(cell.Value.Number, Is.Positive);
        Assert.That(tiers, Is.EqualTo(new[] { "switched" }));
    }

    private static void Enable(Instrument instrument, MeterListener listener)
    {
        if (instrument.Meter.Name == "MdxCompiler")
        {
            listener.EnableMeasurementEvents(instrument);
        }
    }
}
