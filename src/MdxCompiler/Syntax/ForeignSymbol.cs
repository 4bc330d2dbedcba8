using MdxCompiler.Diagnostics;

namespace MdxCompiler.Syntax;

/// <summary>A way to write an operator that MDX does not have, and the token that is meant.</summary>
internal sealed record ForeignSymbol(string Written, string Meant)
{
    // No legal text has one of these outside its names, texts and comments.
    private static readonly ForeignSymbol[] Known =
    [
        new("!=", "<>"), new("==", "="), new("=>", ">="), new("=<", "<="), new("&&", "AND"), new("**", "^"),
        new("\u2260", "<>"), new("\u2264", "<="), new("\u2265", ">="), new("\u00D7", "*"), new("\u00F7", "/"),
        new("\uFF08", "("), new("\uFF09", ")"), new("\uFF0C", ","),

        // From the source of a web page.
        new("&lt;&gt;", "<>"), new("&lt;=", "<="), new("&gt;=", ">="), new("&lt;", "<"), new("&gt;", ">"),
    ];

    public Problem Problem => Meant == "-" ? Problems.TypographicDash(Written) : Problems.ForeignSymbol(Written, Meant);

    /// <summary>The one that a text starts with, or null.</summary>
    public static ForeignSymbol? At(ReadOnlySpan<char> text)
    {
        if (char.IsAscii(text[0]) && text[0] is not ('!' or '=' or '&' or '*'))
        {
            return null;
        }

        foreach (ForeignSymbol symbol in Known)
        {
            if (text.StartsWith(symbol.Written, StringComparison.Ordinal))
            {
                return symbol;
            }
        }

        return Lookalikes.PlainOf(text[0]) == '-' ? new ForeignSymbol(text[..1].ToString(), "-") : null;
    }
}
