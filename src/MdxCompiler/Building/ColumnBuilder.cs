using System.Globalization;
using MdxCompiler.Diagnostics;

namespace MdxCompiler.Building;

/// <summary>Takes the values of one source column, row by row.</summary>
internal abstract class ColumnBuilder(string name)
{
    public string Name => name;

    public abstract int RowCount { get; }

    /// <summary>Appends a value of any type that a data reader gives; null and <see cref="DBNull"/> are no value.</summary>
    public void Append(object? value) => AppendNormalized(Normalize(value));

    /// <summary>The common case, without boxing.</summary>
    public virtual void AppendInteger(long value) => AppendNormalized(value);

    /// <summary>Takes null, a long, decimal, double, bool, DateTime or a text that is not empty.</summary>
    protected abstract void AppendNormalized(object? value);

    protected MdxException BadValue(object value, string expected) => new(Problems.BadValue(name, RowCount + 1, value, expected));

    private static object? Normalize(object? value) => value switch
    {
        null or DBNull or "" => null,
        string or long or decimal or double or bool or DateTime => value,
        int or short or sbyte or uint or ushort or byte => Convert.ToInt64(value, CultureInfo.InvariantCulture),
        ulong large => (decimal)large,

        // Through its shortest text, so that 0.1f is 0.1 and not 0.10000000149.
        float single => double.Parse(single.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture),
        DateOnly day => day.ToDateTime(TimeOnly.MinValue),
        DateTimeOffset instant => instant.DateTime,
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };
}
