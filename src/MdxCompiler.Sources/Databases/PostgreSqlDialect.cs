using MdxCompiler.Sources.Tables;

namespace MdxCompiler.Sources.Databases;

/// <summary>PostgreSQL. A quoted literal takes the type of the column that it is compared with.</summary>
internal class PostgreSqlDialect : GroupingDialect
{
    private static readonly string[] PlainTextTypes = ["text", "character varying", "varchar"];
    private static readonly string[] InstantTypes = ["with time zone", "timestamptz"];

    public override ImmutableArray<string> Names => ["postgres", "generic"];

    /// <summary>Whether a decimal may be NaN or have any number of digits.</summary>
    protected virtual bool HasUnboundedDecimals => true;

    public override SqlColumn ColumnOf(string sql, SqlField field)
    {
        bool isInstant = InstantTypes.Any(type => field.TypeName.Contains(type, StringComparison.OrdinalIgnoreCase));
        bool hidesNaN = field.Type == SqlType.Decimal && HasUnboundedDecimals && field.TypeName != "money";
        string value = field.Type switch
        {
            // Instants are read in UTC, so that the zone of a session moves no fact to another day.
            SqlType.Date when isInstant => $"timezone('UTC', {sql})",
            SqlType.Date when field.TypeName.EndsWith("Ns", StringComparison.Ordinal) => $"CAST({sql} AS TIMESTAMP)",

            // Texts are equal only if they are the same, whatever the column's collation.
            SqlType.Text => $"({(IsPlainText(field) ? sql : AsText(sql))} COLLATE \"C\")",
            SqlType.Decimal when hidesNaN => $"NULLIF({sql}, 'NaN')",
            SqlType.Decimal when field.TypeName == "money" => $"CAST({sql} AS NUMERIC)",
            _ => sql,
        };
        return new SqlColumn(value, field.Type)
        {
            Stored = sql,
            Day = $"CAST({value} AS DATE)",
            TravelsAsText = field.IsWide || hidesNaN,
            HidesNaN = hidesNaN,
        };
    }

    // The E form means the same whatever standard_conforming_strings is set to.
    public override string Literal(string text) =>
        text.Contains('\\', StringComparison.Ordinal)
            ? $"E{TableQuery.Literal(text.Replace(@"\", @"\\", StringComparison.Ordinal))}"
            : TableQuery.Literal(text);

    public override string AsText(string sql) => $"CAST({sql} AS TEXT)";

    // A float goes through its shortest text, as in an import, so that 0.1 is not 0.10000000149.
    public override SqlColumn AsNumber(SqlColumn column) =>
        column.Type == SqlType.Logical ? new SqlColumn($"CAST({column.Sql} AS INTEGER)", SqlType.Integer)
        : column.Field?.DriverType == typeof(float)
            ? new SqlColumn($"CAST({AsText(column.Sql)} AS DOUBLE PRECISION)", column.Type)
        : column;

    public override SqlColumn Sum(SqlColumn numbers) =>
        new($"sum({numbers.Sql})", numbers.Type) { TravelsAsText = numbers.Type == SqlType.Decimal };

    public override string IsNaN(string sql) => $"{sql} = 'NaN'";

    public override string DistinctCount(SqlColumn column) => $"count(DISTINCT {column.Sql})";

    public override string Quotient(string dividend, int divisor) => $"({dividend}) / {divisor}";

    public override string DayNumber(SqlColumn date) => $"{date.Day} - DATE '1970-01-01' + {UnixEpochDay}";

    public override string MonthNumber(SqlColumn date) => $"{Part("year", date)} * 12 + {Part("month", date)} - 1";

    public override string IsoYear(SqlColumn date) => Part("isoyear", date);

    public override string Between(SqlColumn date, DateTime first, DateTime end) =>
        $"({date.Sql} >= DATE '{Plain(first)}' AND {date.Sql} < DATE '{Plain(end)}')";

    // An index serves only the column as it is stored, which under its own collation may match more than is wanted.
    public override string In(SqlColumn column, IEnumerable<object> values)
    {
        string list = ListOf(column, values);
        return column.HidesNaN ? $"{column.Stored} IN ({list})"
            : column is { Type: SqlType.Text, Field: { } field } && IsPlainText(field)
                ? $"({column.Stored} IN ({list}) AND {column.Sql} IN ({list}))"
            : $"{column.Sql} IN ({list})";
    }

    public override (string Sql, string? Join) Lookup(
        SqlColumn column, IReadOnlyList<(object Key, int Value)> entries, string alias)
    {
        string keys = ListOf(column, entries.Select(entry => entry.Key));
        string values = string.Join(", ", entries.Select(entry => entry.Value));
        return (
            $"""CASE WHEN {column.Sql} IS NOT NULL THEN coalesce({alias}."#value", {UnknownKey}) END""",
            $"""LEFT JOIN (SELECT unnest(ARRAY[{keys}]) AS "#key", unnest(ARRAY[{values}]) AS "#value") {alias} ON {alias}."#key" = {column.Sql}""");
    }

    private static bool IsPlainText(SqlField field) =>
        PlainTextTypes.Contains(field.TypeName.Split('(')[0], StringComparer.OrdinalIgnoreCase);

    private static string Part(string part, SqlColumn date) => $"CAST(date_part('{part}', {date.Sql}) AS INTEGER)";
}
