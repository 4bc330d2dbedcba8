using System.Globalization;
using System.Runtime.InteropServices;
using MdxCompiler.Model;
using MdxCompiler.Storage;

namespace MdxCompiler.Building;

/// <summary>Keeps numbers as integers at the smallest scale that holds them all, and turns to floats only when none does.</summary>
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

    public override void AppendInteger(long value)
    {
        if (isFloat || !TryAppendScaled(value, divisor))
        {
            AppendFloat(value);
        }
    }

    public MeasureColumn Build()
    {
        built ??= isFloat ? new FloatColumn([.. values], hasEmpties) : BuildExact();
        values = [];
        return built;
    }

    protected override void AppendNormalized(object? value)
    {
        switch (value)
        {
            case null:
                hasEmpties = true;
                values.Add(isFloat ? 0 : NoValue);
                break;
            case long integer:
                AppendInteger(integer);
                break;
            case bool truth:
                AppendInteger(truth ? 1 : 0);
                break;
            case decimal number:
                AppendDecimal(number);
                break;
            case double number:
                AppendDouble(number);
                break;
            case string text when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number):
                AppendDouble(number);
                break;
            default:
                throw BadValue(value, "a number");
        }
    }

    private void AppendDecimal(decimal number)
    {
        while (!isFloat && Math.Abs(number) < ExactColumn.MaxTotal / divisor)
        {
            decimal scaled = number * divisor;
            if (decimal.IsInteger(scaled) && TryAppendScaled((long)scaled, 1))
            {
                return;
            }

            AddDecimalPlace();
        }

        AppendFloat((double)number);
    }

    private void AppendDouble(double number)
    {
        while (!isFloat && Math.Abs(number) * divisor < MaxScaledDouble)
        {
            double scaled = Math.Round(number * divisor);
            if (scaled / divisor == number && TryAppendScaled((long)scaled, 1))
            {
                return;
            }

            AddDecimalPlace();
        }

        AppendFloat(number);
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

        (divisor, absoluteTotal) = (divisor * 10, absoluteTotal * 10);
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
