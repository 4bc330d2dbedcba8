using Microsoft.Data.Sqlite;

namespace MdxCompiler.Tests.Databases.Servers;

internal sealed class SqliteBackend : Backend
{
    public override string Connection => $"sqlite:{FilePath}";

    private string FilePath => Path.Combine(Folder.FullName, "tables.sqlite");

    public override void Create(string table, string select)
    {
        IEnumerable<string> columns = ColumnsOf(select).Select(column => $"{Quote(column.Name)} {column.Type}");
        Execute($"DROP TABLE IF EXISTS {Quote(table)}; CREATE TABLE {Quote(table)} ({string.Join(", ", columns)})");

        // SQLite has no logical type, and 'true' is how files spell it.
        string[] logicals =
            [.. ColumnsOf(select).Where(column => column.Type == "BOOLEAN").Select(column => Quote(column.Name))];
        string asText = logicals.Length == 0
            ? ""
            : $"REPLACE ({string.Join(", ", logicals.Select(name => $"{name}::TEXT AS {name}"))})";
        using SqliteConnection connection = Open();
        Insert(connection, Quote(table), $"SELECT * {asText} FROM ({select})");
    }

    public override object Execute(string sql)
    {
        using SqliteConnection connection = Open();
        return Execute(connection, sql);
    }

    public SqliteConnection Open()
    {
        var connection = new SqliteConnection($"Data Source={FilePath};Pooling=false");
        connection.Open();
        return connection;
    }
}
