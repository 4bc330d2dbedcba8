using MdxCompiler.Diagnostics;
using MdxCompiler.Syntax;

namespace MdxCompiler.Editing;

/// <summary>The word, bracketed name or text that is being typed at a position.</summary>
internal sealed class CompletionSite
{
    private readonly SourceText source;

    private CompletionSite(SourceText source, List<Token> tokens, Token? token, int position)
    {
        this.source = source;
        Kind = token?.Kind;
        Before = SourceTokens.CodeBefore(tokens, token?.Span.Start ?? position);
        IsInQuotedFormula = Before.Count(before => before.Is(SourceTokens.FormulaQuote)) % 2 == 1;
        (Span, Typed) = token switch
        {
            null => (new TextSpan(position, position), ""),
            { Kind: TokenKind.Word } word => (word.Span, source.Text[word.Span.Start..position]),
            { } delimited => ReadDelimited(delimited, position),
        };
    }

    /// <summary>The kind of token; null where nothing has been typed yet.</summary>
    public TokenKind? Kind { get; }

    /// <summary>What a completion replaces. For a text, that is inside the quotes.</summary>
    public TextSpan Span { get; }

    /// <summary>The part before the position, without its bracket or quote.</summary>
    public string Typed { get; }

    /// <summary>The tokens before this one.</summary>
    public List<Token> Before { get; }

    public bool IsInQuotedFormula { get; }

    public bool FollowsDot => Before is [.., var last] && last.Is(".");

    /// <summary>
    /// The text with the unfinished name blanked out, so that an open bracket cannot swallow the clauses after it.
    /// </summary>
    public SourceText Repaired =>
        Kind == TokenKind.Text
            ? source
            : new(source.Text[..Span.Start] + new string(' ', Span.Length) + source.Text[Span.End..]);

    /// <summary>The site, or null within a comment or a number.</summary>
    public static CompletionSite? At(SourceText source, int position)
    {
        List<Token> tokens = SourceTokens.Of(source);
        Token token = tokens.Find(candidate => candidate.Span.Start < position && position <= candidate.Span.End);
        return token.Kind switch
        {
            TokenKind.Comment when position == token.Span.End && token.Value is ['/', '*', .., '*', '/'] =>
                new(source, tokens, null, position),
            TokenKind.Comment or TokenKind.Number => null,
            TokenKind.Word or TokenKind.BracketedName or TokenKind.Text => new(source, tokens, token, position),
            _ => new(source, tokens, null, position),
        };
    }

    /// <summary>Doubles the quotes that would end the text or formula around the site.</summary>
    public string Escape(string insertion)
    {
        string inText = Kind == TokenKind.Text ? Double(insertion, source.Text[Span.Start - 1]) : insertion;
        return IsInQuotedFormula ? Double(inText, '\'') : inText;
    }

    private static string Double(string text, char quote) =>
        text.Replace($"{quote}", $"{quote}{quote}", StringComparison.Ordinal);

    private static string Undouble(string text, char quote) =>
        text.Replace($"{quote}{quote}", $"{quote}", StringComparison.Ordinal);

    private (TextSpan Span, string Typed) ReadDelimited(Token token, int position)
    {
        char opener = source.Text[token.Span.Start];
        int quoteLength = opener == '\'' && IsInQuotedFormula ? 2 : 1;
        bool isClosed = SourceTokens.IsClosed(source, token, IsInQuotedFormula);
        int contentStart = token.Span.Start + quoteLength;
        int contentEnd = isClosed ? token.Span.End - quoteLength : token.Span.End;
        int caret = Math.Clamp(position, contentStart, contentEnd);
        string typed = IsInQuotedFormula
            ? Undouble(source.Text[contentStart..caret], '\'')
            : source.Text[contentStart..caret];

        // In "[Sa| + [Cost]" the closing bracket belongs to the later name.
        bool ownsRest = isClosed && (opener != '[' || !source.Text.AsSpan(caret, contentEnd - caret).Contains('['));
        return opener == '['
            ? (new TextSpan(token.Span.Start, ownsRest ? token.Span.End : position), Undouble(typed, ']'))
            : (new TextSpan(contentStart, ownsRest ? contentEnd : caret), Undouble(typed, opener));
    }
}
