using System.Globalization;
using System.Text;

namespace MdxCompiler.Sources.Files;

/// <summary>Removes the differences between texts that nobody meant and few can see.</summary>
internal static class CellText
{
    /// <summary>Stands in a workbook's cell for a formula that was saved without its result.</summary>
    public const string UnsavedFormula = "#FORMULA!";

    public const string RecalculateAdvice =
        "Open the workbook in Excel and save it, so that its formulas have results.";

    /// <summary>Whether a text is what Excel shows for a failed formula, such as #DIV/0! or #NAME?.</summary>
    public static bool IsError(string text) => text is ['#', >= 'A' and <= 'Z' or '¡' or '¿', .., '!' or '?'];

    /// <summary>Whether a text stands for no value where the others are numbers or dates.</summary>
    public static bool IsPlaceholder(string text) =>
        text.Length <= 6
        && !char.IsAsciiDigit(text[0])
        && text.ToUpperInvariant() is "NA" or "N/A" or "#N/A" or "N.A." or "NULL" or "(NULL)" or "NONE"
            or "NAN" or "NAT" or "\\N" or "-" or "–" or "—";

    public static bool HasLetter(ReadOnlySpan<char> text)
    {
        foreach (char letter in text)
        {
            if (letter >= 'A' && char.IsLetter(letter))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Words in lower case and without their accents.</summary>
    public static string Fold(string words) => Ascii.IsValid(words)
        ? words.ToLowerInvariant()
        : string.Concat(words.Normalize(NormalizationForm.FormD).ToLowerInvariant()
            .Where(letter => char.GetUnicodeCategory(letter) != UnicodeCategory.NonSpacingMark));

    public static string Clean(string text)
    {
        // How exports keep Excel from dropping leading zeros.
        if (text is ['=', '"', .. var inner, '"'])
        {
            return inner;
        }

        try
        {
            // Web pages bring odd spaces, and macOS splits accents from their letters.
            return Ascii.IsValid(text)
                ? text
                : text.Replace('\u00A0', ' ').Replace('\u202F', ' ').Trim('\u200B', '\uFEFF').Normalize();
        }
        catch (ArgumentException)
        {
            // It holds a code that is no character, and is kept as it is.
            return text;
        }
    }
}
