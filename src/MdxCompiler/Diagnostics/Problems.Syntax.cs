namespace MdxCompiler.Diagnostics;

/// <summary>
/// The catalogue of messages, one file to a stage. Codes never change: 1xxx syntax, 2xxx binding,
/// 3xxx evaluation, 4xxx limits, 5xxx models and data, 6xxx the catalog and reports, 7xxx warnings on formulas.
/// </summary>
internal static partial class Problems
{
    public static Problem UnexpectedToken(int line, int column, string token, string expected) =>
        new("MDX1001", $"Syntax error at line {line}, column {column}, token '{token}'. Expected {expected}.");

    public static Problem Unterminated(string what, string closer) =>
        new("MDX1002", $"Syntax error: this {what} has no closing {closer}.");

    public static Problem InvalidAxisNumber(string text) =>
        new("MDX1003", $"'{text}' is not an axis. Use COLUMNS, ROWS or a whole number from 0.");
}
