using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Optimization;

/// <summary>
/// Tells the runtime which calculated measures are empty wherever certain stored ones are, as <c>Sales - Cost</c> is.
/// <c>NON EMPTY</c> then evaluates only the tuples that have facts.
/// </summary>
internal static class SupportProofs
{
    public static IrProgram Run(IrProgram program)
    {
        var analysis = new SupportAnalysis(program);
        Dictionary<Member, FormulaEntry> formulas = new(program.Layout.Formulas);
        foreach ((MethodSymbol method, IrNode body, _) in program.Methods)
        {
            if (method is { Kind: MethodKind.Formula, Member: { IsMeasure: true } measure }
                && formulas.TryGetValue(measure, out FormulaEntry? formula))
            {
                formulas[measure] = formula with { Support = analysis.OfValue(body) };
            }
        }

        // A formula that looks at the axes would notice the tuples that were left out.
        return program with
        {
            Layout = program.Layout with { Formulas = formulas, SkipsUnoccupied = !program.Layout.ReadsAxes }
        };
    }
}
