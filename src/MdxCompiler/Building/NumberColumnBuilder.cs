using System.Globalization;
using System.Runtime.InteropServices;
using MdxCompiler.Model;
using MdxCompiler.Storage;

namespace MdxCompiler.Building;

/// <summary>
/// Keeps numbers as integers at the smallest scale that holds them all, and turns to floats only when none does.
/// </summary>
internal sealed class NumberColumnBuilder(string name) : ColumnBuilder(name)
{
    private const long MaxDivisor = 1_000_000_000;
    private const long NoValue = long.MinValue;

    // Below this a double has digits to spare, so one that a scaled integer reproduces was written as that decimal.
    private const double MaxScaledDouble = 1e15;

    // Scaled integers, or the codes of a FloatColumn once isFloat is set.
    private List<long> values = [];
    private long divisor = 1;
    private double absoluteTotal;
    private bool isFloat;
    private bool hasEmpties;
    private MeasureColumn? built;

    public override int RowCount => values.Count;

    public override void Expect(int rowCount) => values.EnsureCapacity(rowCount);

    public override void Fill(CodedColumn column)
    {
        Array.ForEach(column.Values, Append);
        long[] valueOfCode = [.. values];
        CollectionsMarshal.SetCount(values, column.RowCount);
        Span<long> rows = CollectionsMarshal.AsSpan(values);
        column.Codes.Widen(0, rows);
        absoluteTotal = 0;
        hasEmpties = column.HasEmpties;
        foreach (ref long row in rows)
        {
            row = valueOfCode[row];
            absoluteTotal += row == NoValue ? 0 : Math.Abs((double)row);
        }

        if (absoluteTotal >= ExactColumn.MaxTotal)
        {
            BecomeFloat();
        }
    }

    public MeasureColumn Build()
    {
        built ??= isFloat ? new FloatColumn([.. values], hasEmpties) : BuildExact();
        values = [];
        return built;
    }

    public override void AppendEmpty()
    {
        hasEmpties = true;
        values.Add(isFloat ? 0 : NoValue);
    }

    public override void AppendInteger(long value)
    {
        if (isFloat || !TryAppendScaled(value, divisor))
        {
            AppendFloat(value);
        }
    }

    public override void AppendLogical(bool value) => AppendInteger(value ? 1 : 0);

    public override void AppendDate(DateTime value) => throw BadValue(value, "a number");

    public override void AppendText(string? value)
    {
        if (string.IsNullOrEmpty(value))
        {
            AppendEmpty();
        }
        else if (decimal.TryParse(
            value, NumberStyles.Number & ~NumberStyles.AllowThousands, CultureInfo.InvariantCulture, out decimal exact))
        {
            AppendDecimal(exact);
        }
        else
        {
            AppendDouble(
                double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                    ? number
                    : throw BadValue(value, "a number"));
        }
    }

    public override void AppendDecimal(decimal value)
    {
        if (isFloat || !TrySplit(value, out long digits, out long unit))
        {
            AppendFloat((double)value);
            return;
        }

        while (unit > divisor && digits % 10 == 0)
        {
            digits = digits / 10;
            unit = unit / 10;
        }

        while (unit > divisor && !isFloat)
        {
            AddDecimalPlace();
        }

        if (isFloat || !TryAppendScaled(digits, divisor / unit))
        {
            AppendFloat((double)value);
        }
    }

    public override void AppendDouble(double value)
    {
        while (!isFloat && Math.Abs(value) * divisor < MaxScaledDouble)
        {
            double scaled = Math.Round(value * divisor);
            if (scaled / divisor == value && TryAppendScaled((long)scaled, 1))
            {
                return;
            }

            AddDecimalPlace();
        }

        AppendFloat(value);
    }

    // The value as digits over a power of ten, where both fit.
    private static bool TrySplit(decimal value, out long digits, out long unit)
    {
        Span<int> bits = stackalloc int[4];
        decimal.GetBits(value, bits);
        digits = ((long)bits[1] << 32) | (uint)bits[0];
        unit = 1;
        if (bits[2] != 0 || digits < 0 || value.Scale > 18)
        {
            // Databases pad with zeros, as in DECIMAL(38, 20).
            decimal shorter = value.Scale > 0 ? decimal.Round(value, value.Scale - 1) : value;
            return value.Scale > 0 && shorter == value && TrySplit(shorter, out digits, out unit);
        }

        for (int place = 0; place < value.Scale; place++)
        {
            unit *= 10;
        }

        digits = decimal.IsNegative(value) ? -digits : digits;
        return true;
    }

    private bool TryAppendScaled(long value, long factor)
    {
        absoluteTotal += Math.Abs((double)value * factor);
        if (absoluteTotal >= ExactColumn.MaxTotal)
        {
            return false;
        }

        values.Add(value * factor);
        return true;
    }

    private void AddDecimalPlace()
    {
        if (divisor == MaxDivisor || absoluteTotal * 10 >= ExactColumn.MaxTotal)
        {
            BecomeFloat();
            return;
        }

        divisor = divisor * 10;
        absoluteTotal = absoluteTotal * 10;
        foreach (ref long value in CollectionsMarshal.AsSpan(values))
        {
            value = value == NoValue ? NoValue : value * 10;
        }
    }

    private void AppendFloat(double number)
    {
        BecomeFloat();
        values.Add(FloatColumn.Encode(number));
    }

    private void BecomeFloat()
    {
        foreach (ref long value in isFloat ? [] : CollectionsMarshal.AsSpan(values))
        {
            value = FloatColumn.Encode(value == NoValue ? Number.Empty : value / (double)divisor);
        }

        isFloat = true;
    }

    private ExactColumn BuildExact()
    {
        Span<long> codes = CollectionsMarshal.AsSpan(values);
        long bias = ExactColumn.MaxTotal;
        foreach (long value in codes)
        {
            bias = value == NoValue ? bias : Math.Min(bias, value - 1);
        }

        foreach (ref long code in codes)
        {
            code = code == NoValue ? 0 : code - bias;
        }

        return new ExactColumn(NarrowColumn.Create<long>(codes), hasEmpties, bias, divisor);
    }
}
