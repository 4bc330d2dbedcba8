using System.Data.Common;
using System.Numerics;
using MdxCompiler.Building;

namespace MdxCompiler.Sources.Databases;

/// <summary>As much of a column's type as the SQL for it depends on. Whatever is none of the others is read as text.</summary>
internal enum SqlType
{
    Text,
    Integer,
    Decimal,
    Float,
    Logical,
    Date,
}

/// <summary>A column of a result, as the driver describes it.</summary>
internal sealed record SqlField(string Name, SqlType Type, string TypeName)
{
    public static SqlField[] AllOf(DbDataReader reader) =>
        [.. Enumerable.Range(0, reader.FieldCount).Select(ordinal => new SqlField(reader.GetName(ordinal), TypeOf(reader, ordinal), reader.GetDataTypeName(ordinal)))];

    private static SqlType TypeOf(DbDataReader reader, int ordinal)
    {
        try
        {
            Type type = reader.GetFieldType(ordinal);
            return ReaderFeed.CodeOf(type) switch
            {
                TypeCode.Boolean => SqlType.Logical,
                >= TypeCode.SByte and <= TypeCode.UInt64 => SqlType.Integer,
                TypeCode.Single or TypeCode.Double => SqlType.Float,
                TypeCode.Decimal => SqlType.Decimal,
                _ when type == typeof(BigInteger) => SqlType.Integer,
                _ when type == typeof(DateTime) || type == typeof(DateOnly) || type == typeof(DateTimeOffset) => SqlType.Date,
                _ => SqlType.Text,
            };
        }
        catch (Exception unknown) when (unknown is InvalidCastException or NotSupportedException)
        {
            // The driver has no type for it, but the database can still turn it into text.
            return SqlType.Text;
        }
    }
}

/// <summary>An expression of the model, written so that its values are the same wherever a statement reads, groups or compares them.</summary>
internal sealed record SqlColumn(string Sql, SqlType Type)
{
    /// <summary>The expression before any conversion.</summary>
    public string Stored { get; init; } = Sql;

    /// <summary>For a date: the same without its time of day.</summary>
    public string Day { get; init; } = Sql;

    /// <summary>The same with an empty text as NULL, since both are no value.</summary>
    public SqlColumn WithoutEmptyText() => Type == SqlType.Text ? this with { Sql = $"nullIf({Sql}, '')" } : this;
}
