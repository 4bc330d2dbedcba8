using System.Data.Common;
using DuckDB.NET.Data;
using MdxCompiler.Building;
using MdxCompiler.Sources.Databases;

namespace MdxCompiler.Sources.Tables;

/// <summary>
/// An in-memory DuckDB for a model's SQL. It reads the Parquet files that it is given, and reaches no other file,
/// extension or network.
/// </summary>
internal sealed class DuckDbSandbox : IDisposable
{
    // As many places as a measure keeps exactly. More would leave a product of decimals no room in 38 digits.
    private const int MaxScale = 9;

    private readonly DuckDBConnection connection = new("Data Source=:memory:");
    private readonly HashSet<string> readable;

    public DuckDbSandbox(IEnumerable<string> parquetFiles)
    {
        readable = [.. parquetFiles];
        connection.Open();
        Execute(Confinement(readable, spillFolder: ""));
    }

    /// <summary>
    /// The statements that keep a DuckDB to some files, and to a folder (or none) for what does not fit in its memory.
    /// </summary>
    public static string Confinement(IEnumerable<string> files, string spillFolder) => $"""
        SET autoinstall_known_extensions = false; SET autoload_known_extensions = false; SET temp_directory = {TableQuery.Literal(spillFolder)};
        SET allowed_paths = [{string.Join(", ", files.Select(TableQuery.Literal))}];
        SET enable_external_access = false; SET lock_configuration = true
        """;

    public bool CanRead(IEnumerable<string> parquetFiles) => readable.IsSupersetOf(parquetFiles);

    public void AddView(string name, string sql) =>
        Execute($"CREATE OR REPLACE VIEW {TableQuery.Quote(name)} AS {sql}");

    /// <summary>
    /// Reads a query's statement into its targets. Intervals, times and wide numbers come as text, as they do from a
    /// database, since .NET's types cannot hold them all or would print them otherwise.
    /// </summary>
    public int ReadAnyTypes(string sql, TableQuery query, LoadMonitor monitor)
    {
        SqlField[] fields =
            DuckDbDialect.FieldsOf($"FROM ({sql}) LIMIT 0", (probe, read) => Select(probe, read, monitor.Cancellation));
        string[] casts =
        [
            .. from field in fields
               where field.IsWide || field.DriverType == typeof(TimeSpan) || field.DriverType == typeof(TimeOnly)
               let name = TableQuery.Quote(field.Name)
               select $"CAST({name} AS VARCHAR) AS {name}",
        ];
        IEnumerable<SelectedColumn> columns = query.Columns.Zip(fields, (column, field) =>
            field.IsWide ? column with { Target = new DigitsSink(column.Target, field.Type) } : column);
        return Select(
            casts.Length == 0 ? sql : $"SELECT * REPLACE ({string.Join(", ", casts)}) FROM ({sql})",
            reader => (query with { Columns = [.. columns] }).ReadFrom(reader, monitor),
            monitor.Cancellation);
    }

    /// <summary>Makes a table of typed columns, followed by one that numbers its rows from 0.</summary>
    public void AddTable(
        string name, IReadOnlyList<CodedColumn> columns, string rowColumn, int rowCount, CancellationToken cancellation)
    {
        string[] types = [.. columns.Select(TypeOf)];
        IEnumerable<string> definitions =
            columns.Zip(types, (column, type) => $"{TableQuery.Quote(column.Name)} {type}")
                .Append($"{TableQuery.Quote(rowColumn)} INTEGER");
        Execute($"CREATE OR REPLACE TABLE {TableQuery.Quote(name)} ({string.Join(", ", definitions)})");
        using DuckDBAppender appender = connection.CreateAppender(name);
        for (int row = 0; row < rowCount; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            IDuckDBAppenderRow cells = appender.CreateRow();
            for (int column = 0; column < types.Length; column++)
            {
                Append(cells, columns[column][row], types[column]);
            }

            cells.AppendValue(row).EndRow();
        }
    }

    /// <summary>
    /// Runs SQL that came from a model. DuckDB's <c>query</c> takes a single SELECT and nothing else.
    /// </summary>
    public T Select<T>(string sql, Func<DbDataReader, T> read, CancellationToken cancellation)
    {
        using DuckDBCommand command = connection.CreateCommand();
        command.CommandText = $"FROM query({TableQuery.Literal(sql)})";
        command.UseStreamingMode = true;
        using CancellationTokenRegistration interrupt = cancellation.Register(command.Cancel);
        cancellation.ThrowIfCancellationRequested();
        using DbDataReader reader = command.ExecuteReader();
        T result = read(reader);

        // An interrupted stream looks like one that has ended.
        cancellation.ThrowIfCancellationRequested();
        return result;
    }

    public void Dispose() => connection.Dispose();

    private static string TypeOf(CodedColumn column)
    {
        if (column.Values.ElementAtOrDefault(1) is decimal)
        {
            int scale = column.Values.OfType<decimal>().Max(number => number.Scale);
            decimal largest = column.Values.OfType<decimal>().Max(Math.Abs);
            return scale > MaxScale || largest > 1e18m ? "DOUBLE" : $"DECIMAL({(largest < 1e9m ? 18 : 28)}, {scale})";
        }

        return column.Values.ElementAtOrDefault(1) switch
        {
            long => "BIGINT",
            double => "DOUBLE",
            bool => "BOOLEAN",
            DateTime => column.Values.OfType<DateTime>().All(date => date == date.Date) ? "DATE" : "TIMESTAMP",
            _ => "VARCHAR",
        };
    }

    private static void Append(IDuckDBAppenderRow cells, object? value, string type) => _ = value switch
    {
        null => cells.AppendNullValue(),
        long integer => cells.AppendValue(integer),
        decimal number => type == "DOUBLE" ? cells.AppendValue((double)number) : cells.AppendValue(number),
        double number => cells.AppendValue(number),
        bool truth => cells.AppendValue(truth),
        DateTime date =>
            type == "DATE" ? cells.AppendValue((DateOnly?)DateOnly.FromDateTime(date)) : cells.AppendValue(date),
        _ => cells.AppendValue((string)value),
    };

    private void Execute(string sql)
    {
        using DuckDBCommand command = connection.CreateCommand();
        command.CommandText = sql;
        command.ExecuteNonQuery();
    }
}
