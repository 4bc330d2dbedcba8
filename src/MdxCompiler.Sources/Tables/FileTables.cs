using System.Data.Common;
using DuckDB.NET.Data;
using MdxCompiler.Diagnostics;

namespace MdxCompiler.Sources.Tables;

/// <summary>The CSV and Parquet files in a folder as tables of an in-memory DuckDB. Each file is parsed once.</summary>
internal sealed class FileTables : ITableSource, IDisposable
{
    private static readonly string[] Extensions = ["", ".csv", ".parquet"];

    private readonly string folder;
    private readonly DuckDBConnection connection = new("Data Source=:memory:");
    private readonly HashSet<string> registered = [];

    public FileTables(string folder)
    {
        this.folder = folder;
        connection.Open();
    }

    public ImmutableArray<string> Dialects => ["postgres", "generic"];

    public string QuoteIdentifier(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    public string TableSql(string name, string? schema = null)
    {
        if (registered.Add(name))
        {
            string path = Extensions.Select(extension => Path.Combine(folder, name + extension)).FirstOrDefault(File.Exists)
                ?? throw new MdxException(Problems.SourceFailed($"There is no file for table '{name}' in '{folder}'."));
            string literal = $"'{path.Replace("'", "''", StringComparison.Ordinal)}'";
            using DbCommand command = CreateCommand(path.EndsWith(".parquet", StringComparison.OrdinalIgnoreCase)
                ? $"CREATE VIEW {QuoteIdentifier(name)} AS FROM read_parquet({literal})"
                : $"CREATE TABLE {QuoteIdentifier(name)} AS FROM read_csv({literal}, header = true)");
            command.ExecuteNonQuery();
        }

        return QuoteIdentifier(name);
    }

    public DbCommand CreateCommand(string sql)
    {
        DuckDBCommand command = connection.CreateCommand();
        (command.CommandText, command.UseStreamingMode) = (sql, true);
        return command;
    }

    public void Dispose() => connection.Dispose();
}
