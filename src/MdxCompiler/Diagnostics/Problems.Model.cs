namespace MdxCompiler.Diagnostics;

internal static partial class Problems
{
    public static Problem InvalidModel(string reason) => new("MDX5001", reason);

    public static Problem ColumnNotFound(string column, string hint) =>
        new("MDX5002", $"The data has no column '{column}'.{hint}");

    public static Problem BadValue(string column, long row, object value, string expected) =>
        new(
            "MDX5003",
            FormattableString.Invariant($"Column '{column}' holds '{value}' in row {row}, which is not {expected}."));

    public static Problem StrayDates(string dimension, DateTime first, DateTime last) =>
        new("MDX5004", FormattableString.Invariant(
            $"The dates of [{dimension}] run from {first:yyyy-MM-dd} to {last:yyyy-MM-dd}. One of those is probably a mistake; correct it or leave it empty."));

    public static Problem UnmatchedFacts(string hierarchy, long count, object? example) =>
        new(
            "MDX5005",
            FormattableString.Invariant(
                $"{count} facts match no member of {hierarchy}, for instance key '{example}'. They count only where that hierarchy is at its All member."),
            DiagnosticSeverity.Warning);

    public static Problem NotHonoured(string element, string consequence) =>
        new("MDX5006", $"{element} is not honoured: {consequence}", DiagnosticSeverity.Warning);

    public static Problem SourceFailed(string reason) => new("MDX5007", reason);

    public static Problem BadCell(string column, string value, string expected, string advice = "") =>
        new("MDX5003", $"Column '{column}' holds '{value}', which is not {expected}.{advice}");

    public static Problem AmbiguousData(string reason) => new("MDX5008", reason);

    public static Problem MalformedFile(string reason) => new("MDX5009", reason);

    public static Problem Assumed(string what) => new("MDX5010", what, DiagnosticSeverity.Warning);

    public static Problem UndatedFacts(string dimension, string column, long count) =>
        new(
            "MDX5005",
            $"{count} facts have no date in '{column}'. They count only where [{dimension}] is at its All member.",
            DiagnosticSeverity.Warning);
}
