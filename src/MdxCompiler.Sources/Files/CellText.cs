using System.Text;

namespace MdxCompiler.Sources.Files;

/// <summary>Removes the differences between texts that nobody meant and few can see.</summary>
internal static class CellText
{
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
            return Ascii.IsValid(text) ? text : text.Replace('\u00A0', ' ').Replace('\u202F', ' ').Trim('\u200B', '\uFEFF').Normalize(NormalizationForm.FormC);
        }
        catch (ArgumentException)
        {
            // It holds a code that is no character, and is kept as it is.
            return text;
        }
    }
}
