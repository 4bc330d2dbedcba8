using System.Globalization;
using MdxCompiler.Sources.Tables;

namespace MdxCompiler.Sources.Parquet;

/// <summary>The columns that folders such as <c>year=2020</c> make. Only folders below the source count.</summary>
internal sealed class Partitions
{
    private readonly Dictionary<string, Dictionary<string, string?>> valuesOfFile;

    public Partitions(string source, string[] files)
    {
        valuesOfFile = files.ToDictionary(file => file, file => ValuesIn(Path.GetDirectoryName(file[source.Length..])));
        Keys = [.. valuesOfFile.Values.SelectMany(values => values.Keys).Distinct(StringComparer.OrdinalIgnoreCase)];
        SuitsDuckDb = Keys.Length > 0
            && !source.Contains('=', StringComparison.Ordinal)
            && valuesOfFile.Values.All(values => values.Keys.SequenceEqual(Keys));
    }

    public string[] Keys { get; }

    /// <summary>
    /// Whether DuckDB's own partitioning, which passes over the files that a filter rules out, gives these columns.
    /// It looks at the whole of a path, and wants the same keys in each.
    /// </summary>
    public bool SuitsDuckDb { get; }

    /// <summary>A key's column in SQL that reads <paramref name="files"/>, typed as DuckDB would type it.</summary>
    public string ColumnOf(string key, string[] files)
    {
        IEnumerable<string> literals = files
            .Select(file => valuesOfFile[file].GetValueOrDefault(key))
            .Select(value => value is null ? "NULL" : TableQuery.Literal(value));
        return $"CAST([{string.Join(", ", literals)}] AS {TypeOf(key)}[])[CAST(file_index AS BIGINT) + 1]";
    }

    private static Dictionary<string, string?> ValuesIn(string? folders)
    {
        Dictionary<string, string?> values = new(StringComparer.OrdinalIgnoreCase);
        foreach (string folder in (folders ?? "").Split(Path.DirectorySeparatorChar))
        {
            if (folder.Split('=') is [{ Length: > 0 } key, var value])
            {
                values[key] = value is "NULL" or "__HIVE_DEFAULT_PARTITION__" ? null : Uri.UnescapeDataString(value);
            }
        }

        return values;
    }

    private static bool IsInteger(string text) =>
        long.TryParse(text, CultureInfo.InvariantCulture, out long number)
        && number.ToString(CultureInfo.InvariantCulture) == text;

    private static bool IsDate(string text) =>
        DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out _);

    private string TypeOf(string key)
    {
        string[] texts = [.. valuesOfFile.Values.Select(values => values.GetValueOrDefault(key)).OfType<string>()];
        return texts.All(IsInteger) ? "BIGINT" : texts.All(IsDate) ? "DATE" : "VARCHAR";
    }
}
