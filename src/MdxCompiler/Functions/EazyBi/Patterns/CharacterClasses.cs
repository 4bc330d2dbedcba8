using System.Text;

namespace MdxCompiler.Functions.EazyBi.Patterns;

/// <summary>
/// Java's named classes of characters, each as the inside of a .NET <c>[...]</c>. Unlike .NET's, the short ones hold
/// only ASCII.
/// </summary>
internal static class CharacterClasses
{
    public const string LineEnds = @"\n\r\u0085\u2028\u2029";

    /// <summary>The class of <c>\d</c> and its kin, by the lower-case letter; null for any other letter.</summary>
    public static string? Short(char letter, bool isUnicode) => letter switch
    {
        'd' or 'w' or 's' when isUnicode => $@"\{letter}",
        'd' => "0-9",
        'w' => "a-zA-Z0-9_",
        's' => @"\x20\t-\r",
        'h' => @"\x20\t\u00A0\u1680\u180E\u2000-\u200A\u202F\u205F\u3000",
        'v' => @"\n-\r\u0085\u2028\u2029",
        _ => null,
    };

    /// <summary>The class of <c>\p{name}</c>.</summary>
    public static string Named(string name) => name switch
    {
        "Lower" => "a-z",
        "Upper" => "A-Z",
        "ASCII" => @"\x00-\x7F",
        "Alpha" => "a-zA-Z",
        "Digit" => "0-9",
        "Alnum" => "a-zA-Z0-9",
        "Punct" => @"\x21-\x2F\x3A-\x40\x5B-\x60\x7B-\x7E",
        "Graph" => @"\x21-\x7E",
        "Print" => @"\x20-\x7E",
        "Blank" => @"\x20\t",
        "Cntrl" => @"\x00-\x1F\x7F",
        "XDigit" => "0-9a-fA-F",
        "Space" => @"\x20\t-\r",
        "javaLowerCase" or "IsLowercase" => @"\p{Ll}",
        "javaUpperCase" or "IsUppercase" => @"\p{Lu}",
        "javaLetter" or "IsLetter" => @"\p{L}",
        "javaAlphabetic" or "IsAlphabetic" => @"\p{L}\p{Nl}",
        "javaDigit" or "IsDigit" => @"\p{Nd}",
        "javaLetterOrDigit" => @"\p{L}\p{Nd}",
        "javaWhitespace" or "IsWhite_Space" or "IsWhiteSpace" => @"\s",
        "IsPunctuation" => @"\p{P}",
        "IsControl" => @"\p{Cc}",
        "IsLatin" => @"a-zA-Z\u00AA\u00BA\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u02B8\u1E00-\u1EFF",
        "IsHan" => @"\p{IsCJKUnifiedIdeographs}\p{IsCJKUnifiedIdeographsExtensionA}",
        _ when !name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '-') =>
            throw new FormatException($"there is no character class '{name}'"),
        ['I', 's', .. { Length: 1 or 2 } category] => $@"\p{{{category}}}",
        ['I', 'n', .. var block] => $@"\p{{Is{block.Replace("_", "", StringComparison.Ordinal)}}}",
        _ => $@"\p{{{name}}}",
    };

    /// <summary>Matches one character that is in the class, or one that is not.</summary>
    public static string Bracketed(string inside, bool isNegated = false) => $"[{(isNegated ? "^" : "")}{inside}]";

    /// <summary>
    /// A code point, spelled so that it means itself both inside and outside a class. One beyond U+FFFF takes two
    /// characters.
    /// </summary>
    public static string Literal(int codePoint) =>
        codePoint > char.MaxValue ? $"(?:{new Rune(codePoint)})"
        : char.IsAsciiLetter((char)codePoint) ? $"{(char)codePoint}"
        : $@"\u{codePoint:X4}";
}
