using System.Data.Common;
using System.Globalization;
using MdxCompiler.Diagnostics;
using MdxCompiler.Sources.Tables;

namespace MdxCompiler.Sources.Parquet;

/// <summary>A Parquet file, or a folder of them, as SQL for DuckDB. An import and a push-down read the same.</summary>
internal sealed class ParquetTable
{
    private readonly string source;
    private readonly FileTables tables;
    private readonly string[] files;
    private readonly Partitions partitions;

    public ParquetTable(string source, FileTables tables)
    {
        this.source = source;
        this.tables = tables;
        files = Directory.Exists(source) ? ParquetFolder.PartsOf(source, tables.Monitor) : [source];
        partitions = new Partitions(source, files);
    }

    /// <summary>What a DuckDB must be allowed to open.</summary>
    public IEnumerable<string> Paths => files.Union(files.Select(AsPattern));

    /// <summary>The statement that gives the table's rows.</summary>
    public string Sql => field ??= files is [var only] && only == source ? $"FROM {Read(files)}" : SqlOfFolder();

    public IReadOnlyList<(string Name, Type Type)> Columns => field ??= Select($"FROM ({Sql}) LIMIT 0", ColumnsOf);

    /// <summary>Whether a path that was found for a table is that of a Parquet file or of a folder of them.</summary>
    public static bool IsAt(string path) => IsFile(path) || Directory.Exists(path);

    public static bool IsFile(string path) => Path.GetExtension(path).ToUpperInvariant() is ".PARQUET" or ".PQ";

    /// <summary>The values that some number columns have in the first rows.</summary>
    public List<double>[] Sample(string[] columns, int rows)
    {
        List<double>[] values = [.. columns.Select(_ => new List<double>())];
        IEnumerable<string> numbers = columns.Select(column => $"CAST({TableQuery.Quote(column)} AS DOUBLE)");
        string limit = rows.ToString(CultureInfo.InvariantCulture);
        return columns.Length == 0
            ? []
            : Select($"SELECT {string.Join(", ", numbers)} FROM ({Sql}) LIMIT {limit}", Fill);

        List<double>[] Fill(DbDataReader reader)
        {
            while (reader.Read())
            {
                for (int column = 0; column < values.Length; column++)
                {
                    if (!reader.IsDBNull(column))
                    {
                        values[column].Add(reader.GetDouble(column));
                    }
                }
            }

            return values;
        }
    }

    // DuckDB takes every name for a pattern, in which only brackets make a character stand for itself.
    private static string AsPattern(string path) =>
        string.Concat(path.Select(letter => letter is '[' or '*' or '?' ? $"[{letter}]" : letter.ToString()));

    private static string ListOf(string[] paths) =>
        $"[{string.Join(", ", paths.Select(path => TableQuery.Literal(AsPattern(path))))}]";

    private static (string, Type)[] ColumnsOf(DbDataReader reader) =>
        [.. Enumerable.Range(0, reader.FieldCount).Select(
            field => (reader.GetName(field), reader.GetFieldType(field)))];

    private static List<(string First, string Second)> PairsOf(DbDataReader reader)
    {
        List<(string, string)> pairs = [];
        while (reader.Read())
        {
            pairs.Add((reader.GetString(0), reader.GetString(1)));
        }

        return pairs;
    }

    private static string Read(string[] paths, bool withPartitions = false) =>
        $"read_parquet({ListOf(paths)}, hive_partitioning = {withPartitions})";

    // DuckDB reads a list of files with the types of the first, so that 2.5 becomes 2 after a file of integers.
    private string SqlOfFolder()
    {
        ParquetLayout[] layouts = Layouts();
        WarnOfMissingColumns(layouts);
        return string.Join(" UNION ALL BY NAME ", layouts.Select(layout => SqlOf(layout, layouts)));
    }

    private string SqlOf(ParquetLayout layout, ParquetLayout[] all)
    {
        IEnumerable<string> stored = layout.Types.Keys
            .Except(partitions.Keys, StringComparer.OrdinalIgnoreCase)
            .Select(name => layout.ColumnOf(name, all));
        IEnumerable<string> ofFolders = partitions.Keys.Select(key => partitions.SuitsDuckDb
            ? TableQuery.Quote(key)
            : $"{partitions.ColumnOf(key, layout.Files)} AS {TableQuery.Quote(key)}");
        string columns = string.Join(", ", stored.Concat(ofFolders));
        return $"SELECT {columns} FROM {Read(layout.Files, partitions.SuitsDuckDb)}";
    }

    private ParquetLayout[] Layouts()
    {
        string schemas = $"""
            SELECT file_name, CAST(list((name, duckdb_type) ORDER BY column_id) AS VARCHAR)
            FROM parquet_schema({ListOf(files)}) GROUP BY file_name ORDER BY file_name
            """;
        return [.. Select(schemas, PairsOf).GroupBy(file => file.Second, file => file.First).Select(LayoutOf)];
    }

    private ParquetLayout LayoutOf(IEnumerable<string> alike)
    {
        string[] paths = [.. alike];
        OrderedDictionary<string, string> types = new(StringComparer.OrdinalIgnoreCase);
        foreach ((string name, string type) in Select($"FROM (DESCRIBE FROM {Read(paths[..1])})", PairsOf))
        {
            types.TryAdd(name, type);
        }

        return new ParquetLayout(paths, types);
    }

    private void WarnOfMissingColumns(ParquetLayout[] layouts)
    {
        IEnumerable<string> names = layouts.SelectMany(layout => layout.Types.Keys);
        foreach (string name in names.Except(partitions.Keys, StringComparer.OrdinalIgnoreCase))
        {
            if (Array.Find(layouts, layout => !layout.Types.ContainsKey(name)) is { } lacking)
            {
                tables.Monitor.Warn(new Place(lacking.Files[0]), Problems.Assumed(
                    $"This file lacks the column '{name}' that others in its folder have."
                    + " Its rows have no value there."));
            }
        }
    }

    private T Select<T>(string sql, Func<DbDataReader, T> read) => tables.InDuckDb(
        [.. Paths],
        database => database.Select(sql, read, tables.Monitor.Cancellation),
        reason => [new Place(source).Report(Problems.SourceFailed($"The file cannot be read as Parquet. {reason}"))]);
}
