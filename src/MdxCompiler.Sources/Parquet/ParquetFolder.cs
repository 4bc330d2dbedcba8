using MdxCompiler.Diagnostics;

namespace MdxCompiler.Sources.Parquet;

/// <summary>Finds the files that hold a table's rows in a folder, as Spark and Hive do.</summary>
internal static class ParquetFolder
{
    private const string DeltaLog = "_delta_log";

    public static bool HasParts(string folder) => Directory.Exists(folder) && Walk(folder).Any();

    public static string[] PartsOf(string folder, LoadMonitor monitor)
    {
        if (Directory.Exists(Path.Combine(folder, DeltaLog)))
        {
            monitor.Warn(new Place(folder), Problems.Assumed(
                "This is a Delta Lake table, whose log is not read: rows that were updated or deleted still count."
                + " Export it as plain Parquet if it has any."));
        }

        return [.. Walk(folder).Order(StringComparer.Ordinal)];
    }

    private static IEnumerable<string> Walk(string folder) =>
        Directory.EnumerateFiles(folder).Where(file => ParquetTable.IsFile(file) && !IsHidden(file))
            .Concat(Directory.EnumerateDirectories(folder).Where(inner => !IsHidden(inner)).SelectMany(Walk));

    // Writers keep unfinished work in _temporary or .staging. A partition's key may start with an underscore, though.
    private static bool IsHidden(string path) =>
        Path.GetFileName(path.AsSpan()) is var name
            && (name is ['.', ..] || (name is ['_', ..] && !name.Contains('=')));
}
