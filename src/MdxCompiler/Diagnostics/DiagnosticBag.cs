namespace MdxCompiler.Diagnostics;

/// <summary>Collects diagnostics, so that one pass can report several mistakes.</summary>
internal sealed class DiagnosticBag
{
    // Past this many, more messages only bury the first ones.
    private const int Capacity = 20;

    private readonly List<Diagnostic> items = [];

    public IReadOnlyList<Diagnostic> Items => items;

    public bool HasErrors { get; private set; }

    public void Report(Problem problem, SourceText source, TextSpan span)
    {
        bool isFirstError = !HasErrors && problem.Severity == DiagnosticSeverity.Error;
        HasErrors |= isFirstError;
        if (isFirstError
            || (items.Count < Capacity
                && !items.Exists(item => item.Start == span.Start && item.Origin == source.Origin)))
        {
            items.Add(new Diagnostic(problem, source, span));
        }
    }

    public void ThrowIfErrors()
    {
        if (HasErrors)
        {
            throw new MdxException(items.Where(item => item.Severity == DiagnosticSeverity.Error));
        }
    }
}
