using System.Globalization;

namespace MdxCompiler.Diagnostics;

/// <summary>The characters that word processors and web pages put in the place of plain ones.</summary>
internal static class Lookalikes
{
    private const string Spaces = "\u00A0\u2002\u2003\u2007\u2009\u202F\u3000";
    private const string Invisibles = "\u00AD\u200B\u200E\u200F\u2060\uFEFF";
    private const string Dashes = "\u2010\u2011\u2012\u2013\u2014\u2212";
    private const string SingleQuotes = "\u2018\u2019\u201A\u00B4";
    private const string DoubleQuotes = "\u201C\u201D\u201E\u00AB\u00BB";

    /// <summary>The plain character that this one looks like; else itself.</summary>
    public static char PlainOf(char character) => character switch
    {
        _ when char.IsAscii(character) => character,
        _ when Spaces.Contains(character, StringComparison.Ordinal) => ' ',
        _ when Dashes.Contains(character, StringComparison.Ordinal) => '-',
        _ when SingleQuotes.Contains(character, StringComparison.Ordinal) => '\'',
        _ when DoubleQuotes.Contains(character, StringComparison.Ordinal) => '"',
        _ => character,
    };

    public static bool IsInvisible(char character) =>
        !char.IsAscii(character) && Invisibles.Contains(character, StringComparison.Ordinal);

    public static bool IsCurlyQuote(char character) => !char.IsAscii(character) && PlainOf(character) is '\'' or '"';

    /// <summary>Whether nobody could see this character in a text, or tell it from a space.</summary>
    public static bool IsHidden(char character) =>
        IsInvisible(character) || (character != ' ' && PlainOf(character) == ' ');

    /// <summary>Such as "a no-break space (U+00A0)"; null for a character that is what it seems.</summary>
    public static string? Describe(char character)
    {
        string? kind = PlainOf(character) switch
        {
            _ when IsInvisible(character) => "an invisible character",
            var plain when plain == character => null,
            ' ' => character is '\u00A0' or '\u2007' or '\u202F' ? "a no-break space" : "a typographic space",
            '-' => "a typographic dash",
            _ => "a curly quote",
        };
        return kind is null ? null : string.Create(CultureInfo.InvariantCulture, $"{kind} (U+{(int)character:X4})");
    }
}
