using MdxCompiler.Diagnostics;

namespace MdxCompiler.Syntax;

/// <summary>The parser's place in the tokens. After an error it stays quiet until a token matches again.</summary>
internal sealed class TokenStream(SourceText source, List<Token> allTokens, DiagnosticBag diagnostics)
{
    private readonly List<Token> tokens = allTokens.FindAll(token => token.Kind != TokenKind.Comment);
    private int position;
    private bool isRecovering;

    public SourceText Source => source;

    public DiagnosticBag Diagnostics => diagnostics;

    public Token Current => tokens[position];

    public Token Previous => tokens[Math.Max(0, position - 1)];

    public Token Next => tokens[Math.Min(position + 1, tokens.Count - 1)];

    public bool AtStart => position == 0;

    public bool AtEnd => Current.Kind == TokenKind.End;

    public Token Advance()
    {
        Token token = Current;
        position += AtEnd ? 0 : 1;
        isRecovering = false;
        return token;
    }

    public bool Accept(string text)
    {
        bool matches = Current.Is(text);
        if (matches)
        {
            Advance();
        }

        return matches;
    }

    public void Expect(string text)
    {
        if (!Accept(text))
        {
            ReportUnexpected(char.IsLetter(text[0]) ? text : $"'{text}'");
        }
    }

    public void ReportUnexpected(string expected)
    {
        if (!isRecovering)
        {
            (int line, int column, _) = source.Locate(Current.Span.Start);
            Report(
                Problems.UnexpectedToken(line, column, source[Current.Span], expected, SyntaxAdvice.For(this)),
                Current.Span);
        }
    }

    public void Report(Problem problem, TextSpan span)
    {
        // An unclosed quote or bracket has swallowed what the parser now misses, and is reported already.
        bool followsFromLexer = AtEnd && diagnostics.HasErrors;
        if (!followsFromLexer)
        {
            diagnostics.Report(problem, source, span);
        }

        isRecovering = true;
    }

    /// <summary>Skips to a token where parsing can pick up again, or to the end.</summary>
    public void SkipUntil(Func<Token, bool> isAnchor)
    {
        while (!AtEnd && !isAnchor(Current))
        {
            position++;
        }
    }
}
