namespace MdxCompiler.Sources.Databases;

/// <summary>MySQL and MariaDB.</summary>
internal sealed class MySqlDialect : Dialect
{
    public override ImmutableArray<string> Names => ["mysql", "mariadb", "generic"];

    public override string Quote(string name) => $"`{name.Replace("`", "``", StringComparison.Ordinal)}`";

    public override string AsText(string sql) => $"CAST({sql} AS CHAR)";

    public override SqlColumn ColumnOf(string sql, SqlField field) => field.Type switch
    {
        // Drivers take TINYINT(1) for a logical type, and would read a 2 as 1.
        SqlType.Logical => new SqlColumn($"({sql} + 0)", SqlType.Integer) { Stored = sql },
        SqlType.Date => new SqlColumn(WithoutZeroDates(sql, field), field.Type) { Stored = sql },
        SqlType.Text when field.DriverType != typeof(string) => new SqlColumn(AsText(sql), field.Type) { Stored = sql },
        _ => base.ColumnOf(sql, field),
    };

    // 0000-00-00 stands for no date. A TIMESTAMP is an instant, which the server shows in the session's zone.
    private static string WithoutZeroDates(string sql, SqlField field)
    {
        string value = field.TypeName == "TIMESTAMP" ? $"CONVERT_TZ({sql}, @@session.time_zone, '+00:00')" : sql;
        return $"CASE WHEN MONTH({sql}) > 0 AND DAYOFMONTH({sql}) > 0 THEN {value} END";
    }
}
