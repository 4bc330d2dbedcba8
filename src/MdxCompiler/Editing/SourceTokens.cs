using MdxCompiler.Diagnostics;
using MdxCompiler.Syntax;

namespace MdxCompiler.Editing;

/// <summary>The tokens of a text as an editor sees them: comments included, and quoted formulas opened up.</summary>
internal static class SourceTokens
{
    /// <summary>The value of the symbols that stand before and after the tokens of <c>AS '...'</c>.</summary>
    public const string FormulaQuote = "'";

    public static List<Token> Of(SourceText source)
    {
        var ignored = new DiagnosticBag();
        List<Token> outer = Lexer.Tokenize(source, ignored);
        List<Token> code = outer.FindAll(token => token.Kind != TokenKind.Comment);
        HashSet<Token> quoted =
            [.. code.Where((token, index) =>
                index > 0
                && code[index - 1].Is("AS")
                && IsQuotedFormula(source, token, code.ElementAtOrDefault(index + 1)))];
        return [.. outer.SkipLast(1)
            .SelectMany(token => quoted.Contains(token) ? Open(source, token, ignored) : [token])];
    }

    /// <summary>The tokens, other than comments, that end at or before a position.</summary>
    public static List<Token> CodeBefore(List<Token> tokens, int position) =>
        tokens.FindAll(token => token.Kind != TokenKind.Comment && token.Span.End <= position);

    public static bool IsName(Token token) =>
        token.Kind == TokenKind.BracketedName
        || (token.Kind == TokenKind.Word && !ExpressionParser.IsReserved(token.Value));

    public static bool Opens(Token token) => token.Is("(") || token.Is("{");

    public static bool Closes(Token token) => token.Is(")") || token.Is("}");

    /// <summary>
    /// Whether a bracketed name or a text has its closing character. That character is doubled wherever it stands for
    /// itself.
    /// </summary>
    public static bool IsClosed(SourceText source, Token token, bool isInQuotedFormula)
    {
        string written = isInQuotedFormula
            ? source[token.Span].Replace("''", "'", StringComparison.Ordinal)
            : source[token.Span];
        return written.AsSpan(1).Count(written[0] == '[' ? ']' : written[0]) % 2 == 1;
    }

    private static bool IsQuotedFormula(SourceText source, Token token, Token next) =>
        token.Kind == TokenKind.Text && source.Text[token.Span.Start] == '\''
        && (next.Kind == TokenKind.End || next.Is(",") || next.Is("SELECT") || next.Is("MEMBER") || next.Is("SET"));

    private static IEnumerable<Token> Open(SourceText source, Token quoted, DiagnosticBag ignored)
    {
        List<Token> inner = Lexer.TokenizeQuotedFormula(source, quoted, ignored);
        Token opening = new(TokenKind.Symbol, FormulaQuote, quoted.Span with { End = quoted.Span.Start + 1 });
        Token closing = opening with { Span = quoted.Span with { Start = inner[^1].Span.End } };
        return [opening, .. inner.SkipLast(1), .. closing.Span.Length > 0 ? [closing] : Array.Empty<Token>()];
    }
}
