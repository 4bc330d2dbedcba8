using MdxCompiler.Diagnostics;

namespace MdxCompiler.Syntax;

internal enum TokenKind
{
    End,

    /// <summary>A keyword or a name without brackets; the parser tells which.</summary>
    Word,
    BracketedName,
    Number,
    Text,
    Symbol,
    Comment,
    Invalid,
}

/// <summary>One token. <paramref name="Value"/> has its quotes and escapes removed.</summary>
internal readonly record struct Token(TokenKind Kind, string Value, TextSpan Span)
{
    /// <summary>Whether this is the given keyword or punctuation.</summary>
    public bool Is(string text) =>
        Kind is TokenKind.Word or TokenKind.Symbol && Value.Equals(text, StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether this is a word right after a dot, and so a name even if it is spelled like a keyword.</summary>
    public bool ContinuesName(Token previous) =>
        Kind == TokenKind.Word && previous.Is(".") && previous.Span.End == Span.Start;
}
