using System.Data.Common;
using DuckDB.NET.Data;
using MdxCompiler.Cli.Databases;
using MdxCompiler.Sources;

namespace MdxCompiler.Tests.Databases.Servers;

/// <summary>Somewhere to keep tables. Tests give their rows as a SELECT in DuckDB's SQL, whichever it is.</summary>
internal abstract class Backend : IDisposable
{
    /// <summary>Where the models are written.</summary>
    public DirectoryInfo Folder { get; } = Directory.CreateTempSubdirectory("mdx-tables-");

    /// <summary>As <c>--connection</c> takes it; null for files.</summary>
    public abstract string Connection { get; }

    public Database Database => Connection is null ? null : field ??= Connections.Parse(Connection);

    /// <summary>Makes a table, or replaces it.</summary>
    public abstract void Create(string table, string select);

    public virtual void Dispose() => Folder.Delete(recursive: true);

    protected static List<object[]> InDuckDb(string sql)
    {
        using var connection = new DuckDBConnection("Data Source=:memory:");
        connection.Open();
        using DuckDBCommand command = connection.CreateCommand();
        command.CommandText = sql;
        using DbDataReader reader = command.ExecuteReader();
        List<object[]> rows = [];
        while (reader.Read())
        {
            rows.Add(new object[reader.FieldCount]);
            reader.GetValues(rows[^1]);
        }

        return rows;
    }

    protected static string Quote(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    protected static IEnumerable<(string Name, string Type)> ColumnsOf(string select) => InDuckDb($"DESCRIBE {select}").Select(row => ((string)row[0], (string)row[1]));

    protected string CsvOf(string select)
    {
        string path = Path.Combine(Folder.FullName, $"{Guid.NewGuid():N}.rows");
        string texts = string.Join(", ", ColumnsOf(select).Where(column => column.Type == "VARCHAR").Select(column => Quote(column.Name)));
        InDuckDb($@"COPY ({select}) TO '{path}' (FORMAT csv, HEADER false, NULLSTR '\N'{(texts.Length == 0 ? "" : $", FORCE_QUOTE ({texts})")})");
        return File.ReadAllText(path);
    }
}

internal sealed class ParquetBackend : Backend
{
    public override string Connection => null;

    public override void Create(string table, string select) =>
        InDuckDb($"COPY ({select}) TO '{Path.Combine(Folder.FullName, table).Replace("'", "''", StringComparison.Ordinal)}.parquet' (FORMAT parquet)");
}
