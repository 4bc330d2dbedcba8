using System.Text;
using MdxCompiler.Diagnostics;

namespace MdxCompiler.Syntax;

/// <summary>
/// Splits text into tokens, comments included. It never fails: what it cannot read becomes an invalid token.
/// </summary>
internal sealed class Lexer
{
    private readonly SourceText source;
    private readonly DiagnosticBag diagnostics;
    private readonly string text;

    // Where each character of a quoted formula stands in the source; null when the text is the source.
    private readonly List<int>? sourceOffsets;
    private int position;

    private Lexer(SourceText source, DiagnosticBag diagnostics, string text, List<int>? sourceOffsets)
    {
        this.source = source;
        this.diagnostics = diagnostics;
        this.text = text;
        this.sourceOffsets = sourceOffsets;
    }

    public static List<Token> Tokenize(SourceText source, DiagnosticBag diagnostics) =>
        new Lexer(source, diagnostics, source.Text, null).ReadAll();

    /// <summary>The tokens inside <c>AS '...'</c>, with spans that point into the whole query.</summary>
    public static List<Token> TokenizeQuotedFormula(SourceText source, Token quoted, DiagnosticBag diagnostics)
    {
        List<int> offsets = [quoted.Span.Start + 1];
        foreach (char character in quoted.Value)
        {
            offsets.Add(offsets[^1] + (character == '\'' ? 2 : 1));
        }

        return new Lexer(source, diagnostics, quoted.Value, offsets).ReadAll();
    }

    public static bool IsWord(string text) => text.Length > 0 && IsWordStart(text[0]) && text.All(IsWordPart);

    private static bool IsWordStart(char character) => char.IsLetter(character) || character is '_' or '$';

    private static bool IsWordPart(char character) => IsWordStart(character) || char.IsDigit(character);

    private char Peek(int ahead = 0) => position + ahead < text.Length ? text[position + ahead] : '\0';

    private TextSpan SpanFrom(int start) =>
        sourceOffsets is null ? new(start, position) : new(sourceOffsets[start], sourceOffsets[position]);

    private List<Token> ReadAll()
    {
        List<Token> tokens = [];
        do
        {
            SkipWhile(character => char.IsWhiteSpace(character) || Lookalikes.IsInvisible(character));
            int start = position;
            (TokenKind kind, string? value) = ReadToken();
            tokens.Add(new Token(kind, value ?? text[start..position], SpanFrom(start)));
            if (kind == TokenKind.Comment && Annotation.Check(tokens[^1].Value) is { } warning)
            {
                diagnostics.Report(warning, source, tokens[^1].Span);
            }
        }
        while (tokens[^1].Kind != TokenKind.End);
        return tokens;
    }

    private (TokenKind Kind, string? Value) ReadToken()
    {
        switch (Peek(), Peek(1))
        {
            case var _ when position == text.Length:
                return (TokenKind.End, null);
            case ('-', '-') or ('/', '/'):
                SkipWhile(character => character is not ('\n' or '\r'));
                return (TokenKind.Comment, null);
            case ('/', '*'):
                SkipBlockComment();
                return (TokenKind.Comment, null);
            case ('[', _):
                return (TokenKind.BracketedName, ReadDelimited(']', "name"));
            case ('\'' or '"', _):
                return (TokenKind.Text, ReadDelimited(Peek(), "text"));
            case ( >= '0' and <= '9', _) or ('.', >= '0' and <= '9'):
                SkipNumber();
                return (TokenKind.Number, null);
            case var (first, _) when IsWordStart(first):
                SkipWhile(IsWordPart);
                return (TokenKind.Word, null);
            case ('<', '>' or '=') or ('>', '=') or ('|', '|'):
                position += 2;
                return (TokenKind.Symbol, null);
            case var (first, _) when Lookalikes.IsCurlyQuote(first):
                return (TokenKind.Text, ReadCurlyQuoted());
            case var _ when ForeignSymbol.At(text.AsSpan(position)) is { } foreign:
                return ReadForeign(foreign);
            default:
                return (
                    "(){},.:;+-*/%^=<>&!".Contains(text[position++], StringComparison.Ordinal)
                        ? TokenKind.Symbol
                        : TokenKind.Invalid,
                    null);
        }
    }

    // The parser gets the token that was meant, so that one mistake gives one message.
    private (TokenKind Kind, string Value) ReadForeign(ForeignSymbol symbol)
    {
        int start = position;
        position += symbol.Written.Length;
        diagnostics.Report(symbol.Problem, source, SpanFrom(start));
        return (IsWord(symbol.Meant) ? TokenKind.Word : TokenKind.Symbol, symbol.Meant);
    }

    private string ReadCurlyQuoted()
    {
        int start = position++;
        char closer = Lookalikes.PlainOf(text[start]);
        SkipWhile(character => Lookalikes.PlainOf(character) != closer && character is not ('\n' or '\r'));
        string value = text[(start + 1)..position];
        position += Lookalikes.PlainOf(Peek()) == closer ? 1 : 0;
        diagnostics.Report(Problems.CurlyQuotes(), source, SpanFrom(start));
        return value;
    }

    private void SkipWhile(Func<char, bool> matches)
    {
        while (position < text.Length && matches(text[position]))
        {
            position++;
        }
    }

    private void SkipNumber()
    {
        SkipWhile(char.IsAsciiDigit);
        if (Peek() == '.')
        {
            position++;
            SkipWhile(char.IsAsciiDigit);
        }

        int signLength = Peek(1) is '+' or '-' ? 1 : 0;
        if (Peek() is 'e' or 'E' && char.IsAsciiDigit(Peek(1 + signLength)))
        {
            position += 1 + signLength;
            SkipWhile(char.IsAsciiDigit);
        }
    }

    private void SkipBlockComment()
    {
        int start = position;
        int end = text.IndexOf("*/", position + 2, StringComparison.Ordinal);
        position = end < 0 ? text.Length : end + 2;
        if (end < 0)
        {
            diagnostics.Report(Problems.Unterminated("comment", "*/"), source, SpanFrom(start));
        }
    }

    // A doubled closer stands for itself. A name ends at the line's end, so that an open '[' spoils only one line.
    private string ReadDelimited(char closer, string what)
    {
        int start = position++;

        // Nearly every name and text is closed on its line, and has no doubled closer.
        int length = text.AsSpan(position).IndexOfAny(closer, '\n', '\r');
        if (length >= 0 && Peek(length) == closer && Peek(length + 1) != closer)
        {
            position += length + 1;
            return text.Substring(start + 1, length);
        }

        var value = new StringBuilder();
        while (position < text.Length && !(closer == ']' && Peek() is '\n' or '\r'))
        {
            char character = text[position++];
            if (character == closer && Peek() != closer)
            {
                return value.ToString();
            }

            position += character == closer ? 1 : 0;
            value.Append(character);
        }

        string unclosed = value.ToString();
        Problem problem = unclosed.Any(character => character != closer && Lookalikes.PlainOf(character) == closer)
            ? Problems.ClosedByCurlyQuote(closer)
            : Problems.Unterminated(what, closer.ToString());
        diagnostics.Report(problem, source, SpanFrom(start));
        return unclosed;
    }
}
