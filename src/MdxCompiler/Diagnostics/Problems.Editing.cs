namespace MdxCompiler.Diagnostics;

internal static partial class Problems
{
    public static Problem MixesDimensions(string home, string other) => new(
        "MDX7001",
        $"A calculated member of {home} should use only that dimension, but this belongs to {other}. "
        + "Define a calculation over several dimensions as a measure.",
        DiagnosticSeverity.Warning);

    public static Problem ComparesCells(string symbol, string advice) =>
        new(
            "MDX7002",
            $"'{symbol}' compares the cell values at these members, not the members themselves. {advice}",
            DiagnosticSeverity.Warning);

    public static Problem RefersToItself(string? through) => new(
        "MDX7003",
        $"This member refers to itself{(through is null ? "" : $" through {through}")} in the same context, "
        + "so evaluating it would never end. "
        + "Move the reference elsewhere with a tuple, such as one with PrevMember.",
        DiagnosticSeverity.Warning);
}
