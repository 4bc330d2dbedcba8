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
        // Only the types with 32 and 64 in their names reach back before 1970.
        SqlType.Date when Is(field, "DateTime64") =>
            new SqlColumn($"toDateTime64(toString({sql}), 6, 'UTC')", field.Type)
            {
                Stored = sql,
                Day = $"toDate32({sql})",
            },
        SqlType.Date when Is(field, "DateTime") =>
            new SqlColumn($"toDateTime(toString(toDateTime({sql})), 'UTC')", field.Type)
            {
                Stored = sql,
                Day = $"toDate({sql})"
            },
        SqlType.Text when !Is(field, "String") || Is(field, "FixedString") =>
            new SqlColumn(AsText(sql), field.Type) { Stored = sql },

        // GROUP BY would tell -0 from 0, and -0 + 0 is 0.
        SqlType.Float when Is(field, "Float32") => new SqlColumn($"toFloat32({sql} + 0)", field.Type) { Stored = sql },
        SqlType.Float => new SqlColumn($"({sql} + 0)", field.Type) { Stored = sql },
        _ => base.ColumnOf(sql, field),
    };

    public override string Finish(string select, Guid id) => $"{Tag(id)} {select} {NoPartialResults}";

    // The server carries on when an HTTP client goes away.
    public override string StopStatement(Guid id) => $"KILL QUERY WHERE position(query, '{Tag(id)}') = 1";

    public override string AsText(string sql) => $"toString({sql})";

    public override SqlColumn AsNumber(SqlColumn column) => column switch
    {
        { Type: SqlType.Logical } => new SqlColumn($"toUInt8({column.Sql})", SqlType.Integer),

        // Once the server has compiled a repeated min or max, it takes times before 1970 for the latest.
        { Type: SqlType.Date, Field: { } field } when Is(field, "DateTime64") =>
            new SqlColumn($"(toUnixTimestamp64Micro({column.Sql}) / 1000000)", SqlType.Float),
        { Type: SqlType.Date } => column,

        // A float goes through its shortest text, as in an import, so that 0.1 is not 0.10000000149.
        _ when column.Field?.DriverType == typeof(float) =>
            new SqlColumn($"toFloat64({AsText(column.Stored)})", column.Type),
        _ => column with { Sql = column.Stored },
    };

    // Sums wrap around without a word. A sum of floats tells whether the exact one has.
    public override SqlColumn Sum(SqlColumn numbers)
    {
        string exact = $"sum({numbers.Sql})";
        if (SafeTotalOf(numbers.Field) is not { } limit)
        {
            return new SqlColumn(exact, numbers.Type) { TravelsAsText = numbers.Type == SqlType.Decimal };
        }

        string rough = $"sum(toFloat64({numbers.Sql}))";
        return new SqlColumn($"if(abs({rough}) < {limit}, {AsText(exact)}, {AsText(rough)})", SqlType.Decimal)
        {
            TravelsAsText = true,
        };
    }

    public override string IsNaN(string sql) => $"isNaN({sql})";

    // IN takes no decimals in old versions, finds no NaN, and would compare times in the server's zone and a
    // Float32 as a Float64.
    public override bool ComparesAsText(SqlColumn column) =>
        column.TravelsAsText || column.Type is SqlType.Decimal or SqlType.Float
            || (column.Type == SqlType.Date && column.Sql != column.Day);

    // Old versions count each NaN anew.
    public override string DistinctCount(SqlColumn column) =>
        $"uniqExact({(column.Type == SqlType.Float ? AsText(column.Sql) : column.Sql)})";

    public override string Quotient(string dividend, int divisor) => $"intDiv({dividend}, {divisor})";

    public override string DayNumber(SqlColumn date) => $"toInt32({date.Day}) + {UnixEpochDay}";

    public override string MonthNumber(SqlColumn date) => $"toRelativeMonthNum({date.Day}) - 1";

    public override string IsoYear(SqlColumn date) => $"toISOYear({date.Day})";

    // Outside these years toDate gives another day without a word.
    public override string Between(SqlColumn date, DateTime first, DateTime end) => first.Year > 1970 && end.Year < 2100
        ? $"({date.Day} >= toDate('{Plain(first)}') AND {date.Day} < toDate('{Plain(end)}'))"
        : $"({DayNumber(date)} >= {DateOnly.FromDateTime(first).DayNumber} AND {DayNumber(date)} < {DateOnly.FromDateTime(end).DayNumber})";

    public override string In(SqlColumn column, IEnumerable<object> values) =>
        $"{(ComparesAsText(column) ? AsText(column.Sql) : column.Sql)} IN ({ListOf(column, values)})";

    public override (string Sql, string? Join) Lookup(
        SqlColumn column, IReadOnlyList<(object Key, int Value)> entries, string alias)
    {
        // A large literal is unsigned, and old versions find no type for it and a negative one.
        bool hasNegative = entries.Any(entry => entry.Key is < 0L);
        string keys = hasNegative && entries.Any(entry => entry.Key is > (long)uint.MaxValue)
            ? string.Join(", ", entries.Select(entry => $"toInt64({Plain(entry.Key)})"))
            : ListOf(column, entries.Select(entry => entry.Key));
        string values = string.Join(", ", entries.Select(entry => entry.Value));

        // Current versions give the default for NULL, and old ones NULL.
        return (
            $"if(isNull({column.Sql}), 0, transform(assumeNotNull({column.Sql}), [{keys}], [{values}], {UnknownKey}))",
            null);
    }

    // Null for a type whose sums have room for more rows than a server holds.
    private static string? SafeTotalOf(SqlField? field) => field switch
    {
        { Type: SqlType.Decimal, Precision: > 18 } => $"1e{(field.Precision > 38 ? 76 : 38) - field.Scale}",
        { Type: SqlType.Integer, IsWide: true } => "1e38",
        { Type: SqlType.Integer } when Is(field, "Int64") => "9e18",
        _ => null,
    };

    private static bool Is(SqlField field, string type) => field.TypeName.Contains(type, StringComparison.Ordinal);

    private static string Tag(Guid id) => $"/* mdx {id:N} */";

    private static string Enclose(string text, char mark) =>
        $"{mark}{text.Replace(@"\", @"\\", StringComparison.Ordinal).Replace($"{mark}", $@"\{mark}", StringComparison.Ordinal)}{mark}";
}
