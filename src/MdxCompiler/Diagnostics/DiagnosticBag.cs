namespace MdxCompiler.Diagnostics;

/// <summary>Collects diagnostics, so that one pass can report several mistakes.</summary>
internal sealed class DiagnosticBag
{
    /// <summary>Past this many errors, or this many warnings, more only bury the first ones.</summary>
    public const int Capacity = 20;

    private readonly List<Diagnostic> items = [];

    public IReadOnlyList<Diagnostic> Items => items;

    public bool HasErrors { get; private set; }

    /// <summary>Adds a problem, unless one of its severity has been reported at that place.</summary>
    public void Report(Problem problem, SourceText source, TextSpan span)
    {
        HasErrors |= problem.Severity == DiagnosticSeverity.Error;
        if (HasRoomFor(problem.Severity, source.Origin, span.Start))
        {
            items.Add(new Diagnostic(problem, source, span));
        }
    }

    /// <summary>Adds what an earlier stage has found.</summary>
    public void AddAll(DiagnosticBag other)
    {
        HasErrors |= other.HasErrors;
        items.AddRange(other.items);
    }

    public void ThrowIfErrors()
    {
        if (HasErrors)
        {
            throw new MdxException(items.Where(item => item.Severity == DiagnosticSeverity.Error));
        }
    }

    private bool HasRoomFor(DiagnosticSeverity severity, string? origin, int start) =>
        items.Count(item => item.Severity == severity) < Capacity
        && !items.Exists(item => item.Severity == severity && item.Start == start && item.Origin == origin);
}
