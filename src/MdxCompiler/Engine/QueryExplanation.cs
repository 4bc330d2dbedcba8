namespace MdxCompiler;

/// <summary>What a query compiles to. Both texts are for people to read, and may change in any release.</summary>
public sealed class QueryExplanation
{
    internal QueryExplanation(string ir, string generatedCode) => (Ir, GeneratedCode) = (ir, generatedCode);

    /// <summary>The optimised intermediate representation, as an indented tree.</summary>
    public string Ir { get; }

    /// <summary>The C# that Roslyn is given.</summary>
    public string GeneratedCode { get; }
}
