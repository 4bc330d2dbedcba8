using System.Globalization;
using MdxCompiler.Diagnostics;

namespace MdxCompiler.Syntax;

/// <summary>Recursive descent over the clauses of a SELECT statement.</summary>
internal sealed class QueryParser
{
    private static readonly string[] AxisNames = ["COLUMNS", "ROWS", "PAGES", "CHAPTERS", "SECTIONS"];

    private readonly TokenStream tokens;
    private readonly ExpressionParser expressions;
    private readonly MdxLimits limits;

    private QueryParser(TokenStream tokens, MdxLimits limits)
    {
        this.tokens = tokens;
        this.limits = limits;
        expressions = new ExpressionParser(tokens, limits);
    }

    public static QuerySyntax Parse(SourceText source, MdxLimits limits, DiagnosticBag diagnostics)
    {
        QueryBudget.Require("the query", source.Text.Length, nameof(limits.MaxQueryLength), limits.MaxQueryLength);
        return new QueryParser(
            new TokenStream(source, Lexer.Tokenize(source, diagnostics), diagnostics), limits).ParseQuery();
    }

    private static bool StartsDefinition(Token token) => token.Is("MEMBER") || token.Is("SET");

    private QuerySyntax ParseQuery()
    {
        ImmutableArray<DefinitionSyntax> definitions = tokens.Accept("WITH") ? ParseDefinitions() : [];
        ExpectClause("SELECT");
        ImmutableArray<AxisSyntax> axes = tokens.Current.Is("FROM") ? [] : ParseSeparated(ParseAxis);
        ExpectClause("FROM");
        NameSegment cube = expressions.ParseSegment();
        ExpressionSyntax? slicer = tokens.Accept("WHERE") ? expressions.ParseExpression() : null;
        ImmutableArray<NameSyntax> cellProperties = ParseProperties("CELL");
        tokens.Accept(";");
        if (!tokens.AtEnd)
        {
            tokens.ReportUnexpected("the end of the query");
        }

        return new QuerySyntax(definitions, axes, cube, slicer, cellProperties);
    }

    private void ExpectClause(string keyword)
    {
        if (!tokens.Current.Is(keyword))
        {
            tokens.ReportUnexpected(keyword);
            tokens.SkipUntil(token => token.Is(keyword));
        }

        tokens.Accept(keyword);
    }

    private ImmutableArray<DefinitionSyntax> ParseDefinitions()
    {
        List<DefinitionSyntax> definitions = [];
        do
        {
            if (StartsDefinition(tokens.Current))
            {
                definitions.Add(ParseDefinition());
            }
            else
            {
                tokens.ReportUnexpected(
                    definitions.Count == 0 ? "MEMBER or SET" : "an operator, MEMBER, SET or SELECT");
                tokens.SkipUntil(token => StartsDefinition(token) || token.Is("SELECT"));
            }
        }
        while (!tokens.AtEnd && !tokens.Current.Is("SELECT"));
        return [.. definitions];
    }

    private DefinitionSyntax ParseDefinition()
    {
        bool isSet = tokens.Advance().Is("SET");
        NameSyntax name = expressions.ParseName();
        tokens.Expect("AS");
        ExpressionSyntax formula = ParseFormula();
        return new DefinitionSyntax(
            isSet, name, formula, !isSet && tokens.Accept(",") ? ParseSeparated(ParseMemberProperty) : []);
    }

    // AS '...' quotes a formula, unless an operator follows and makes it the text that it looks like.
    private ExpressionSyntax ParseFormula()
    {
        Token first = tokens.Current;
        Token next = tokens.Next;
        bool standsAlone = next.Kind == TokenKind.End || next.Is(",") || next.Is("SELECT") || StartsDefinition(next);
        if (first.Kind != TokenKind.Text || tokens.Source.Text[first.Span.Start] != '\'' || !standsAlone)
        {
            return expressions.ParseExpression();
        }

        List<Token> inner = Lexer.TokenizeQuotedFormula(tokens.Source, tokens.Advance(), tokens.Diagnostics);
        return new ExpressionParser(new TokenStream(tokens.Source, inner, tokens.Diagnostics), limits).ParseQuoted();
    }

    private PropertySyntax ParseMemberProperty()
    {
        NameSegment name = expressions.ParseSegment();
        tokens.Expect("=");
        return new PropertySyntax(name, expressions.ParseExpression());
    }

    private AxisSyntax ParseAxis()
    {
        bool nonEmpty = tokens.Accept("NON");
        if (nonEmpty)
        {
            tokens.Expect("EMPTY");
        }

        ExpressionSyntax set = expressions.ParseExpression();
        ImmutableArray<NameSyntax> properties = ParseProperties("DIMENSION");
        tokens.Expect("ON");
        TextSpan start = tokens.Current.Span;
        return new AxisSyntax(ParseAxisOrdinal(), start.Through(tokens.Previous.Span), nonEmpty, set, properties);
    }

    private int ParseAxisOrdinal()
    {
        if (Array.FindIndex(AxisNames, tokens.Current.Is) is >= 0 and int named)
        {
            tokens.Advance();
            return named;
        }

        if (!tokens.Accept("AXIS"))
        {
            return ParseAxisNumber();
        }

        tokens.Expect("(");
        int ordinal = ParseAxisNumber();
        tokens.Expect(")");
        return ordinal;
    }

    private int ParseAxisNumber()
    {
        if (tokens.Current.Kind != TokenKind.Number)
        {
            tokens.ReportUnexpected("COLUMNS, ROWS or an axis number");
            return 0;
        }

        Token token = tokens.Advance();
        double number = double.Parse(token.Value, CultureInfo.InvariantCulture);
        if (!double.IsInteger(number) || number > int.MaxValue)
        {
            tokens.Report(Problems.InvalidAxisNumber(token.Value), token.Span);
        }

        return (int)number;
    }

    private ImmutableArray<NameSyntax> ParseProperties(string optionalPrefix)
    {
        if (!tokens.Accept(optionalPrefix) && !tokens.Current.Is("PROPERTIES"))
        {
            return [];
        }

        tokens.Expect("PROPERTIES");
        return ParseSeparated(expressions.ParseName);
    }

    private ImmutableArray<T> ParseSeparated<T>(Func<T> parseItem)
    {
        List<T> items = [];
        do
        {
            items.Add(parseItem());
        }
        while (tokens.Accept(","));
        return [.. items];
    }
}
