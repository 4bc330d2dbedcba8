using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>
/// The tuples of a cross product that are worth evaluating, in order: those with facts where <see cref="Occupancy"/>
/// can tell them, and otherwise all.
/// </summary>
internal static class Candidates
{
    // Finding a tuple by its facts costs about as much as a loop's visit to this many.
    private const int CostOfFinding = 8;

    // A loop is through a smaller product in a few tens of microseconds, and without allocating.
    private const int MinProductForLoop = 1 << 14;

    /// <summary>For NON EMPTY: at least those tuples of one axis that have a value somewhere on the others.</summary>
    public static TupleSet OfAxis(EvaluationContext context, TupleSet[][] axes, int axis)
    {
        HierarchySet others = HierarchySet.None;
        double otherCells = 1;
        HashSet<Member> measures = [];
        for (int index = 0; index < axes.Length; index++)
        {
            foreach (TupleSet factor in axes[index])
            {
                otherCells *= index == axis ? 1 : factor.Count;
                foreach (Member member in index != axis || (factor.Count > 0 && HasMeasure(factor[0])) ? factor.Members : [])
                {
                    context.Spend(1);
                    others |= index == axis ? default : HierarchySet.Of(member.Hierarchy);
                    if (member.IsMeasure)
                    {
                        measures.Add(member);
                    }
                    else if (member.IsCalculated && context.SelectionOf(member) is not { IsStored: true })
                    {
                        return SetAlgebra.Product(context, axes[axis]);
                    }
                }
            }
        }

        // One set against a few columns is no slower to evaluate than to look up.
        return axes[axis].Length == 1 && otherCells < CostOfFinding ? axes[axis][0] : Of(context, axes[axis], measures, others - HierarchySet.Measures);
    }

    /// <summary>At least those tuples that have a value with some tuple of <paramref name="across"/>.</summary>
    public static TupleSet Across(EvaluationContext context, TupleSet across, params TupleSet[] factors)
    {
        HashSet<Member> measures = [];
        HierarchySet ignored = HierarchySet.None;
        bool canNarrow = true;
        foreach (Member member in across.Members)
        {
            context.Spend(1);
            if (member.IsMeasure)
            {
                measures.Add(member);
                continue;
            }

            ignored |= HierarchySet.Of(member.Hierarchy);
            canNarrow &= !member.IsCalculated;
        }

        bool takesOwnMeasures = measures.Count == 0;
        foreach (TupleSet factor in factors.Where(factor => factor.Count > 0))
        {
            foreach (Member member in factor[0])
            {
                canNarrow &= !ignored.Contains(member.Hierarchy);
            }

            foreach (Member member in takesOwnMeasures && HasMeasure(factor[0]) ? factor.Members : [])
            {
                context.Spend(1);
                if (member.IsMeasure)
                {
                    measures.Add(member);
                }
            }
        }

        return Array.Exists(factors, factor => factor.Count == 0) ? TupleSet.Empty
            : canNarrow ? Of(context, factors, measures, ignored)
            : SetAlgebra.Product(context, factors);
    }

    /// <summary>Multiplies the size of a product so far by that of one more factor.</summary>
    public static Number CountWith(Number count, TupleSet factor) => count.Value * factor.Count;

    public static bool IsLargeForLoop(Number count) => count.Value >= MinProductForLoop;

    /// <summary>For a loop: at least those tuples that have a value for one of some stored measures, and the first <paramref name="leading"/>.</summary>
    public static TupleSet ForLoop(EvaluationContext context, Member[] measures, int leading, params TupleSet[] factors)
    {
        double product = SetAlgebra.CountOfProduct(factors);
        double most = product > context.Limits.MaxSetSize ? product : product / CostOfFinding;
        ProductSubset? occupied = leading < most ? Occupancy.Of(context, factors, measures, HierarchySet.None, most) : null;
        occupied?.AddFirst(leading);
        return occupied?.ToSet() ?? SetAlgebra.Product(context, factors);
    }

    private static TupleSet Of(EvaluationContext context, TupleSet[] factors, HashSet<Member> measures, HierarchySet ignored) =>
        Occupancy.Of(context, factors, measures.Count > 0 ? measures : [context.Current[0]], ignored)?.ToSet() ?? SetAlgebra.Product(context, factors);

    private static bool HasMeasure(ReadOnlySpan<Member> tuple) => tuple.ToArray().Any(member => member.IsMeasure);
}
