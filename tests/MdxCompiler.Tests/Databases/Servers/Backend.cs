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

    public virtual Database Database => Connection is null ? null : field ??= Connections.Parse(Connection);

    /// <summary>Makes a table, or replaces it.</summary>
    public abstract void Create(string table, string select);

    /// <summary>Runs SQL in the backend's own dialect, and gives the first value if there is one.</summary>
    public abstract object Execute(string sql);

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

    /// <summary>Inserts the rows through parameters, which is slow but works with any driver.</summary>
    protected static void Insert(DbConnection connection, string quotedTable, string select)
    {
        using DbTransaction transaction = connection.BeginTransaction();
        foreach (object[] row in InDuckDb(select))
        {
            using DbCommand command = connection.CreateCommand();
            command.Transaction = transaction;
            command.CommandText =
                $"INSERT INTO {quotedTable} VALUES ({string.Join(", ", row.Select((_, index) => $"@p{index}"))})";
            foreach ((int index, object value) in row.Index())
            {
                DbParameter parameter = command.CreateParameter();
                parameter.ParameterName = $"@p{index}";
                parameter.Value = value;
                command.Parameters.Add(parameter);
            }

            command.ExecuteNonQuery();
        }

        transaction.Commit();
    }

    protected static object Execute(DbConnection connection, string sql)
    {
        using DbCommand command = connection.CreateCommand();
        command.CommandText = sql;
        return command.ExecuteScalar();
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

    public override object Execute(string sql) => InDuckDb(sql).FirstOrDefault()?[0];
}
