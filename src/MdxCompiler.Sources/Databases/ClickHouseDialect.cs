using System.Globalization;

namespace MdxCompiler.Sources.Databases;

/// <summary>ClickHouse, in SQL that version 18.16 takes as well as current ones.</summary>
internal sealed class ClickHouseDialect : GroupingDialect
{
    // A user's profile may ask for what has been gathered so far in place of an error.
    private const string NoPartialResults = "SETTINGS skip_unavailable_shards = 0, read_overflow_mode = 'throw', group_by_overflow_mode = 'throw', "
        + "result_overflow_mode = 'throw', timeout_overflow_mode = 'throw'";

    public override ImmutableArray<string> Names => ["clickhouse", "generic"];

    public override bool MayGarbleErrors => true;

    // Those that are MATERIALIZED or an ALIAS.
    public override bool HidesColumns => true;

    public override string Quote(string name) => Enclose(name, '`');

    public override string Literal(string text) => Enclose(text, '\'');

    public override SqlColumn ColumnOf(string sql, SqlField field) => field.Type switch
    {
        // Times are read as the server shows them. Marked as UTC, they pass through a driver unchanged.
        SqlType.Date when Is(field, "DateTime") =>
            new SqlColumn($"toDateTime(toString(toDateTime({sql})), 'UTC')", field.Type) { Stored = sql, Day = $"toDate({sql})" },
        SqlType.Text when !Is(field, "String") || Is(field, "FixedString") => new SqlColumn(AsText(sql), field.Type) { Stored = sql },
        _ => new SqlColumn(sql, field.Type),
    };

    public override string Finish(string select, Guid id) => $"{Tag(id)} {select} {NoPartialResults}";

    // The server carries on when an HTTP client goes away.
    public override string StopStatement(Guid id) => $"KILL QUERY WHERE position(query, '{Tag(id)}') = 1";

    public override string AsText(string sql) => $"toString({sql})";

    public override string AsNumber(SqlColumn column) => column.Type == SqlType.Logical ? $"toUInt8({column.Sql})" : column.Sql;

    public override string DistinctCount(string sql) => $"uniqExact({sql})";

    public override string Quotient(string dividend, int divisor) => $"intDiv({dividend}, {divisor})";

    public override string DayNumber(SqlColumn date) => $"toInt32({date.Day}) + {UnixEpochDay}";

    public override string MonthNumber(SqlColumn date) => $"toRelativeMonthNum({date.Day}) - 1";

    public override string IsoYear(SqlColumn date) => $"toISOYear({date.Day})";

    // Outside these years toDate gives another day without a word.
    public override string Between(SqlColumn date, DateTime first, DateTime end) => first.Year > 1970 && end.Year < 2100
        ? $"({date.Day} >= toDate('{Plain(first)}') AND {date.Day} < toDate('{Plain(end)}'))"
        : $"({DayNumber(date)} >= {DateOnly.FromDateTime(first).DayNumber} AND {DayNumber(date)} < {DateOnly.FromDateTime(end).DayNumber})";

    // IN takes no decimals in old versions, and would compare times in the server's zone and a Float32 as a Float64.
    public override string In(SqlColumn column, IEnumerable<object> values) => column.Type switch
    {
        SqlType.Decimal => $"({string.Join(" OR ", values.Cast<decimal>().Select(value => $"{column.Sql} = toDecimal128('{Plain(value)}', {value.Scale})"))})",
        SqlType.Float => $"({string.Join(" OR ", values.Select(value => $"toFloat64(toString({column.Sql})) = toFloat64('{Plain(value)}')"))})",
        SqlType.Date when column.Sql != column.Day =>
            $"toString({column.Sql}) IN ({ListOf(column, values.Cast<DateTime>().Select(time => time.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture)))})",
        _ => $"{column.Sql} IN ({ListOf(column, values)})",
    };

    public override (string Sql, string? Join) Lookup(SqlColumn column, IReadOnlyList<(object Key, int Value)> entries, string alias)
    {
        (string keys, string values) = (ListOf(column, entries.Select(entry => entry.Key)), string.Join(", ", entries.Select(entry => entry.Value)));
        return ($"transform({column.Sql}, [{keys}], [{values}], {UnknownKey})", null);
    }

    private static bool Is(SqlField field, string type) => field.TypeName.Contains(type, StringComparison.Ordinal);

    private static string Tag(Guid id) => $"/* mdx {id:N} */";

    private static string Enclose(string text, char mark) =>
        $"{mark}{text.Replace(@"\", @"\\", StringComparison.Ordinal).Replace($"{mark}", $@"\{mark}", StringComparison.Ordinal)}{mark}";
}
