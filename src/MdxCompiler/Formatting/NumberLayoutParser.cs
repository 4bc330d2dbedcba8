using System.Text;

namespace MdxCompiler.Formatting;

/// <summary>
/// Reads one section of a number pattern, which has the shape: text, whole digits, decimals, exponent, text.
/// </summary>
internal static class NumberLayoutParser
{
    // The groups are walked for every digit, so a pattern must not be able to ask for a million.
    private const int MostGroups = 16;

    public static NumberLayout Parse(List<FormatToken> section)
    {
        FormatToken[] tokens = [.. section];
        int start = Enumerable.Range(0, tokens.Length).FirstOrDefault(i => StartsNumber(tokens, i), -1);
        if (start < 0)
        {
            return new NumberLayout { HasDigits = false, Prefix = TextOf(tokens) };
        }

        // The number runs to its last placeholder and the marks that touch it, but never into the "|style=..." of a
        // front end.
        int bar = Array.FindIndex(tokens, start, token => token.Text == "|");
        int end = Math.Max(start, Array.FindLastIndex(tokens[..(bar < 0 ? tokens.Length : bar)], IsPlaceholder)) + 1;
        while (end < tokens.Length
            && (tokens[end].Is(",")
                || IsExponent(tokens[end])
                || (tokens[end].Is(".") && !tokens[start..end].Any(IsPoint))))
        {
            end++;
        }

        FormatToken[] number = tokens[start..end];
        int mark = IndexOrEnd(number, IsExponent);
        int point = IndexOrEnd(number[..mark], IsPoint);
        FormatToken[] whole = number[..point];
        FormatToken[] fraction = number[point..mark];
        FormatToken[] exponent = number[mark..];
        int thousands = TrailingCommas(whole) + TrailingCommas(fraction);
        bool needsMantissa = exponent.Length > 0 && Zeros(number[..mark]) == 0;
        return new NumberLayout
        {
            Prefix = TextOf(tokens[..start]),
            Suffix = TextOf(exponent.Where(token => !token.IsCode)) + TextOf(tokens[end..]),
            WholeDigits = needsMantissa ? 1 : Zeros(whole),
            LeastDecimals = Zeros(fraction),
            MostDecimals = fraction.Count(IsPlaceholder),
            KeepsPoint = fraction.Length > 0,
            Groups = GroupsOf(whole),
            Shift = (2 * tokens.Count(token => token.Is("%"))) - (3 * thousands),
            ExponentCode = exponent.Length > 0 ? exponent[0].Text : null,
            ExponentDigits = Zeros(exponent),
            Inserts = InsertsOf(number[..mark], whole.Count(IsPlaceholder)),
        };
    }

    public static bool IsPlaceholder(FormatToken token) => token.Is("0") || token.Is("#");

    private static bool StartsNumber(FormatToken[] tokens, int index) =>
        IsPlaceholder(tokens[index])
        || (IsPoint(tokens[index]) && index + 1 < tokens.Length && IsPlaceholder(tokens[index + 1]));

    // One comma asks for thousands wherever it stands; several spell the sizes out, as in #,##,###.
    private static int[] GroupsOf(FormatToken[] whole)
    {
        string shape =
            string.Concat(whole.Where(token => IsPlaceholder(token) || token.Is(",")).Select(token => token.Text));
        int[] sizes = [.. shape.Split(',', StringSplitOptions.RemoveEmptyEntries)
            .Skip(1)
            .Select(group => group.Length)
            .Reverse()
            .Take(MostGroups)];
        return sizes.Length > 1 ? sizes : shape.Contains(',', StringComparison.Ordinal) ? [3] : [];
    }

    private static SortedList<int, string>? InsertsOf(FormatToken[] mantissa, int wholePlaces)
    {
        var inserts = new Dictionary<int, StringBuilder>();
        int power = wholePlaces;
        foreach (FormatToken token in mantissa)
        {
            if (IsPlaceholder(token))
            {
                power--;
            }
            else if (!token.Is(",") && !IsPoint(token))
            {
                inserts.TryAdd(power, new StringBuilder());
                inserts[power].Append(token.Text);
            }
        }

        return inserts.Count == 0
            ? null
            : new(inserts.ToDictionary(insert => insert.Key, insert => insert.Value.ToString()));
    }

    private static string TextOf(IEnumerable<FormatToken> tokens) =>
        string.Concat(tokens.Select(token => token.Is("¤") ? NumberLayout.CurrencySign : token.Text));

    private static int IndexOrEnd(FormatToken[] tokens, Predicate<FormatToken> match) =>
        Array.FindIndex(tokens, match) is >= 0 and int index ? index : tokens.Length;

    private static int TrailingCommas(FormatToken[] tokens) =>
        tokens.Length - 1 - Array.FindLastIndex(tokens, token => !token.Is(","));

    private static int Zeros(FormatToken[] tokens) => tokens.Count(token => token.Is("0"));

    private static bool IsPoint(FormatToken token) => token.Is(".");

    private static bool IsExponent(FormatToken token) => token is { IsCode: true, Text: "E+" or "E-" or "e+" or "e-" };
}
