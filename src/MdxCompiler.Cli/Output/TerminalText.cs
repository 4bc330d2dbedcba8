using System.Text;

namespace MdxCompiler.Cli.Output;

/// <summary>Keeps names and values from the data from steering a terminal.</summary>
internal static class TerminalText
{
    /// <summary>
    /// The text on one line, with control characters and changes of writing direction spelled out as escapes.
    /// </summary>
    public static string Escape(string text)
    {
        if (!text.Any(IsControl))
        {
            return text;
        }

        var escaped = new StringBuilder();
        foreach (char character in text)
        {
            escaped.Append(character switch
            {
                '\n' => @"\n",
                '\r' => @"\r",
                '\t' => @"\t",
                _ when IsControl(character) => $@"\u{(int)character:X4}",
                _ => character.ToString(),
            });
        }

        return escaped.ToString();
    }

    /// <summary>As <see cref="Escape"/>, but line breaks stay.</summary>
    public static string EscapeLines(string text) =>
        string.Join('\n', text.Split('\n').Select(line => Escape(line.TrimEnd('\r'))));

    private static bool IsControl(char character) =>
        char.IsControl(character) || character is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
}
