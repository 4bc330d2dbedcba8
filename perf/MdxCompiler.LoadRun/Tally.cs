using System.Collections.Concurrent;

namespace MdxCompiler.LoadRun;

internal enum Verdict
{
    Right,
    Wrong,
    Busy,
    ServerError,
}

/// <summary>What happened in one run. Thread-safe.</summary>
internal sealed class Tally
{
    private readonly ConcurrentQueue<(Verdict Verdict, TimeSpan Latency)> answers = new();

    public int Refreshes { get; set; }

    public int Edits { get; set; }

    public TimeSpan Elapsed { get; set; }

    public int Right => CountOf(Verdict.Right);

    public double PerSecond => Right / Elapsed.TotalSeconds;

    public bool IsClean => CountOf(Verdict.Wrong) + CountOf(Verdict.ServerError) == 0;

    public void Add(Verdict verdict, TimeSpan latency) => answers.Enqueue((verdict, latency));

    public override string ToString()
    {
        double[] sorted = [.. answers.Where(answer => answer.Verdict == Verdict.Right)
            .Select(answer => answer.Latency.TotalMilliseconds)
            .Order()];
        return $"{Right:N0} right, {CountOf(Verdict.Wrong)} wrong, {CountOf(Verdict.ServerError)} 5xx, {CountOf(Verdict.Busy)} 429 in {Elapsed.TotalSeconds:F1} s, "
            + $"with {Refreshes} refreshes and {Edits} edits; {PerSecond:N0} queries/s, "
            + $"p50 {Percentile(0.5):F1} ms, p99 {Percentile(0.99):F1} ms";

        double Percentile(double share) =>
            sorted.Length == 0 ? double.NaN : sorted[(int)Math.Ceiling(share * sorted.Length) - 1];
    }

    private int CountOf(Verdict verdict) => answers.Count(answer => answer.Verdict == verdict);
}
