namespace MdxCompiler.Tests.Databases;

internal enum TypeUse
{
    Key,
    Number,
    Date,
}

/// <summary>A type of one database, and values of it that are likely to go wrong, as texts that it can cast.</summary>
internal sealed record ColumnType(string Name, TypeUse Use, params string[] Values)
{
    public override string ToString() => Name;
}

/// <summary>The types that push-down is held to, with the ends of their ranges.</summary>
internal static class ColumnTypes
{
    private const string Nines38 = "99999999999999999999999999999999999999";

    private static readonly string[] Texts = ["a", "A", "a ", "á", "ß", "ss", "", " ", "it's", "10", "9", "日本"];
    private static readonly string[] Int16s = ["-32768", "32767", "0", "1", "-1"];
    private static readonly string[] Int32s = ["-2147483648", "2147483647", "0", "1", "-1"];
    private static readonly string[] Int64s =
        ["-9223372036854775807", "9223372036854775807", "9000000000000000000", "9007199254740993", "1"];
    private static readonly string[] UInt64s =
        ["18446744073709551615", "18446744073709551614", "9223372036854775808", "0", "1"];
    private static readonly string[] Int128s =
        [Nines38, $"-{Nines38}", $"{Nines38[..^1]}8", "9223372036854775808", "1"];
    private static readonly string[] Singles = ["0.1", "0.2", "-0.0", "0", "3.4e38", "1e-30", "16777216"];
    private static readonly string[] Doubles =
        ["0.1", "0.30000000000000004", "-0.0", "0", "1e300", "-1e-300", "123456789.125"];
    private static readonly string[] NotFinite = ["NaN", "Infinity", "-Infinity", "1.5", "-2", "0"];
    private static readonly string[] Money = ["10.00", "0.99", "0.10", "0.20", "-9999999.99", "0"];
    private static readonly string[] WideDecimals =
        ["999999999999999999.99999999999999999999", "123456789012.12345678901234567891", "0.1", "0.2", "-3", "0"];
    private static readonly string[] Days = ["1999-12-31", "2000-02-29", "2000-01-02", "2001-12-31"];
    private static readonly string[] EarlyDays = ["1965-03-04", "1969-12-31", "1970-01-01", "1966-01-02", "1971-01-01"];
    private static readonly string[] LateDays = ["2149-06-06", "2149-06-07", "2150-12-31", "2151-01-01"];
    private static readonly string[] Times =
        ["2020-01-31 23:59:59", "2020-02-01 00:00:00", "2020-10-25 01:30:00", "2021-01-03 12:00:00"];
    private static readonly string[] EarlyTimes =
        ["1965-03-04 10:30:00.125", "1965-03-04 10:30:00.5", "1969-12-31 23:59:59.999", "1970-01-01 00:00:00"];
    private static readonly string[] Uuids =
        ["00000000-0000-0000-0000-000000000001", "f0000000-0000-0000-0000-00000000000a"];

    public static ColumnType[] Of(Store store) => store switch
    {
        Store.PostgreSql =>
        [
            .. Standard(),
            Key("TEXT COLLATE ignoring", Texts),
            Key("CHAR(4)", Texts),
            Key("INTERVAL", "1 day", "24 hours", "1 month"),
            Key("JSONB", "{}", "[1]", "null"),
            Number(
                "NUMERIC",
                "1.0",
                "1.00",
                "2.59259259259259259259259259259259259",
                Nines38,
                $"{Nines38[..^1]}8",
                "1e-40",
                "0"),
            Number("NUMERIC(12, 2)", [.. Money, "NaN"]),
            Number("DECIMAL", NotFinite),
            Number("MONEY", Money),
        ],
        Store.DuckDb =>
        [
            .. Standard(),
            Key("TEXT COLLATE NOCASE.NOACCENT", Texts),
            Key("ENUM('sad', 'glad')", "sad", "glad"),
            Number("UBIGINT", UInt64s),
            Number("HUGEINT", Int128s),
            Date(
                "TIMESTAMP_NS",
                "2020-01-31 23:59:59.123456001",
                "2020-01-31 23:59:59.123456002",
                "2020-02-01 00:00:00"),
        ],
        Store.Parquet => [.. Standard(), Number("UBIGINT", UInt64s)],
        Store.ClickHouse => [.. OldClickHouse()],
        _ =>
        [
            .. OldClickHouse(),
            Key("Enum8('sad' = 1, 'glad' = 2)", "sad", "glad"),
            Number("Bool", "true", "false"),
            Number("Int128", Int128s),
            Number("Decimal(76, 30)", [.. WideDecimals, Nines38]),
            Date("Date32", EarlyDays),
            Date("DateTime64(3)", EarlyTimes),
            Date("DateTime64(0, 'Asia/Tokyo')", [.. LateDays.Select(day => $"{day} 01:00:00")]),
            Date(
                "DateTime64(9)",
                "2020-01-31 23:59:59.123456001",
                "2020-01-31 23:59:59.123456002",
                "2020-02-01 00:00:00"),
        ],
    };

    private static IEnumerable<ColumnType> Standard() =>
    [
        Key("TEXT", Texts),
        Key("UUID", Uuids),
        Key("TIME", "10:30:00", "00:00:00"),
        Number("BOOLEAN", "true", "false"),
        Number("SMALLINT", Int16s),
        Number("INTEGER", Int32s),
        Number("BIGINT", Int64s),
        Number("REAL", Singles),
        Number("DOUBLE PRECISION", Doubles),
        Number("FLOAT8", NotFinite),
        Number("DECIMAL(9, 2)", Money),
        Number("DECIMAL(38, 20)", WideDecimals),
        Number("DECIMAL(38, 0)", Int128s),
        Date("DATE", EarlyDays),
        Date("TIMESTAMP", EarlyTimes),
        Date("TIMESTAMPTZ", [.. Times.Select(time => $"{time}+03")]),
    ];

    private static IEnumerable<ColumnType> OldClickHouse() =>
    [
        Key("String", Texts),
        Key("FixedString(6)", Texts),
        Key("UUID", Uuids),
        Number("Int16", Int16s),
        Number("Int32", Int32s),
        Number("Int64", Int64s),
        Number("UInt64", UInt64s),
        Number("Float32", Singles),
        Number("Float64", [.. Doubles, "nan", "inf", "-inf"]),
        Number("Decimal(9, 2)", Money),
        Number("Decimal(38, 20)", WideDecimals),
        Date("Date", Days),
        Date("DateTime('Europe/Riga')", Times),
    ];

    private static ColumnType Key(string name, params string[] values) => new(name, TypeUse.Key, values);

    private static ColumnType Number(string name, params string[] values) => new(name, TypeUse.Number, values);

    private static ColumnType Date(string name, params string[] values) => new(name, TypeUse.Date, values);
}
