using System.Globalization;
using System.Numerics;
using MdxCompiler.Diagnostics;

namespace MdxCompiler.Building;

/// <summary>Takes the values of one source column, either row by row without boxing, or all at once.</summary>
internal abstract class ColumnBuilder(string name)
{
    public string Name => name;

    public abstract int RowCount { get; }

    /// <summary>Makes room, where the source knows its length.</summary>
    public abstract void Expect(int rowCount);

    /// <summary>Takes the whole column, so that each distinct value is looked at only once.</summary>
    public abstract void Fill(CodedColumn column);

    public abstract void AppendEmpty();

    public abstract void AppendInteger(long value);

    public abstract void AppendDecimal(decimal value);

    public abstract void AppendDouble(double value);

    public abstract void AppendLogical(bool value);

    public abstract void AppendDate(DateTime value);

    /// <summary>An empty text is no value.</summary>
    public abstract void AppendText(string? value);

    /// <summary>Goes through the shortest text, so that 0.1f is 0.1 and not 0.10000000149.</summary>
    public void AppendSingle(float value)
    {
        Span<char> text = stackalloc char[32];
        value.TryFormat(text, out int length, provider: CultureInfo.InvariantCulture);
        AppendDouble(double.Parse(text[..length], CultureInfo.InvariantCulture));
    }

    /// <summary>
    /// Appends a value of any type that a data reader gives; null and <see cref="DBNull"/> are no value.
    /// </summary>
    public void Append(object? value)
    {
        switch (value)
        {
            case null or DBNull:
                AppendEmpty();
                break;
            case long or int or short or sbyte or uint or ushort or byte:
                AppendInteger(Convert.ToInt64(value, CultureInfo.InvariantCulture));
                break;
            case decimal or ulong:
                AppendDecimal(Convert.ToDecimal(value, CultureInfo.InvariantCulture));
                break;
            case BigInteger whole when whole.GetBitLength() < 64:
                AppendInteger((long)whole);
                break;
            case double number:
                AppendDouble(number);
                break;
            case float number:
                AppendSingle(number);
                break;
            case bool truth:
                AppendLogical(truth);
                break;
            case DateTime date:
                AppendDate(date);
                break;
            case DateOnly day:
                AppendDate(day.ToDateTime(TimeOnly.MinValue));
                break;
            case DateTimeOffset instant:
                AppendDate(instant.DateTime);
                break;
            case byte[] bytes:
                AppendText(Convert.ToHexString(bytes));
                break;
            case Stream or System.Collections.ICollection:
                throw BadValue(value.GetType().Name, "a single value");
            default:
                AppendText(Convert.ToString(value, CultureInfo.InvariantCulture));
                break;
        }
    }

    protected MdxException BadValue(object value, string expected) =>
        new(Problems.BadValue(name, RowCount + 1, value, expected));
}
