namespace MdxCompiler.Diagnostics;

/// <summary>
/// The catalogue of messages, one file to a stage. Codes never change: 1xxx syntax, 2xxx binding,
/// 3xxx evaluation, 4xxx limits, 5xxx models and data, 6xxx the catalog and reports, 7xxx warnings on formulas.
/// </summary>
internal static partial class Problems
{
    public static Problem UnexpectedToken(int line, int column, string token, string expected, string? advice) =>
        new(
            "MDX1001",
            $"Syntax error at line {line}, column {column}, token '{token}'. Expected {expected}."
            + (advice is null ? "" : $" {advice}"));

    public static Problem Unterminated(string what, string closer) =>
        new("MDX1002", $"Syntax error: this {what} has no closing {closer}.");

    public static Problem InvalidAxisNumber(string text) =>
        new("MDX1003", $"'{text}' is not an axis. Use COLUMNS, ROWS or a whole number from 0.");

    public static Problem ClosedByCurlyQuote(char closer) =>
        new("MDX1002", $"Syntax error: this text has no closing {closer}. A curly quote does not close it.");

    public static Problem ForeignSymbol(string written, string meant) =>
        new("MDX1004", $"Syntax error: MDX has no '{written}'. Write '{meant}'.");

    public static Problem TypographicDash(string dash) =>
        new(
            "MDX1004",
            $"Syntax error: '{dash}' is a typographic dash. Write a plain - to subtract, or -- to start a comment.");

    public static Problem CurlyQuotes() =>
        new("MDX1004", "Syntax error: this text is in curly quotes. Write straight ones, ' or \".");

    public static Problem IsNot() =>
        new(
            "MDX1004",
            "Syntax error: MDX has no IS NOT. Write NOT IsEmpty(value) for a value, and NOT a IS b for members.");
}
