using MdxCompiler.Sources.Tables;

namespace MdxCompiler.Sources.Databases;

/// <summary>PostgreSQL. A quoted literal takes the type of the column that it is compared with.</summary>
internal class PostgreSqlDialect : GroupingDialect
{
    private static readonly string[] PlainTextTypes = ["text", "character varying", "varchar"];
    private static readonly string[] InstantTypes = ["with time zone", "timestamptz"];

    public override ImmutableArray<string> Names => ["postgres", "generic"];

    public override SqlColumn ColumnOf(string sql, SqlField field)
    {
        string value = field.Type switch
        {
            // Instants are read in UTC, so that the zone of a session moves no fact to another day.
            SqlType.Date when InstantTypes.Any(type => field.TypeName.Contains(type, StringComparison.OrdinalIgnoreCase)) => $"timezone('UTC', {sql})",
            SqlType.Text when !PlainTextTypes.Contains(field.TypeName.Split('(')[0], StringComparer.OrdinalIgnoreCase) => AsText(sql),
            _ => sql,
        };
        return new SqlColumn(value, field.Type) { Stored = sql, Day = $"CAST({value} AS DATE)" };
    }

    // The E form means the same whatever standard_conforming_strings is set to.
    public override string Literal(string text) =>
        text.Contains('\\', StringComparison.Ordinal) ? $"E{TableQuery.Literal(text.Replace(@"\", @"\\", StringComparison.Ordinal))}" : TableQuery.Literal(text);

    public override string AsText(string sql) => $"CAST({sql} AS TEXT)";

    public override string AsNumber(SqlColumn column) => column.Type switch
    {
        SqlType.Logical => $"CAST({column.Sql} AS INTEGER)",
        SqlType.Float => $"CAST({column.Sql} AS DOUBLE PRECISION)",
        _ => column.Sql,
    };

    public override string DistinctCount(string sql) => $"count(DISTINCT {sql})";

    public override string Quotient(string dividend, int divisor) => $"({dividend}) / {divisor}";

    public override string DayNumber(SqlColumn date) => $"{date.Day} - DATE '1970-01-01' + {UnixEpochDay}";

    public override string MonthNumber(SqlColumn date) => $"{Part("year", date)} * 12 + {Part("month", date)} - 1";

    public override string IsoYear(SqlColumn date) => Part("isoyear", date);

    public override string Between(SqlColumn date, DateTime first, DateTime end) =>
        $"({date.Sql} >= DATE '{Plain(first)}' AND {date.Sql} < DATE '{Plain(end)}')";

    public override string In(SqlColumn column, IEnumerable<object> values) => $"{column.Sql} IN ({ListOf(column, values)})";

    public override (string Sql, string? Join) Lookup(SqlColumn column, IReadOnlyList<(object Key, int Value)> entries, string alias)
    {
        (string keys, string values) = (ListOf(column, entries.Select(entry => entry.Key)), string.Join(", ", entries.Select(entry => entry.Value)));
        return (
            $"""CASE WHEN {column.Sql} IS NOT NULL THEN coalesce({alias}."#value", {UnknownKey}) END""",
            $"""LEFT JOIN (SELECT unnest(ARRAY[{keys}]) AS "#key", unnest(ARRAY[{values}]) AS "#value") {alias} ON {alias}."#key" = {column.Sql}""");
    }

    private static string Part(string part, SqlColumn date) => $"CAST(date_part('{part}', {date.Sql}) AS INTEGER)";
}

/// <summary>DuckDB, which follows PostgreSQL in nearly all that is used here.</summary>
internal sealed class DuckDbDialect : PostgreSqlDialect
{
    public override ImmutableArray<string> Names => ["duckdb", "postgres", "generic"];

    // A literal cannot hold the character 0.
    public override string Literal(string text) => string.Join(" || chr(0) || ", text.Split('\0').Select(TableQuery.Literal));

    public override string Quotient(string dividend, int divisor) => $"({dividend}) // {divisor}";

    // This takes a single SELECT and nothing else, whatever SQL the model has put into it.
    public override string Finish(string select, Guid id) => $"FROM query({TableQuery.Literal(select)})";
}
