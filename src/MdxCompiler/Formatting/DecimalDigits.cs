using System.Globalization;
using System.Runtime.CompilerServices;

namespace MdxCompiler.Formatting;

/// <summary>
/// A magnitude as decimal digits and the place of the point among them. Scaling and rounding work on the shortest
/// digits that identify the double, so 1.005 rounds to 1.01 as it reads, although its binary value is a little less.
/// </summary>
internal ref struct DecimalDigits
{
    public const int BufferLength = 32;

    // Below this, a scaled double is right to far better than the margin that is kept around a tie.
    private const double QuickLimit = 1e12;
    private const double TieMargin = 1e-3;

    private Span<char> digits;

    private DecimalDigits(Span<char> digits, int point)
    {
        Span<char> significant = digits.TrimStart('0');
        this.digits = significant.TrimEnd('0');
        Point = significant.IsEmpty ? 0 : point - (digits.Length - significant.Length);
    }

    /// <summary>How many digits come before the point; negative when zeros follow it.</summary>
    public int Point { get; set; }

    /// <summary>The number of significant digits, which is 0 for zero.</summary>
    public readonly int Count => digits.Length;

    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];

    /// <summary>The digit at a place counted from the first significant one, with zeros on either side.</summary>
    public readonly char this[int place] => (uint)place < (uint)digits.Length ? digits[place] : '0';

    public static DecimalDigits Of(double magnitude, Span<char> buffer)
    {
        if (ShortestDecimal.TryFind(magnitude, out ShortestDecimal shortest))
        {
            return Of(shortest.Digits, shortest.Decimals, buffer);
        }

        magnitude.TryFormat(buffer, out int length, "R", CultureInfo.InvariantCulture);
        Span<char> text = buffer[..length];
        int exponent = 0;
        if (text.IndexOf('E') is >= 0 and int mark)
        {
            exponent = int.Parse(text[(mark + 1)..], CultureInfo.InvariantCulture);
            text = text[..mark];
        }

        if (text.IndexOf('.') is not (>= 0 and int point))
        {
            return new DecimalDigits(text, text.Length + exponent);
        }

        text[(point + 1)..].CopyTo(text[point..]);
        return new DecimalDigits(text[..^1], point + exponent);
    }

    /// <summary>
    /// Rounds the magnitude times ten to the <paramref name="power"/> to a whole number, without finding its digits.
    /// That fails for a large magnitude or power.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryRoundQuickly(double magnitude, int power, bool toEven, out ulong rounded)
    {
        double factor = (uint)power < (uint)PowersOfTen.Length ? PowersOfTen[power] : double.NaN;
        double scaled = magnitude * factor;
        double below = Math.Floor(scaled);
        rounded = (ulong)(long)(Math.Abs(scaled - below - 0.5) <= TieMargin
            ? RoundNearTie(magnitude, factor, below, toEven)
            : scaled + 0.5);
        return scaled < QuickLimit;
    }

    /// <summary>The magnitude times ten to the <paramref name="shift"/>, rounded to so many decimals.</summary>
    public static DecimalDigits Rounded(double magnitude, int shift, int decimals, bool toEven, Span<char> buffer)
    {
        if (TryRoundQuickly(magnitude, shift + decimals, toEven, out ulong rounded))
        {
            return Of(rounded, decimals, buffer);
        }

        DecimalDigits exact = Of(magnitude, buffer);
        exact.Point += exact.Count == 0 ? 0 : shift;
        int kept = exact.Point + decimals;
        bool isTie = kept >= 0 && exact.Count == kept + 1 && exact[kept] == '5';
        exact.Keep(kept, toEven && isTie ? TieRoundsUp(magnitude, exact, kept) : exact[kept] >= '5');
        return exact;
    }

    /// <summary>Rounds to so many decimals, a half going up.</summary>
    public void Round(int decimals) => Keep(Point + decimals, this[Point + decimals] >= '5');

    private static DecimalDigits Of(ulong scaled, int decimals, Span<char> buffer)
    {
        scaled.TryFormat(buffer, out int length, provider: CultureInfo.InvariantCulture);
        return new DecimalDigits(buffer[..length], length - decimals);
    }

    // The division gives the one double that reads as the tie, and the fused operation tells its side of it exactly.
    private static double RoundNearTie(double magnitude, double factor, double below, bool toEven)
    {
        double tie = (below + 0.5) / factor;
        double excess = Math.FusedMultiplyAdd(magnitude, factor, -(below + 0.5));
        bool roundsUp = toEven ? excess > 0 || (excess == 0 && double.IsOddInteger(below)) : magnitude >= tie;
        return roundsUp ? below + 1 : below;
    }

    // What reads as a tie may be none in binary, and then the exact value decides, as it does in Java's DecimalFormat.
    private static bool TieRoundsUp(double magnitude, scoped DecimalDigits shortest, int kept)
    {
        Span<char> exact = stackalloc char["0.E+000".Length + 60];
        magnitude.TryFormat(exact, out _, "E60", CultureInfo.InvariantCulture);
        ReadOnlySpan<char> tail = exact.Slice(kept == 0 ? 0 : kept + 1, kept == 0 ? 62 : 61 - kept);
        return tail[0] == '5' && (tail[1..].ContainsAnyExcept('0', '.') || (shortest[kept - 1] - '0') % 2 == 1);
    }

    private void Keep(int count, bool roundsUp)
    {
        if (count >= digits.Length)
        {
            return;
        }

        int last = roundsUp ? digits[..count].LastIndexOfAnyExcept('9') : -1;
        if (!roundsUp)
        {
            this = new DecimalDigits(digits[..Math.Max(count, 0)], Point);
        }
        else if (last >= 0)
        {
            digits[last]++;
            digits = digits[..(last + 1)];
        }
        else
        {
            digits[0] = '1';
            digits = digits[..1];
            Point++;
        }
    }
}
