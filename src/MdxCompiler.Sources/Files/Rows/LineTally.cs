using MdxCompiler.Diagnostics;

namespace MdxCompiler.Sources.Files.Rows;

/// <summary>Counts the lines of one odd kind, for a single warning at the first of them.</summary>
/// <param name="description">What the lines are, and what became of them.</param>
/// <param name="setting">The setting that decides otherwise, if there is one.</param>
internal sealed class LineTally(string description, string? setting = null)
{
    private int count;
    private int firstLine;

    public void Add(int line) => firstLine = count++ == 0 ? line : firstLine;

    /// <summary>Warns if there were any, and starts again for the next pass.</summary>
    public void Report(string path, LoadMonitor monitor)
    {
        if (count > 0)
        {
            string advice = setting is null ? "" : ReadSettings.Advice(path, setting);
            string message = $"{description}: {count}, of which this is the first.{advice}";
            monitor.Warn(new Place(path, firstLine), Problems.Assumed(message));
        }

        count = 0;
    }
}
