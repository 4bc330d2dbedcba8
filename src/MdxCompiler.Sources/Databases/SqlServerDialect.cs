namespace MdxCompiler.Sources.Databases;

/// <summary>SQL Server.</summary>
internal sealed class SqlServerDialect : Dialect
{
    public override ImmutableArray<string> Names => ["mssql", "generic"];

    public override string Quote(string name) => $"[{name.Replace("]", "]]", StringComparison.Ordinal)}]";

    public override SqlColumn ColumnOf(string sql, SqlField field) => field.DriverType == typeof(DateTimeOffset)
        ? new SqlColumn($"CAST(SWITCHOFFSET({sql}, '+00:00') AS DATETIME2)", field.Type) { Stored = sql }
        : base.ColumnOf(sql, field);
}
