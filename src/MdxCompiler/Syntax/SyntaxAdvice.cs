namespace MdxCompiler.Syntax;

/// <summary>Says what to write where a syntax error looks like a habit from SQL, a spreadsheet or a program.</summary>
internal static class SyntaxAdvice
{
    private const string Conditional = "Write CASE WHEN condition THEN a WHEN ... ELSE b END, or IIf(condition, a, b).";

    /// <summary>A sentence about the token that the parser cannot go on with, or null.</summary>
    public static string? For(TokenStream tokens) =>
        ForOperator(tokens) ?? AfterPrevious(tokens) ?? ForClause(tokens) ?? ForPunctuation(tokens);

    /// <summary>The same, if the token is an operator of another language.</summary>
    public static string? ForOperator(TokenStream tokens) =>
        Spelled(tokens.Current.Is("NOT") ? tokens.Next : tokens.Current) switch
        {
            "LIKE" or "ILIKE" or "RLIKE" or "REGEXP" or "CONTAINS" =>
                "Write MATCHES with a regular expression, where .* stands for any text: name MATCHES 'San .*'.",
            "BETWEEN" => "Write x >= low AND x <= high, or for dates DateBetween(date, from, to).",
            "MOD" => "Write a % b, or Mod(a, b).",
            "DIV" => "Write Int(a / b).",
            "&" => "Join texts with ||, and conditions with AND. A key follows a dot: [Level].&[key].",
            "|" => "Join conditions with OR, and texts with ||.",
            "!" => "Write NOT before a condition, and <> for not equal.",
            "?" => "Write IIf(condition, a, b), or CoalesceEmpty(a, b) for a default.",
            _ => null,
        };

    // A formula on its own starts where AS would stand in a query.
    private static string? AfterPrevious(TokenStream tokens) =>
        After(tokens.AtStart ? "AS" : Spelled(tokens.Previous), tokens);

    private static string? After(string previous, TokenStream tokens) => (previous, Spelled(tokens.Current)) switch
    {
        ("IF", _) => Conditional,
        ("(", "*") => "Count takes a set, such as a level's Members. [Measures].[Fact Count] counts the facts.",
        ("SELECT", "*") => "List what to show: SELECT [Measures].Members ON COLUMNS.",
        ("DISTINCT", _) => "Distinct is a function of a set: Count(Distinct(set)).",
        ("TOP", _) when tokens.Current.Kind == TokenKind.Number => "Write TopCount(set, count, value).",
        ("INTERVAL", _) => "Write DateAddDays(date, days), or date text such as DateParse('3 days ago').",
        ("DATE" or "TIMESTAMP", _) when tokens.Current.Kind == TokenKind.Text => "Write DateParse('2021-03-17').",
        ("%", _) => "% is the remainder. Write a percentage as a fraction: 0.5 for 50%.",
        ("(" or "," or "AS", "AND" or "OR") when tokens.Next.Is("(") =>
            "AND and OR stand between their conditions: a > 0 AND b > 0.",
        ("AS", "=") => "A formula has no = in front.",
        _ => null,
    };

    private static string? ForClause(TokenStream tokens) => Spelled(tokens.Current) switch
    {
        "THEN" or "ELSEIF" or "ELSIF" or "ELIF" => Conditional,
        "ORDER" when tokens.Next.Is("BY") => "Sort the set on its axis: Order(set, value, BDESC) ON ROWS.",
        "GROUP" when tokens.Next.Is("BY") => "Put the level on an axis: [Time].[Year].Members ON ROWS.",
        "HAVING" => "Filter the set on its axis: Filter(set, condition) ON ROWS.",
        "LIMIT" => "Cut the set on its axis: Head(set, count) ON ROWS.",
        _ => null,
    };

    private static string? ForPunctuation(TokenStream tokens) => Spelled(tokens.Current) switch
    {
        ";" when tokens.Next.Kind != TokenKind.End && !tokens.Next.Is("SELECT") && !tokens.Next.Is("WITH") =>
            "Separate arguments with commas.",
        "`" => "Put a name in square brackets, and a text in straight quotes.",
        "#" => "Write a date as DateParse('2021-03-17'), and start a comment with --.",
        "@" => "Write a parameter as Parameter('name', NUMERIC, 0).",
        _ when !tokens.AtStart && IsPlainWord(tokens.Previous) && IsPlainWord(tokens.Current) =>
            $"A name with spaces needs square brackets: [{tokens.Previous.Value} {tokens.Current.Value}].",
        _ => null,
    };

    private static bool IsPlainWord(Token token) =>
        token.Kind == TokenKind.Word && !ExpressionParser.IsReserved(token.Value);

    // A name in brackets or a text is no keyword, whatever it says.
    private static string Spelled(Token token) =>
        token.Kind is TokenKind.Word or TokenKind.Symbol or TokenKind.Invalid ? token.Value.ToUpperInvariant() : "";
}
