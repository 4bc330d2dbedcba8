using System.Globalization;

namespace MdxCompiler.Sources.Files;

/// <summary>
/// Reads numbers as people write them: with thousands separators, a currency, a percent sign, or brackets for minus.
/// </summary>
internal static class NumberText
{
    private const int MaxLength = 64;
    private const int LongDigits = 18;

    private static readonly string[] CurrencyWords =
    [
        "US$", "R$", "CA$", "A$", "USD", "EUR", "GBP", "CHF", "JPY", "CNY", "CAD", "AUD", "INR", "BRL",
        "MXN", "SEK", "NOK", "DKK", "PLN", "CZK", "kr.", "kr", "zł", "Kč",
    ];

    /// <summary>Rules out most words and dates, which are slow to fail as numbers.</summary>
    public static bool MayBeNumber(ReadOnlySpan<char> text) =>
        text is not ([] or [>= 'A', >= 'A', >= 'A', >= 'A', ..]) && text.Count('-') < 2 && !text.ContainsAny('/', ':');

    public static bool IsNumber(string text) =>
        Parse(text, DecimalMark.Point) is not null || Parse(text, DecimalMark.Comma) is not null;

    /// <summary>
    /// Whether a text that reads as a number is more likely a code, which would lose its leading zeros or its last
    /// digits.
    /// </summary>
    public static bool IsCode(string text) =>
        text is ['0', >= '0' and <= '9', ..]
            || (text.Length > LongDigits && !text.AsSpan().ContainsAnyExceptInRange('0', '9'));

    /// <summary>
    /// Whether a number with a decimal comma has what a list such as 1,2 has not: a sign, a currency, or 0 after the
    /// comma.
    /// </summary>
    public static bool IsNoList(string text) =>
        text.Any(letter => letter != ',' && !char.IsAsciiDigit(letter))
            || text.Contains(",0", StringComparison.Ordinal);

    /// <summary>The currency sign or word of a number, if it has one.</summary>
    public static string? CurrencyOf(string text)
    {
        ReadOnlySpan<char> rest = text;
        return text is [>= '0' and <= '9', .., >= '0' and <= '9'] ? null : Strip(ref rest).Currency;
    }

    /// <returns>A long, a decimal or, with an exponent, a double; null if the text is no number.</returns>
    public static object? Parse(string text, DecimalMark mark)
    {
        if (ParsePlain(text, mark == DecimalMark.Point ? '.' : ',') is { } common)
        {
            return common;
        }

        ReadOnlySpan<char> body = text;
        Affixes affixes = Strip(ref body);
        Span<char> plain = stackalloc char[MaxLength];
        if (body.Length is 0 or > MaxLength || affixes.Signs > 1
            || Ungroup(body, mark, plain) is not (> 0 and int length))
        {
            return null;
        }

        plain = plain[..length];
        int sign = affixes.IsNegative ? -1 : 1;
        if (!affixes.IsPercent && long.TryParse(plain, NumberStyles.None, CultureInfo.InvariantCulture, out long whole))
        {
            return sign * whole;
        }

        if (decimal.TryParse(plain, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out decimal exact))
        {
            return sign * (affixes.IsPercent ? exact / 100 : exact);
        }

        bool isNumber = double.TryParse(
            plain,
            NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent,
            CultureInfo.InvariantCulture,
            out double number);
        return isNumber && double.IsFinite(number) ? sign * (affixes.IsPercent ? number / 100 : number) : null;
    }

    // Nearly every number in a large file: digits, with perhaps a minus before them and a mark among them.
    private static object? ParsePlain(string text, char point)
    {
        bool isNegative = text.StartsWith('-');
        ReadOnlySpan<char> body = text.AsSpan(isNegative ? 1 : 0);
        int at = body.IndexOf(point);
        if (body.Length is 0 or > LongDigits || at == body.Length - 1)
        {
            return null;
        }

