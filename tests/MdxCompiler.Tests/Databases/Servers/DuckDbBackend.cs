using DuckDB.NET.Data;
using MdxCompiler.Sources;

namespace MdxCompiler.Tests.Databases.Servers;

/// <summary>A DuckDB in memory, for the types and collations that Parquet lacks.</summary>
internal sealed class DuckDbBackend : Backend
{
    private readonly DuckDBConnection connection = new("Data Source=:memory:");

    public DuckDbBackend() => connection.Open();

    public override string Connection => null;

    public override Database Database => new(connection.Duplicate, SqlDialect.DuckDb);

    public override void Create(string table, string select) =>
        Execute($"CREATE OR REPLACE TABLE {Quote(table)} AS {select}");

    public override object Execute(string sql) => Execute(connection, sql);

    public override void Dispose()
    {
        connection.Dispose();
        base.Dispose();
    }
}
