using MdxCompiler.Diagnostics;

namespace MdxCompiler.Sources;

/// <summary>The caller's side of one load: where warnings and progress go, and whether to stop.</summary>
internal sealed class LoadMonitor(LoadOptions options, CancellationToken cancellation)
{
    // A file may be read more than once, for different columns.
    private readonly HashSet<(Place, Problem)> warned = [];

    public CancellationToken Cancellation => cancellation;

    /// <summary>The caller's listener itself, which a cube may keep without keeping the load.</summary>
    public Action<string>? OnStatement => options.OnStatement;

    public void Warn(Place place, Problem problem)
    {
        if (warned.Add((place, problem)))
        {
            options.OnWarning?.Invoke(place.Report(problem));
        }
    }

    public IProgress<long>? ProgressOf(string table) =>
        options.Progress is { } progress ? new TableProgress(table, progress) : null;

    private sealed class TableProgress(string table, IProgress<LoadProgress> progress) : IProgress<long>
    {
        public void Report(long value) => progress.Report(new LoadProgress(table, value));
    }
}