        long digits = 0;
        for (int index = 0; index < body.Length; index++)
        {
            if (char.IsAsciiDigit(body[index]))
            {
                digits = (digits * 10) + (body[index] - '0');
            }
            else if (index != at)
            {
                return null;
            }
        }

        return at < 0
            ? (object)(isNegative ? -digits : digits)
            : new decimal((int)digits, (int)(digits >> 32), 0, isNegative && digits != 0, (byte)(body.Length - at - 1));
    }

    // Copies the digits with a point for the mark, and gives their length, or 0 where the groups are not of three (or,
    // in India, of two).
    private static int Ungroup(ReadOnlySpan<char> body, DecimalMark mark, Span<char> plain)
    {
        (char point, char group) = mark == DecimalMark.Point ? ('.', ',') : (',', '.');
        int end = body.IndexOfAny(point, 'e', 'E') is >= 0 and int found ? found : body.Length;
        int length = 0;
        int run = 0;
        bool isGrouped = false;
        foreach (char letter in body[..end])
        {
            if (char.IsAsciiDigit(letter))
            {
                plain[length++] = letter;
                run++;
            }
            else if ((letter == group || letter is '\'' or '’' || char.IsWhiteSpace(letter))
                && (isGrouped ? run is 2 or 3 : run is >= 1 and <= 3 && plain[0] != '0'))
            {
                // Pairs belong to the Indian style, which has commas; with points they are addresses or versions.
                if (isGrouped && run == 2 && letter != ',')
                {
                    return 0;
                }

                run = 0;
                isGrouped = true;
            }
            else
            {
                return 0;
            }
        }

        body[end..].Replace(plain[length..], point, '.');
        return (isGrouped && run != 3) || body[end..].Contains(group) ? 0 : length + body.Length - end;
    }

    private static Affixes Strip(ref ReadOnlySpan<char> text)
    {
        Affixes affixes = default;
        for (int before = -1; text.Length > 0 && text.Length != before; text = text.Trim())
        {
            before = text.Length;
            if (text is ['(', .., ')'])
            {
                affixes = affixes with { IsNegative = true, Signs = affixes.Signs + 1 };
                text = text[1..^1];
            }
            else if (text is ['-' or '−' or '–' or '+', ..] or [.., >= '0' and <= '9', '-'])
            {
                affixes = affixes with { IsNegative = text[0] != '+', Signs = affixes.Signs + 1 };
                text = char.IsAsciiDigit(text[0]) ? text[..^1] : text[1..];
            }
            else if (text is [.., '%'] && !affixes.IsPercent)
            {
                affixes = affixes with { IsPercent = true };
                text = text[..^1];
            }
            else if (affixes.Currency is null)
            {
                affixes = affixes with { Currency = StripCurrency(ref text) };
            }
        }

        return affixes;
    }

    private static string? StripCurrency(ref ReadOnlySpan<char> text)
    {
        if (char.IsAsciiDigit(text[0]) && char.IsAsciiDigit(text[^1]))
        {
            return null;
        }

        foreach (string word in CurrencyWords)
        {
            // A word needs a space before the digits, since EUR1 and CAD300 are as often codes.
            if (text.StartsWith(word) && text.Length > word.Length
                && (word[^1] == '$' || char.IsWhiteSpace(text[word.Length])))
            {
                text = text[word.Length..];
                return word;
            }

            if (text.EndsWith(word))
            {
                text = text[..^word.Length];
                return word;
            }
        }

        string? sign = IsCurrency(text[0]) ? text[..1].ToString() : IsCurrency(text[^1]) ? text[^1..].ToString() : null;
        text = sign is null ? text : IsCurrency(text[0]) ? text[1..] : text[..^1];
        return sign;

        static bool IsCurrency(char letter) => char.GetUnicodeCategory(letter) == UnicodeCategory.CurrencySymbol;
    }

    private readonly record struct Affixes(bool IsNegative, int Signs, bool IsPercent, string? Currency);
}
