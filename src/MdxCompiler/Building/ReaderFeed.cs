using System.Data.Common;
using MdxCompiler.Diagnostics;

namespace MdxCompiler.Building;

/// <summary>
/// Streams a data reader into column builders through its typed getters, so that common types are never boxed.
/// </summary>
internal static class ReaderFeed
{
    /// <summary>How often a reader of rows looks for cancellation and reports progress.</summary>
    public const int RowsBetweenReports = 1 << 14;

    /// <returns>The number of rows.</returns>
    public static int Read(
        DbDataReader reader,
        (ColumnBuilder Column, int Ordinal)[] fields,
        IProgress<long>? progress,
        CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        TypeCode[] types = [.. fields.Select(field => CodeOf(reader.GetFieldType(field.Ordinal)))];
        bool typesVary = !HasFixedTypes(reader);
        int rows = 0;
        while (reader.Read())
        {
            for (int field = 0; field < fields.Length; field++)
            {
                (ColumnBuilder column, int ordinal) = fields[field];
                Append(reader, ordinal, typesVary ? CodeOf(reader.GetFieldType(ordinal)) : types[field], column);
            }

            if (++rows % RowsBetweenReports == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                progress?.Report(rows);
            }

            if (rows == Array.MaxLength)
            {
                throw new MdxException(
                    Problems.SourceFailed("The table has more rows than a cube in memory can hold."));
            }
        }

        return rows;
    }

    /// <summary>
    /// The getter to use for a field's type. A driver's own type for decimals, such as ClickHouse's, is read as a
    /// decimal.
    /// </summary>
    public static TypeCode CodeOf(Type type) =>
        Type.GetTypeCode(type) is var code && code == TypeCode.Object
            && type.Name.EndsWith(nameof(Decimal), StringComparison.Ordinal)
            ? TypeCode.Decimal
            : code;

    // In SQLite each value has its own type, and the getter for 10 would read 0.99 as 0. Any reader may wrap
    // one of those.
    private static bool HasFixedTypes(DbDataReader reader) =>
        reader.GetType().Namespace?.Split('.')[0] is "Npgsql" or "DuckDB" or "ClickHouse" or "MySqlConnector";

    private static void Append(DbDataReader reader, int ordinal, TypeCode type, ColumnBuilder column)
    {
        switch (reader.IsDBNull(ordinal) ? TypeCode.DBNull : type)
        {
            case TypeCode.DBNull:
                column.AppendEmpty();
                break;
            case TypeCode.Int64:
                column.AppendInteger(reader.GetInt64(ordinal));
                break;
            case TypeCode.Int32:
                column.AppendInteger(reader.GetInt32(ordinal));
                break;
            case TypeCode.Int16:
                column.AppendInteger(reader.GetInt16(ordinal));
                break;
            case TypeCode.Byte:
                column.AppendInteger(reader.GetByte(ordinal));
                break;
            case TypeCode.Decimal:
                column.AppendDecimal(reader.GetDecimal(ordinal));
                break;
            case TypeCode.Double:
                column.AppendDouble(reader.GetDouble(ordinal));
                break;
            case TypeCode.Single:
                column.AppendSingle(reader.GetFloat(ordinal));
                break;
            case TypeCode.Boolean:
                column.AppendLogical(reader.GetBoolean(ordinal));
                break;
            case TypeCode.DateTime:
                column.AppendDate(reader.GetDateTime(ordinal));
                break;
            case TypeCode.String:
                column.AppendText(reader.GetString(ordinal));
                break;
            default:
                column.Append(reader.GetValue(ordinal));
                break;
        }
    }
}
