using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Runtime.CompilerServices;
using MdxCompiler.Caching;

namespace MdxCompiler.Engine;

/// <summary>
/// The meter and the activity source, both named <c>MdxCompiler</c>. Like all instruments they are process-wide; no
/// query text goes into them.
/// </summary>
internal static class Telemetry
{
    public const string Name = "MdxCompiler";

    private static readonly Meter Meter = new(Name);
    private static readonly Histogram<double> QueryDuration = Meter.CreateHistogram<double>(
        "mdx.query.duration", "s", "The time that queries take, compilation included.");
    private static readonly Histogram<double> CompileDuration = Meter.CreateHistogram<double>(
        "mdx.compilation.duration", "s", "The time that Roslyn takes for each new query shape.");
    private static readonly Counter<long> Lookups =
        Meter.CreateCounter<long>("mdx.cache.lookups", "{lookup}", "Cache hits and misses.");

    // Weak, so that being measured keeps no engine alive.
    private static readonly ConditionalWeakTable<MdxEngine, object?> Engines = Observe();

    public static ActivitySource Activities { get; } = new(Name);

    public static void Register(MdxEngine engine) => Engines.Add(engine, null);

    /// <summary>A listener that counts the hits and misses of one kind of cache.</summary>
    public static CacheListener CacheListener(string cache) => isHit =>
    {
        if (Lookups.Enabled)
        {
            Lookups.Add(1, new("mdx.cache", cache), new("mdx.cache.result", isHit ? "hit" : "miss"));
        }
    };

    public static void RecordQuery(long start, Activity? activity, string tier) =>
        Record(QueryDuration, start, activity, "mdx.tier", tier);

    public static void RecordFailedQuery(long start, Activity? activity, Exception failure) =>
        RecordFailure(QueryDuration, start, activity, failure);

    public static T MeasureCompilation<T>(Func<T> compile)
    {
        using Activity? activity = Activities.StartActivity("mdx.compile");
        long start = Stopwatch.GetTimestamp();
        try
        {
            T compiled = compile();
            CompileDuration.Record(Stopwatch.GetElapsedTime(start).TotalSeconds);
            return compiled;
        }
        catch (Exception failure)
        {
            RecordFailure(CompileDuration, start, activity, failure);
            throw;
        }
    }

    private static void RecordFailure(Histogram<double> duration, long start, Activity? activity, Exception failure)
    {
        activity?.SetStatus(ActivityStatusCode.Error);
        Record(
            duration,
            start,
            activity,
            "error.type",
            failure is MdxException refusal ? refusal.Diagnostics[0].Code : failure.GetType().Name);
    }

    private static void Record(Histogram<double> duration, long start, Activity? activity, string tag, string value)
    {
        activity?.SetTag(tag, value);
        if (duration.Enabled)
        {
            duration.Record(
                Stopwatch.GetElapsedTime(start).TotalSeconds, new KeyValuePair<string, object?>(tag, value));
        }
    }

    private static ConditionalWeakTable<MdxEngine, object?> Observe()
    {
        Meter.CreateObservableGauge(
            "mdx.cache.cuboids.size",
            () => Total(engine => engine.Snapshot.Cuboids.Weight),
            "By",
            "The memory that cached cuboids take.");
        Meter.CreateObservableGauge<long>(
            "mdx.cache.entries",
            () =>
            [
                Entries("plans", engine => engine.Snapshot.Plans.Count),
                Entries("assemblies", engine => engine.Compiler.Units.Count),
                Entries("cuboids", engine => engine.Snapshot.Cuboids.Count),
            ],
            "{entry}",
            "The number of entries in each cache.");
        return [];

        static long Total(Func<MdxEngine, long> measure) => Engines?.Sum(pair => measure(pair.Key)) ?? 0;

        static Measurement<long> Entries(string cache, Func<MdxEngine, long> count) =>
            new(Total(count), new KeyValuePair<string, object?>("mdx.cache", cache));
    }
}
