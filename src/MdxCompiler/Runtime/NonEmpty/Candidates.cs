using MdxCompiler.Diagnostics;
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

    // Below this many tuples, evaluating them all is cheaper than looking for their facts.
    private const int MinProductForCells = 512;

    /// <summary>For NON EMPTY: at least those tuples of one axis that have a value somewhere on the others.</summary>
    public static TupleSet OfAxis(EvaluationContext context, TupleSet[][] axes, int axis)
    {
        TupleSet[] factors = axes[axis];
        double otherCells = 1;
        var cells = new CellCoordinates(context);
        for (int other = 0; other < axes.Length; other++)
        {
            foreach (TupleSet factor in other == axis ? [] : axes[other])
            {
                otherCells *= factor.Count;
                cells.AddCrossed(factor);
            }
        }

        cells.AddMeasuresOf(factors);

        // One set against a few columns is no slower to evaluate than to look up.
        bool isWorthLooking = factors.Length > 1 || otherCells >= CostOfFinding;
        if (Occupied(context, factors, cells, isWorthLooking) is { } occupied)
        {
            return occupied.ToSet();
        }

        double count = SetAlgebra.CountOfProduct(factors);
        return factors.Length > 1 && count > context.Limits.MaxSetSize
            ? throw new MdxLimitException(Problems.ProductHasValuesEverywhere(count, context.Limits.MaxSetSize))
            : SetAlgebra.Product(context, factors);
    }

    /// <summary>At least those tuples that have a value with some tuple of <paramref name="across"/>.</summary>
    public static TupleSet Across(EvaluationContext context, TupleSet across, params TupleSet[] factors)
    {
        if (Array.Exists(factors, factor => factor.Count == 0))
        {
            return TupleSet.Empty;
        }

        var cells = new CellCoordinates(context);
        cells.AddCrossed(across);
        if (cells.Measures.Count == 0)
        {
            cells.AddMeasuresOf(factors);
        }

        // A factor whose members the other set replaces has no bearing on the values.
        int[] own = [.. Enumerable.Range(0, factors.Length)
            .Where(factor => !SetAlgebra.HierarchiesOf(factors[factor]).Overlaps(cells.Crossed))];
        if (own.Length == factors.Length)
        {
            return Occupied(context, factors, cells, isWorthLooking: true)?.ToSet()
                ?? SetAlgebra.Product(context, factors);
        }

        bool areOthersReplacedWhole = factors.Where((_, factor) => !own.Contains(factor))
            .All(other => (SetAlgebra.HierarchiesOf(other) - cells.Crossed).IsEmpty);
        ProductSubset? occupied = own.Length > 0 && areOthersReplacedWhole && ProductSubset.CanNumber(factors)
            ? Occupied(context, [.. own.Select(factor => factors[factor])], cells, isWorthLooking: true)
            : null;
        return occupied?.CrossedWithRestOf(factors, own).ToSet() ?? SetAlgebra.Product(context, factors);
    }

    /// <summary>Multiplies the size of a product so far by that of one more factor.</summary>
    public static Number CountWith(Number count, TupleSet factor) => count.Value * factor.Count;

    public static bool IsLargeForLoop(Number count) => count.Value >= MinProductForLoop;

    /// <summary>For a loop: at least those tuples that have a value for one of some stored measures.</summary>
    /// <param name="context">The running query.</param>
    /// <param name="measures">The measures.</param>
    /// <param name="leading">How many tuples at the start to keep whatever their values.</param>
    /// <param name="count">The size of the product.</param>
    /// <param name="factors">The sets whose product it is.</param>
    public static TupleSet ForLoop(
        EvaluationContext context, Member[] measures, int leading, Number count, params TupleSet[] factors)
    {
        double most = count.Value > context.Limits.MaxSetSize ? count.Value : count.Value / CostOfFinding;
        ProductSubset? occupied = leading < most
            ? Occupancy.Of(context, factors, measures, HierarchySet.None, most)
            : null;
        occupied?.AddFirst(leading);
        return occupied?.ToSet() ?? SetAlgebra.Product(context, factors);
    }

    /// <summary>
    /// At least the tuples with the greatest few values of a stored measure; no tuple if fewer than that have a value.
    /// </summary>
    public static TupleSet Greatest(EvaluationContext context, Member measure, int count, params TupleSet[] factors)
    {
        double size = SetAlgebra.CountOfProduct(factors);
        if (count < 1 || count > size / CostOfFinding || size < MinProductForCells)
        {
            return TupleSet.Empty;
        }

        var bar = new RankingBar(count);
        ProductSubset? found = Occupancy.Of(context, factors, [measure], HierarchySet.None, bar: bar);
        return found is not null && bar.IsSet ? found.ToSet() : TupleSet.Empty;
    }

    public static bool AreAny(TupleSet candidates) => candidates.Count > 0;

    // Null where all the tuples have to be evaluated.
    private static ProductSubset? Occupied(
        EvaluationContext context, TupleSet[] factors, CellCoordinates cells, bool isWorthLooking)
    {
        if (SetAlgebra.CountOfProduct(factors) < MinProductForCells)
        {
            return null;
        }

        Member[] measures = cells.Measures.Count > 0 ? [.. cells.Measures] : [context.Current[0]];
        return Array.Exists(measures, measure => context.FormulaOf(measure) is { Support: null })
            ? ProbedProduct.Of(context, factors, measures, cells.CrossedSets)
            : isWorthLooking && !cells.HasFormula ? Occupancy.Of(context, factors, measures, cells.Crossed)
            : null;
    }

    /// <summary>What the cells of a product's tuples are read at, besides those tuples.</summary>
    private sealed class CellCoordinates(EvaluationContext context)
    {
        public HashSet<Member> Measures { get; } = [];

        /// <summary>The hierarchies other than Measures in which a value at any member will do.</summary>
        public HierarchySet Crossed { get; private set; }

        /// <summary>Whether some member outside Measures is a formula, and so may have a value without facts.</summary>
        public bool HasFormula { get; private set; }

        /// <summary>The sets that have those hierarchies.</summary>
        public List<TupleSet> CrossedSets { get; } = [];

        public void AddCrossed(TupleSet set)
        {
            HierarchySet hierarchies = Add(set) - HierarchySet.Measures;
            Crossed |= hierarchies;
            if (!hierarchies.IsEmpty)
            {
                CrossedSets.Add(set);
            }
        }

        public void AddMeasuresOf(TupleSet[] factors)
        {
            foreach (TupleSet factor in factors)
            {
                if (SetAlgebra.HierarchiesOf(factor).Contains(0))
                {
                    Add(factor);
                }
            }
        }

        private HierarchySet Add(TupleSet set)
        {
            HierarchySet hierarchies = HierarchySet.None;
            context.Aggregates.Resolve(set.Members);
            foreach (Member member in set.Members)
            {
                context.Spend(1);
                hierarchies |= HierarchySet.Of(member.Hierarchy);
                if (member.IsMeasure)
                {
                    Measures.Add(member);
                }
                else
                {
                    HasFormula |= member.IsCalculated && context.SelectionOf(member) is not { IsStored: true };
                }
            }

            return hierarchies;
        }
    }
}
