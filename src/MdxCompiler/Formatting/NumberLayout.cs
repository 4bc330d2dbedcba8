using System.Globalization;
using System.Runtime.CompilerServices;
using MdxCompiler.Model;

namespace MdxCompiler.Formatting;

/// <summary>
/// One section of a number pattern: how many digits to write, and what stands around and between them.
/// </summary>
internal sealed record NumberLayout
{
    /// <summary>
    /// Stands for the culture's currency sign in a prefix or suffix. It is a noncharacter, so no text holds it.
    /// </summary>
    public const string CurrencySign = "\uFDD0";

    // Formats with more are rare, and are written digit by digit.
    private const int MostQuickDecimals = 8;

    public string Prefix { get; init; } = "";

    public string Suffix { get; init; } = "";

    /// <summary>False for a section that is all text.</summary>
    public bool HasDigits { get; init; } = true;

    /// <summary>The least number of digits before the point.</summary>
    public int WholeDigits { get; init; }

    public int LeastDecimals { get; init; }

    public int MostDecimals { get; init; }

    /// <summary>Whether the point is written even when no decimal follows it.</summary>
    public bool KeepsPoint { get; init; }

    /// <summary>The sizes of the groups of digits from the point leftwards; the last repeats.</summary>
    public int[] Groups { get; init; } = [];

    /// <summary>The power of ten that the number is multiplied by: 2 for a percentage, -3 for thousands.</summary>
    public int Shift { get; init; }

    /// <summary>Whether a half goes to the even neighbour and not up.</summary>
    public bool RoundsToEven { get; init; }

    public string Infinity { get; init; } = "Infinity";

    /// <summary><c>E+</c>, <c>E-</c>, <c>e+</c> or <c>e-</c> for scientific notation.</summary>
    public string? ExponentCode { get; init; }

    public int ExponentDigits { get; init; }

    /// <summary>
    /// The texts between digits, as in <c>000-0000</c>, by the power of ten of the digit that each follows.
    /// </summary>
    public SortedList<int, string>? Inserts { get; init; }

