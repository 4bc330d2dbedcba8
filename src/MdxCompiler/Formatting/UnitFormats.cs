using System.Globalization;
using MdxCompiler.Model;

namespace MdxCompiler.Formatting;

/// <summary>A count of minutes or seconds as <c>11d 12h 34m</c>, starting at the first unit that is not zero.</summary>
internal sealed class DurationFormat(int decimals, params (int Size, char Letter)[] units) : CellFormat
{
    private readonly NumberLayout count = new() { WholeDigits = 1, MostDecimals = decimals };

    public static DurationFormat DaysHoursMinutes { get; } = new(0, (24 * 60, 'd'), (60, 'h'), (1, 'm'));

    public static DurationFormat HoursMinutes { get; } = new(0, (60, 'h'), (1, 'm'));

    public static DurationFormat HoursMinutesSeconds { get; } = new(3, (60 * 60, 'h'), (60, 'm'), (1, 's'));

    public override void WriteNumber(ref Utf8Buffer text, double number, CultureInfo culture)
    {
        if (!double.IsFinite(number))
        {
            count.Write(ref text, number, signed: true, culture);
            return;
        }

        // Rounding comes first, so that 59.9996 seconds are a minute. Fractions matter only while the smallest unit
        // stands alone.
        double rest = Math.Abs(number);
        rest = Math.Round(rest, rest < units[^2].Size ? decimals : 0, MidpointRounding.AwayFromZero);
        text.Append(number < 0 && rest > 0 ? "-" : "");
        bool hasStarted = false;
        foreach ((int size, char letter) in units)
        {
            double amount = size == 1 ? rest : Math.Floor(rest / size);
            rest %= size;
            if (amount > 0 || hasStarted || size == 1)
            {
                text.Append(hasStarted ? " " : "");
                count.Write(ref text, amount, signed: false, culture);
                text.AppendAscii(letter);
                hasStarted = true;
            }
        }
    }
}

/// <summary>A count of bytes in the largest unit that it fills, with up to two decimals.</summary>
internal sealed class BytesFormat : CellFormat
{
    private const double Step = 1024;

    private static readonly NumberLayout[] Units =
        [.. "B KB MB GB TB PB EB".Split(' ')
            .Select(unit => new NumberLayout { WholeDigits = 1, MostDecimals = 2, Suffix = unit })];

    public override void WriteNumber(ref Utf8Buffer text, double number, CultureInfo culture)
    {
        int unit = 0;
        while (double.IsFinite(number) && Math.Round(Math.Abs(number), 2) >= Step && unit < Units.Length - 1)
        {
            number /= Step;
            unit++;
        }

        Units[unit].Write(ref text, number, signed: !Units[unit].RoundsToZero(number), culture);
    }
}
