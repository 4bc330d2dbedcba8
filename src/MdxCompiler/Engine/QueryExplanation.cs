using MdxCompiler.Ir;

namespace MdxCompiler;

/// <summary>What a query compiles to. The texts are for people to read, and may change in any release.</summary>
public sealed class QueryExplanation
{
    private readonly Lazy<KeyValuePair<string, string>[]> irAfterPasses;

    internal QueryExplanation(string ir, string generatedCode, List<KeyValuePair<string, IrProgram>> stages)
    {
        Ir = ir;
        GeneratedCode = generatedCode;
        irAfterPasses = new(() => DeepStack.Run(() =>
            stages.Select(stage => KeyValuePair.Create(stage.Key, IrPrinter.Print(stage.Value))).ToArray()));
    }

    /// <summary>The optimised intermediate representation, as an indented tree.</summary>
    public string Ir { get; }

    /// <summary>The C# that Roslyn is given.</summary>
    public string GeneratedCode { get; }

    /// <summary>The name of each pass with the IR after it, in the order run. The first is <c>lower</c>.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> IrAfterPasses => irAfterPasses.Value;
}
