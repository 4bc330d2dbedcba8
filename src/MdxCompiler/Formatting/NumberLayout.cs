using System.Globalization;
using System.Runtime.CompilerServices;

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
    public IReadOnlyDictionary<int, string>? Inserts { get; init; }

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
        && DecimalDigits.Rounded(
            Math.Abs(number),
            Shift,
            MostDecimals,
            RoundsToEven,
            stackalloc char[DecimalDigits.BufferLength]).Count == 0;

    /// <summary>
    /// Writes the magnitude of the number, and if <paramref name="signed"/> a minus before a negative one.
    /// </summary>
    public string Format(double number, bool signed, CultureInfo culture)
    {
        var text = new DefaultInterpolatedStringHandler(0, 0, CultureInfo.InvariantCulture, stackalloc char[64]);
        string prefix = WithCurrency(Prefix, culture);

        // Front ends split "|-6|style=red" at the bars, so the sign goes inside the first.
        int beforeSign = prefix.StartsWith('|') ? 1 : 0;
        text.AppendFormatted(prefix.AsSpan(0, beforeSign));
        text.AppendLiteral(signed && number < 0 ? "-" : "");
        text.AppendFormatted(prefix.AsSpan(beforeSign));
        if (HasDigits)
        {
            AppendMagnitude(ref text, Math.Abs(number), culture.NumberFormat);
        }

        text.AppendLiteral(WithCurrency(Suffix, culture));
        return text.ToStringAndClear();
    }

    // The invariant culture has only the generic sign, where Mondrian's users see dollars.
    private static string CurrencySymbol(CultureInfo culture) =>
        culture.NumberFormat.CurrencySymbol is not "¤" and var symbol ? symbol : "$";

    private static string WithCurrency(string text, CultureInfo culture) =>
        text.Contains(CurrencySign[0], StringComparison.Ordinal)
            ? text.Replace(CurrencySign, CurrencySymbol(culture), StringComparison.Ordinal)
            : text;

    private void AppendMagnitude(ref DefaultInterpolatedStringHandler text, double magnitude, NumberFormatInfo symbols)
    {
        Span<char> buffer = stackalloc char[DecimalDigits.BufferLength];
        if (!double.IsFinite(magnitude))
        {
            text.AppendLiteral(double.IsNaN(magnitude) ? "NaN" : Infinity);
        }
        else if (ExponentCode is null)
        {
            AppendDigits(
                ref text, DecimalDigits.Rounded(magnitude, Shift, MostDecimals, RoundsToEven, buffer), symbols);
        }
        else
        {
            DecimalDigits digits = DecimalDigits.Of(magnitude, buffer);
            int point = Math.Min(WholeDigits, digits.Count);
            int exponent = digits.Count == 0 ? 0 : digits.Point + Shift - point;
            digits.Point = point;
            digits.Round(MostDecimals);
            AppendDigits(ref text, digits, symbols);
            text.AppendFormatted(ExponentCode.AsSpan(0, 1));
            text.AppendLiteral(exponent < 0 ? "-" : ExponentCode[1] == '+' ? "+" : "");
            text.AppendLiteral(Math.Abs(exponent).ToString(CultureInfo.InvariantCulture).PadLeft(ExponentDigits, '0'));
        }
    }

    private void AppendDigits(
        ref DefaultInterpolatedStringHandler text, scoped DecimalDigits digits, NumberFormatInfo symbols)
    {
        int whole = Math.Max(digits.Point, WholeDigits);
        int decimals = Math.Max(digits.Count - digits.Point, LeastDecimals);

        // A text between digits is written even where the digits around it are not.
        int highest = Inserts is null ? whole - 1 : Math.Max(whole - 1, Inserts.Keys.Max());
        int lowest = Inserts is null ? -decimals : Math.Min(-decimals, Inserts.Keys.Min());
        for (int power = highest; power >= Math.Min(lowest, -1); power--)
        {
            if (power == -1 && (KeepsPoint || decimals > 0))
            {
                text.AppendLiteral(symbols.NumberDecimalSeparator);
            }

            if (power < whole && power >= -decimals)
            {
                char digit = digits[digits.Point - 1 - power];
                text.AppendFormatted(new ReadOnlySpan<char>(in digit));
                text.AppendLiteral(EndsGroup(power) ? symbols.NumberGroupSeparator : "");
            }

            if (Inserts is not null && Inserts.TryGetValue(power, out string? insert))
            {
                text.AppendLiteral(insert);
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
