using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>How a cell loop hands its line to a copy of itself that was made for one calculated member.</summary>
internal static class CellLoops
{
    public static bool IsCurrent(EvaluationContext context, Member member, bool withStoredMeasure) =>
        context.Current[member.Hierarchy] == member && !(withStoredMeasure && context.Current[0].IsCalculated);

    public static CellWriter Run(EvaluationContext context, int entry) => context.Unit.EvaluateCells(entry);
}
