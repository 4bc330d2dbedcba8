using System.Collections.Frozen;
using System.Globalization;
using System.Runtime.CompilerServices;
using MdxCompiler.Diagnostics;

namespace MdxCompiler.Syntax;

/// <summary>
/// Recursive descent over expressions. It always returns a tree, with <see cref="MissingSyntax"/> at the holes.
/// </summary>
internal sealed class ExpressionParser(TokenStream tokens, MdxLimits limits)
{
    private const string OperatorOrEnd = "an operator or the end of the formula";

    private static readonly FrozenSet<string> ReservedWords = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase,
        "AND",
        "AS",
        "CASE",
        "CAST",
        "CELL",
        "ELSE",
        "EMPTY",
        "END",
        "FROM",
        "IN",
        "IS",
        "MATCHES",
        "MEMBER",
        "NON",
        "NOT",
        "NULL", "ON", "OR", "SELECT", "SET", "THEN", "WHEN", "WHERE", "WITH", "XOR");

    private int nesting;

    private enum Precedence
    {
        None,
        Or,
        And,
        Not,
        Comparison,
        Additive,
        Multiplicative,
        Power,
    }

    public static bool IsReserved(string word) => ReservedWords.Contains(word);

    /// <summary>Parses a text that is one expression, such as the formula of a saved member.</summary>
    public static ExpressionSyntax Parse(SourceText source, MdxLimits limits, DiagnosticBag diagnostics)
    {
        QueryBudget.Require("the formula", source.Text.Length, nameof(limits.MaxQueryLength), limits.MaxQueryLength);
        return new ExpressionParser(
            new TokenStream(source, Lexer.Tokenize(source, diagnostics), diagnostics), limits).ParseToEnd();
    }

    public ExpressionSyntax ParseToEnd()
    {
        ExpressionSyntax expression = ParseExpression();
        if (!tokens.AtEnd)
        {
            tokens.ReportUnexpected(OperatorOrEnd);
        }

        return expression;
    }

    /// <summary>
    /// Parses the inside of <c>AS '...'</c>. Mondrian ignores what follows a complete formula there, and queries that
    /// are in use rely on it. An operator of another language stays an error: half a condition is a wrong answer.
    /// </summary>
    public ExpressionSyntax ParseQuoted()
    {
        ExpressionSyntax expression = ParseExpression();
        if (tokens.Current.Kind == TokenKind.Invalid || SyntaxAdvice.ForOperator(tokens) is not null)
        {
            tokens.ReportUnexpected(OperatorOrEnd);
        }
        else if (!tokens.AtEnd)
        {
            tokens.Report(Problems.StrayText(tokens.Source[tokens.Current.Span]), tokens.Current.Span);
        }

        return expression;
    }

    public ExpressionSyntax ParseExpression()
    {
        ExpressionSyntax expression = ParseBinary(Precedence.None);
        return tokens.Accept("AS") ? new AliasSyntax(expression, ParseSegment()) : expression;
    }

    public NameSyntax ParseName()
    {
        List<NameSegment> segments = [ParseSegment()];
        while (tokens.Accept("."))
        {
            // Each segment may turn out to be a property, and so one more level of the tree.
            segments.Add(ParseSegment(afterDot: true));
            RequireDepth(segments.Count);
        }

        return new NameSyntax([.. segments]);
    }

    public NameSegment ParseSegment(bool afterDot = false)
    {
        Token first = tokens.Current;
        if (afterDot && first.Is("&"))
        {
            List<string> parts = [];
            while (tokens.Accept("&"))
            {
                parts.Add(tokens.Current.Kind == TokenKind.Number ? tokens.Advance().Value : ParseSegment().Text);
            }

            return new NameSegment(SegmentKind.Key, [.. parts], first.Span.Through(tokens.Previous.Span));
        }

        if (IsName(first) || first.ContinuesName(tokens.Previous))
        {
            return new NameSegment(
                first.Kind == TokenKind.Word ? SegmentKind.Bare : SegmentKind.Bracketed,
                [tokens.Advance().Value],
                first.Span);
        }

        tokens.ReportUnexpected("a name");
        return new NameSegment(SegmentKind.Bracketed, [""], HoleSpan());
    }

    private static bool IsName(Token token) =>
        token.Kind == TokenKind.BracketedName || (token.Kind == TokenKind.Word && !IsReserved(token.Value));

    private TextSpan HoleSpan() =>
        new(tokens.Previous.Span.End, Math.Max(tokens.Previous.Span.End, tokens.Current.Span.Start));

    private Precedence InfixPrecedence() => tokens.Current.Kind is not (TokenKind.Word or TokenKind.Symbol)
        ? Precedence.None
        : tokens.Current.Value.ToUpperInvariant() switch
        {
            "OR" or "XOR" or ":" => Precedence.Or,
            "AND" => Precedence.And,
            "=" or "<>" or "<" or ">" or "<=" or ">=" or "IS" or "IN" or "MATCHES" => Precedence.Comparison,
            "NOT" when tokens.Next.Is("IN") || tokens.Next.Is("MATCHES") => Precedence.Comparison,
            "+" or "-" or "||" => Precedence.Additive,
            "*" or "/" or "%" => Precedence.Multiplicative,
            "^" => Precedence.Power,
            _ => Precedence.None,
        };

    private ExpressionSyntax ParseBinary(Precedence above)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (++nesting > limits.MaxNestingDepth)
        {
            throw new MdxLimitException(
                Problems.NestedTooDeeply(nameof(limits.MaxNestingDepth), limits.MaxNestingDepth));
        }

        ExpressionSyntax left = ParseUnary();
        while (InfixPrecedence() is var precedence && precedence > above)
        {
            left = ParseInfix(left, precedence);
        }

        nesting--;
        return left;
    }

    private CallSyntax ParseInfix(ExpressionSyntax left, Precedence precedence)
    {
        Token symbol = tokens.Advance();
        if (symbol.Is("NOT"))
        {
            return Call(left.Span, "NOT", symbol.Span, CallForm.Prefix, [ParseInfix(left, precedence)]);
        }

        if (symbol.Is("IS") && tokens.Current.Is("NOT"))
        {
            tokens.Report(Problems.IsNot(), symbol.Span.Through(tokens.Advance().Span));
        }

        return symbol.Is("IS") && (tokens.Current.Is("NULL") || tokens.Current.Is("EMPTY"))
            ? Call(left.Span, $"IS {tokens.Advance().Value.ToUpperInvariant()}", symbol.Span, CallForm.Postfix, [left])
            : Call(
                left.Span,
                symbol.Value.ToUpperInvariant(),
                symbol.Span,
                CallForm.Infix,
                [left, ParseBinary(precedence)]);
    }

    private ExpressionSyntax ParseUnary()
    {
        Token first = tokens.Current;
        bool isExisting = first.Is("EXISTING") && (IsName(tokens.Next) || tokens.Next.Is("{") || tokens.Next.Is("("));
        if (!isExisting && !first.Is("NOT") && !first.Is("-") && !first.Is("+"))
        {
            return ParsePostfix(ParsePrimary());
        }

        tokens.Advance();
        ExpressionSyntax operand = ParseBinary(first.Is("NOT") ? Precedence.Not : Precedence.Multiplicative);
        return Call(first.Span, first.Value.ToUpperInvariant(), first.Span, CallForm.Prefix, [operand]);
    }

    private ExpressionSyntax ParsePostfix(ExpressionSyntax receiver)
    {
        while (tokens.Accept("."))
        {
            NameSegment name = ParseSegment();
            receiver = tokens.Accept("(")
                ? Call(receiver.Span, name.Text, name.Span, CallForm.Method, [receiver, .. ParseList(")")])
                : Call(receiver.Span, name.Text, name.Span, CallForm.Property, [receiver]);
        }

        return receiver;
    }

    private ExpressionSyntax ParsePrimary()
    {
        Token first = tokens.Current;
        if (IsName(first))
        {
            return ParseNameOrCall();
        }

        bool isLiteral = first.Kind is TokenKind.Number or TokenKind.Text;
        if (!isLiteral
            && !first.Is("NULL")
            && !first.Is("(")
            && !first.Is("{")
            && !first.Is("CASE")
            && !first.Is("CAST"))
        {
            tokens.ReportUnexpected("an expression");
            var missing = new MissingSyntax(HoleSpan());

            // The star of Count(*) is no operator, and so misses no second operand.
            tokens.SkipUntil(token => !token.Is("*"));
            return missing;
        }

        tokens.Advance();
        return first.Kind switch
        {
            TokenKind.Number =>
                new LiteralSyntax(
                    first.Span,
                    double.Parse(first.Value, CultureInfo.InvariantCulture),
                    first.Value.All(char.IsAsciiDigit)),
            TokenKind.Text => new LiteralSyntax(first.Span, first.Value),
            _ when first.Is("(") =>
                Call(first.Span, "()", first.Span, CallForm.Parentheses, ParseList(")", allowsOmitted: false)),
            _ when first.Is("{") =>
                Call(first.Span, "{}", first.Span, CallForm.Braces, ParseList("}", allowsOmitted: false)),
            _ when first.Is("CASE") => ParseCase(first),
            _ when first.Is("CAST") => ParseCast(first),
            _ => new LiteralSyntax(first.Span, null),
        };
    }

    private ExpressionSyntax ParseNameOrCall()
    {
        NameSyntax name = ParseName();

        // A library prefix, as in VBA!Left(...), adds nothing: all functions share one table.
        while (name.Word is not null && tokens.Accept("!"))
        {
            name = new NameSyntax([ParseSegment()]);
        }

        if (!tokens.Accept("("))
        {
            return name;
        }

        NameSegment last = name.Segments[^1];
        return name.Segments.Length == 1
            ? Call(name.Span, last.Text, last.Span, CallForm.Function, ParseList(")"))
            : Call(
                name.Span,
                last.Text,
                last.Span,
                CallForm.Method,
                [new NameSyntax(name.Segments[..^1]), .. ParseList(")")]);
    }

    private ImmutableArray<ExpressionSyntax> ParseList(string closer, bool allowsOmitted = true)
    {
        if ((allowsOmitted || closer == "}") && tokens.Accept(closer))
        {
            return [];
        }

        List<ExpressionSyntax> items = [];
        do
        {
            bool isOmitted = allowsOmitted && (tokens.Current.Is(",") || tokens.Current.Is(closer));
            items.Add(isOmitted ? new OmittedSyntax(HoleSpan()) : ParseExpression());
        }
        while (tokens.Accept(","));

        if (!tokens.Accept(closer))
        {
            tokens.ReportUnexpected($"',' or '{closer}'");
            tokens.SkipUntil(token =>
                token.Is(")")
                || token.Is("}")
                || token.Is("ON")
                || token.Is("SELECT")
                || token.Is("MEMBER")
                || token.Is("FROM"));
            tokens.Accept(closer);
        }

        return [.. items];
    }

    private CallSyntax ParseCase(Token keyword)
    {
        bool isSearched = tokens.Current.Is("WHEN");
        List<ExpressionSyntax> parts = isSearched ? [] : [ParseExpression()];
        do
        {
            tokens.Expect("WHEN");
            parts.Add(ParseExpression());
            tokens.Expect("THEN");
            parts.Add(ParseExpression());
        }
        while (tokens.Current.Is("WHEN"));

        if (tokens.Accept("ELSE"))
        {
            parts.Add(ParseExpression());
        }

        tokens.Expect("END");
        return Call(
            keyword.Span, "CASE", keyword.Span, isSearched ? CallForm.SearchedCase : CallForm.SimpleCase, [.. parts]);
    }

    private CallSyntax ParseCast(Token keyword)
    {
        tokens.Expect("(");
        ExpressionSyntax operand = ParseBinary(Precedence.None);
        tokens.Expect("AS");
        var type = new NameSyntax([ParseSegment()]);
        tokens.Expect(")");
        return Call(keyword.Span, "Cast", keyword.Span, CallForm.Cast, [operand, type]);
    }

    private CallSyntax Call(
        TextSpan start, string name, TextSpan nameSpan, CallForm form, ImmutableArray<ExpressionSyntax> arguments)
    {
        var call = new CallSyntax(start.Through(tokens.Previous.Span), name, nameSpan, form, arguments);
        RequireDepth(call.Depth);
        return call;
    }

    private void RequireDepth(int depth)
    {
        if (depth > limits.MaxExpressionDepth)
        {
            throw new MdxLimitException(
                Problems.NestedTooDeeply(nameof(limits.MaxExpressionDepth), limits.MaxExpressionDepth));
        }
    }
}
