using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Optimization;

/// <summary>
/// Finds the members that are <c>Aggregate</c> of a set which no current member can change, such as
/// <c>Aggregate({[CA], [OR]})</c>. The runtime can then filter the scan by that set, and not add up its cells.
/// </summary>
internal static class AggregateFilters
{
    public static IrProgram Run(IrProgram program)
    {
        Dictionary<Member, FormulaEntry>? formulas = null;
        foreach ((MethodSymbol method, IrNode body, _) in program.Methods)
        {
            if (method is { IsAggregated: true, Member: Member member }
                && program.Layout.Formulas.TryGetValue(member, out FormulaEntry? formula)
                && FixedSet(body, program.Layout) is { } set)
            {
                formulas ??= new(program.Layout.Formulas);
                formulas[member] = formula with { HasFixedParts = true, Selection = SelectionOf(member, set, program) };
            }
        }

        return formulas is null ? program : program with { Layout = program.Layout with { Formulas = formulas } };
    }

    // The set is taken with the slicer, before there are any axes to look at.
    private static IrNode? FixedSet(IrNode body, QueryLayout layout) =>
        body is IrScope { Reads.IsEmpty: true, IsReusable: true } formula
            && (formula.Body is IrConstant || !layout.ReadsAxes)
            ? formula.Body
            : null;

    private static Selection? SelectionOf(Member member, IrNode set, IrProgram program) =>
        set is IrConstant { Value: TupleSet parts }
            ? Selection.OfParts(
                program.Members.Schema, member, parts, new QueryBudget(program.Limits, CancellationToken.None))
            : null;
}