    /// <summary>Whether the digits stand together, in groups of three or in none, as nearly all formats ask.</summary>
    private bool IsOrdinary
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => HasDigits && ExponentCode is null && Inserts is null && MostDecimals <= MostQuickDecimals
            && (Groups is [] || (Groups is [3] && WholeDigits <= 3));
    }

    /// <summary>
    /// This layout with the currency sign at a place that <see cref="NumberFormatInfo.CurrencyPositivePattern"/> names.
    /// </summary>
    public NumberLayout WithCurrencySign(int place) => place switch
    {
        0 => this with { Prefix = CurrencySign },
        1 => this with { Suffix = CurrencySign },
        2 => this with { Prefix = $"{CurrencySign} " },
        _ => this with { Suffix = $" {CurrencySign}" },
    };

    public bool RoundsToZero(double number) =>
        HasDigits && ExponentCode is null && double.IsFinite(number)
        && (DecimalDigits.TryRoundQuickly(Math.Abs(number), Shift + MostDecimals, RoundsToEven, out ulong rounded)
            ? rounded == 0
            : Round(Math.Abs(number), stackalloc char[DecimalDigits.BufferLength]).Count == 0);

    /// <inheritdoc cref="Write"/>
    public string Format(double number, bool signed, CultureInfo culture)
    {
        var text = new Utf8Buffer(stackalloc byte[CellFormat.UsualLength]);
        Write(ref text, number, signed, culture);
        return text.ToStringAndDispose();
    }

    /// <summary>
    /// Writes the magnitude of the number, and if <paramref name="signed"/> a minus before a negative one.
    /// </summary>
    public void Write(ref Utf8Buffer text, double number, bool signed, CultureInfo culture)
    {
        NumberFormatInfo symbols = culture.NumberFormat;
        ReadOnlySpan<char> prefix = Prefix;
        if (signed && number < 0)
        {
            // Front ends split "|-6|style=red" at the bars, so the sign goes inside the first.
            int beforeSign = prefix.StartsWith('|') ? 1 : 0;
            text.Append(prefix[..beforeSign]);
            text.AppendAscii('-');
            prefix = prefix[beforeSign..];
        }

        if (!prefix.IsEmpty)
        {
            AppendAffix(ref text, prefix, symbols);
        }

        double magnitude = Math.Abs(number);
        if (IsOrdinary
            && DecimalDigits.TryRoundQuickly(magnitude, Shift + MostDecimals, RoundsToEven, out ulong rounded))
        {
            AppendOrdinary(ref text, rounded, symbols);
        }
        else if (HasDigits)
        {
            AppendMagnitude(ref text, magnitude, symbols);
        }

        if (Suffix.Length > 0)
        {
            AppendAffix(ref text, Suffix, symbols);
        }
    }

    private static void AppendAffix(ref Utf8Buffer text, ReadOnlySpan<char> affix, NumberFormatInfo symbols)
    {
        while (affix.IndexOf(CurrencySign[0]) is >= 0 and int sign)
        {
            // The invariant culture has only the generic sign, where Mondrian's users see dollars.
            text.Append(affix[..sign]);
            text.Append(symbols.CurrencySymbol is not "¤" and var symbol ? symbol : "$");
            affix = affix[(sign + 1)..];
        }

        text.Append(affix);
    }

    private static void AppendThousands(ref Utf8Buffer text, ulong whole, string separator)
    {
        (ulong thousands, ulong rest) = Math.DivRem(whole, 1000);
        if (thousands > 0)
        {
            AppendThousands(ref text, thousands, separator);
            text.Append(separator);
        }

        text.AppendDigits(rest, thousands > 0 ? 3 : 1);
    }

    // What AppendDigits would write, a run of digits at a time. The number is in units of the last decimal.
    private void AppendOrdinary(ref Utf8Buffer text, ulong rounded, NumberFormatInfo symbols)
    {
        (ulong whole, ulong fraction) = Math.DivRem(rounded, DigitWriter.PowersOfTen[MostDecimals]);
        if (whole >= 1000 && Groups.Length > 0)
        {
            AppendThousands(ref text, whole, symbols.NumberGroupSeparator);
        }
        else
        {
            text.AppendDigits(whole, WholeDigits);
        }

        if (KeepsPoint || LeastDecimals > 0 || fraction > 0)
        {
            text.Append(symbols.NumberDecimalSeparator);
            text.AppendDecimals(fraction, MostDecimals, LeastDecimals);
        }
    }

    private DecimalDigits Round(double magnitude, Span<char> buffer) =>
        DecimalDigits.Rounded(magnitude, Shift, MostDecimals, RoundsToEven, buffer);

    private void AppendMagnitude(ref Utf8Buffer text, double magnitude, NumberFormatInfo symbols)
    {
        Span<char> buffer = stackalloc char[DecimalDigits.BufferLength];
        if (!double.IsFinite(magnitude))
        {
            text.Append(double.IsNaN(magnitude) ? "NaN" : Infinity);
        }
        else if (ExponentCode is null)
        {
            AppendDigits(ref text, Round(magnitude, buffer), symbols);
        }
        else
        {
            DecimalDigits digits = DecimalDigits.Of(magnitude, buffer);
            int point = Math.Min(WholeDigits, digits.Count);
            int exponent = digits.Count == 0 ? 0 : digits.Point + Shift - point;
            digits.Point = point;
            digits.Round(MostDecimals);
            AppendDigits(ref text, digits, symbols);
            text.AppendAscii(ExponentCode[0]);
            text.Append(exponent < 0 ? "-" : ExponentCode[1] == '+' ? "+" : "");
            text.AppendDigits((ulong)Math.Abs(exponent), Math.Max(ExponentDigits, 1));
        }
    }

    private void AppendDigits(ref Utf8Buffer text, scoped DecimalDigits digits, NumberFormatInfo symbols)
    {
        int whole = Math.Max(digits.Point, WholeDigits);
        int decimals = Math.Max(digits.Count - digits.Point, LeastDecimals);

        // A text between digits is written even where the digits around it are not.
        int highest = Inserts is null ? whole - 1 : Math.Max(whole - 1, Inserts.GetKeyAtIndex(Inserts.Count - 1));
        int lowest = Inserts is null ? -decimals : Math.Min(-decimals, Inserts.GetKeyAtIndex(0));
        for (int power = highest; power >= Math.Min(lowest, -1); power--)
        {
            if (power == -1 && (KeepsPoint || decimals > 0))
            {
                text.Append(symbols.NumberDecimalSeparator);
            }

            if (power < whole && power >= -decimals)
            {
                text.AppendAscii(digits[digits.Point - 1 - power]);
                text.Append(EndsGroup(power) ? symbols.NumberGroupSeparator : "");
            }

            if (Inserts is not null && Inserts.TryGetValue(power, out string? insert))
            {
                text.Append(insert);
            }
        }
    }

    private bool EndsGroup(int power)
    {
        if (power <= 0 || Groups.Length == 0)
        {
            return false;
        }

        for (int i = 0; i < Groups.Length - 1 && power > 0; i++)
        {
            power -= Groups[i];
        }

        return power >= 0 && power % Groups[^1] == 0;
    }
}
