using System.Globalization;
using System.Runtime.CompilerServices;
using MdxCompiler.Model;

namespace MdxCompiler.Formatting;

/// <summary>
/// The decimal of fewest digits that reads back as a given double: <paramref name="Digits"/> over ten to the
/// <paramref name="Decimals"/>, perhaps with zeros at its end. It is what the framework prints, found several times
/// sooner for everyday magnitudes.
/// </summary>
/// <remarks>
/// This is the idea of Giulietti's Schubfach. Scale the double by the power of ten that puts its neighbours between 1
/// and 10 away. Then at most one multiple of ten reads back as it. If there is one, it is the shortest decimal; if not,
/// the nearest whole number is. Within the range below, the scaling is exact in 128 bits.
/// </remarks>
internal readonly record struct ShortestDecimal(ulong Digits, int Decimals)
{
    // The range that the framework prints without an exponent.
    private const double Least = 1e-4;
    private const double Limit = 1e15;

    private const int FractionBits = 52;
    private const int ExponentBias = 1023 + FractionBits;
    private const int LongestText = 32;

    private static ReadOnlySpan<ulong> PowersOfFive =>
    [
        1, 5, 25, 125, 625, 3_125, 15_625, 78_125, 390_625, 1_953_125, 9_765_625, 48_828_125, 244_140_625,
        1_220_703_125, 6_103_515_625, 30_517_578_125, 152_587_890_625, 762_939_453_125, 3_814_697_265_625,
        19_073_486_328_125, 95_367_431_640_625,
    ];

    /// <summary>Writes a number as <see cref="double.ToString()"/> does in the invariant culture.</summary>
    public static void Write(ref Utf8Buffer text, double number)
    {
        double magnitude = Math.Abs(number);
        if (!TryFind(magnitude, out ShortestDecimal shortest))
        {
            number.TryFormat(text.Reserve(LongestText), out int length, provider: CultureInfo.InvariantCulture);
            text.Length += length;
            return;
        }

        if (double.IsNegative(number))
        {
            text.AppendAscii('-');
        }

        ulong whole = (ulong)(long)magnitude;
        text.AppendDigits(whole);
        if (shortest.Decimals > 0)
        {
            ulong scaledWhole = whole == 0 ? 0 : whole * DigitWriter.PowersOfTen[shortest.Decimals];
            text.AppendAscii('.');
            text.AppendDecimals(shortest.Digits - scaledWhole, shortest.Decimals, leastDecimals: 0);
        }
    }

    /// <summary>Fails outside the range, and where two decimals are equally near.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryFind(double magnitude, out ShortestDecimal shortest)
    {
        long whole = (long)magnitude;
        shortest = new ShortestDecimal((ulong)whole, 0);
        if (magnitude is not (>= Least and < Limit))
        {
            return magnitude == 0;
        }

        return whole == magnitude || TryFindFraction(magnitude, out shortest);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryFindFraction(double magnitude, out ShortestDecimal shortest)
    {
        // The magnitude is significand / 2^halvings, and 1233 / 4096 is the logarithm of 2.
        ulong bits = BitConverter.DoubleToUInt64Bits(magnitude);
        ulong significand = (bits & ((1UL << FractionBits) - 1)) | (1UL << FractionBits);
        int halvings = ExponentBias - (int)(bits >> FractionBits);
        int decimals = ((halvings * 1233) >> 12) + 1;

        // Times 10^decimals, as a fixed-point number. In its units, the neighbouring doubles are a gap away.
        int point = halvings - decimals;
        ulong one = 1UL << point;
        ulong gap = PowersOfFive[decimals];
        ulong high = Math.BigMul(significand, gap, out ulong low);
        ulong whole = (high << (64 - point)) | (low >> point);
        ulong fraction = low & (one - 1);

        // A gap is odd, so nothing lies exactly half a gap away. Below a power of two it is narrower, but each of
        // those in the range is itself a multiple of ten here.
        ulong units = whole % 10;
        ulong aboveTens = (units * one) + fraction;
        ulong fitsBelow = 2 * aboveTens < gap ? 1UL : 0;
        ulong fitsAbove = 2 * ((10 * one) - aboveTens) < gap ? 1UL : 0;
        ulong roundsUp = 2 * fraction > one ? 1UL : 0;

        // Chosen by arithmetic, since no processor can predict which it is.
        ulong fitsNeither = 1 - fitsBelow - fitsAbove;
        ulong lastDigit = (fitsAbove * 10) + (fitsNeither * (units + roundsUp));
        shortest = new ShortestDecimal(whole - units + lastDigit, decimals);
        return 2 * fraction != one || fitsNeither == 0;
    }
}
