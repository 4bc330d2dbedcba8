using System.Diagnostics;
using MdxCompiler.Sources;

namespace MdxCompiler.Cli;

/// <summary>Writes a line of progress every few seconds, so a quick load prints nothing.</summary>
internal sealed class LoadProgressReporter(TextWriter output) : IProgress<LoadProgress>
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);

    private readonly Stopwatch sinceLastLine = Stopwatch.StartNew();

    public void Report(LoadProgress value)
    {
        if (sinceLastLine.Elapsed >= Interval)
        {
            sinceLastLine.Restart();
            output.WriteLine(FormattableString.Invariant($"Loading {value.Table}: {value.Rows:N0} rows"));
        }
    }
}
