using System.Data;
using System.Data.Common;
using System.Globalization;
using System.Numerics;
using MdxCompiler.Building;

namespace MdxCompiler.Sources.Databases;

/// <summary>A column of a result, as the driver describes it.</summary>
/// <param name="Name">Its name.</param>
/// <param name="DriverType">What the driver reads it as; null if it cannot.</param>
/// <param name="TypeName">The database's name for its type.</param>
internal sealed record SqlField(string Name, Type? DriverType, string TypeName)
{
    /// <summary>The number of digits that <see cref="decimal"/> always holds.</summary>
    public const int DecimalDigits = 28;

    public SqlType Type => DriverType is null ? SqlType.Text : ReaderFeed.CodeOf(DriverType) switch
    {
        TypeCode.Boolean => SqlType.Logical,
        >= TypeCode.SByte and <= TypeCode.UInt64 => SqlType.Integer,
        TypeCode.Single or TypeCode.Double => SqlType.Float,
        TypeCode.Decimal => SqlType.Decimal,
        _ when DriverType == typeof(BigInteger) => SqlType.Integer,
        TypeCode.DateTime => SqlType.Date,
        _ when DriverType == typeof(DateOnly) || DriverType == typeof(DateTimeOffset) => SqlType.Date,
        _ => SqlType.Text,
    };

    /// <summary>A decimal's digits in all, or 0 where the driver does not tell.</summary>
    public int Precision { get; init; }

    /// <summary>A decimal's digits after the point.</summary>
    public int Scale { get; init; }

    /// <summary>Whether it is a number that may have more digits than <see cref="decimal"/> holds.</summary>
    public bool IsWide => Precision > DecimalDigits || DriverType == typeof(BigInteger);

    public static SqlField[] AllOf(DbDataReader reader)
    {
        SqlField[] fields = [.. Enumerable.Range(0, reader.FieldCount).Select(ordinal =>
            new SqlField(reader.GetName(ordinal), DriverTypeOf(reader, ordinal), reader.GetDataTypeName(ordinal)))];
        using DataTable? schema = Array.Exists(fields, field => field.Type == SqlType.Decimal)
            ? SchemaOf(reader)
            : null;
        return [.. fields.Select((field, ordinal) => field.Type != SqlType.Decimal ? field : field with
        {
            Precision = Detail(ordinal, SchemaTableColumn.NumericPrecision),
            Scale = Detail(ordinal, SchemaTableColumn.NumericScale),
        })];

        int Detail(int ordinal, string name) =>
            schema?.Columns.Contains(name) == true && schema.Rows[ordinal][name] is not DBNull and var number
                ? Convert.ToInt32(number, CultureInfo.InvariantCulture)
                : 0;
    }

    private static DataTable? SchemaOf(DbDataReader reader) => Ask(reader.GetSchemaTable);

    // Where the driver has no type for it, the database can still turn it into text.
    private static Type? DriverTypeOf(DbDataReader reader, int ordinal) => Ask(() => reader.GetFieldType(ordinal));

    private static T? Ask<T>(Func<T?> question)
        where T : class
    {
        try
        {
            return question();
        }
        catch (Exception unknown) when (unknown is InvalidCastException or NotSupportedException)
        {
            return null;
        }
    }
}
