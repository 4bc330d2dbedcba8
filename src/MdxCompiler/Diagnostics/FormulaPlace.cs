namespace MdxCompiler.Diagnostics;

/// <summary>Where an expression is written. Many cells can fail at one place, so its line is found only once.</summary>
/// <param name="source">The query, or the formula of a saved member or set.</param>
/// <param name="span">The expression.</param>
/// <param name="owner">The name of the calculated member or set that it is part of; null on an axis.</param>
internal sealed class FormulaPlace(SourceText source, TextSpan span, string? owner)
{
    private Diagnostic? located;

    /// <summary>A problem of the expression at this place.</summary>
    public Diagnostic Describe(Problem problem) =>
        (located ??= new Diagnostic(problem, source, span)).WithProblem(problem, owner);
}
