using System.Globalization;

namespace MdxCompiler.Functions.EazyBi.Patterns;

/// <summary>
/// A place in the text of a Java regular expression. A mistake is a <see cref="FormatException"/> that says what is
/// wrong.
/// </summary>
internal sealed class PatternReader(string text)
{
    private int position;

    public bool IsAtEnd => position == text.Length;

    public ReadOnlySpan<char> Rest => text.AsSpan(position);

    public char Next() => IsAtEnd ? throw new FormatException("it ends too soon") : text[position++];

    public bool Take(string expected)
    {
        bool isThere = Rest.StartsWith(expected, StringComparison.Ordinal);
        position += isThere ? expected.Length : 0;
        return isThere;
    }

    /// <summary>The text up to a closing mark, which is passed over too.</summary>
    public string Until(string closing, bool mayEnd = false)
    {
        int length = Rest.IndexOf(closing, StringComparison.Ordinal);
        string taken = length >= 0 ? Rest[..length].ToString()
            : mayEnd ? Rest.ToString()
            : throw new FormatException($"a '{closing}' is missing");
        position = Math.Min(text.Length, position + taken.Length + closing.Length);
        return taken;
    }

    public int NextCodePoint() =>
        Next() is var first && !IsAtEnd && char.IsSurrogatePair(first, Rest[0])
            ? char.ConvertToUtf32(first, Next())
            : first;

    /// <summary>
    /// After a backslash: the inside of a named class and whether it is negated, or null if something else follows.
    /// </summary>
    public (string Inside, bool IsNegated)? TakeClassEscape(bool isUnicode)
    {
        char letter = IsAtEnd ? '\0' : Rest[0];
        if (letter is 'p' or 'P')
        {
            position++;
            return (CharacterClasses.Named(Take("{") ? Until("}") : $"{Next()}"), letter == 'P');
        }

        string? inside = char.IsAsciiLetter(letter)
            ? CharacterClasses.Short(char.ToLowerInvariant(letter), isUnicode)
            : null;
        position += inside is null ? 0 : 1;
        return inside is null ? null : (inside, char.IsUpper(letter));
    }

    /// <summary>After a backslash: the code point that the escape stands for.</summary>
    public int TakeCharacterEscape() => NextCodePoint() switch
    {
        't' => '\t',
        'n' => '\n',
        'r' => '\r',
        'f' => '\f',
        'a' => '\a',
        'e' => '\e',
        'c' => Next() ^ 64,
        '0' => Octal(),
        'x' => Hexadecimal(Take("{") ? Until("}") : $"{Next()}{Next()}"),
        'u' => Hexadecimal($"{Next()}{Next()}{Next()}{Next()}"),
        < 128 and var other when char.IsAsciiLetterOrDigit((char)other) =>
            throw new FormatException($@"\{(char)other} is not an escape"),
        var itself => itself,
    };

    private static int Hexadecimal(string digits) =>
        int.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out int codePoint)
            && codePoint is >= 0 and <= 0x10FFFF
            ? codePoint
            : throw new FormatException($"'{digits}' is not a character code");

    private int Octal()
    {
        int value = 0;
        int start = position;
        while (position - start < 3 && value < 32 && Rest is [>= '0' and <= '7', ..])
        {
            value = (value * 8) + (Next() - '0');
        }

        return position > start ? value : throw new FormatException(@"\0 needs an octal number");
    }
}
