namespace MdxCompiler.Diagnostics;

/// <summary>A message from the catalogue in <see cref="Problems"/>, not yet tied to a place.</summary>
internal readonly record struct Problem(
    string Code, string Message, DiagnosticSeverity Severity = DiagnosticSeverity.Error)
{
    public override string ToString() => $"{Code}: {Message}";
}
