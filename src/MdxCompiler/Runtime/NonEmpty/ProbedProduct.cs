using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>
/// Finds the tuples of a cross product at which measures that move coordinates may have a value. The longest factor is
/// left open, and each measure's probe is asked about it at each tuple of the other factors and of the other axes.
/// </summary>
internal sealed class ProbedProduct
{
    // Beyond this many tuples of the other factors, it pays to find out first which of them have any facts.
    private const int MinOuterTuplesToNarrow = 4096;

    // Asking a probe costs about as much as evaluating this many tuples.
    private const int TuplesPerQuestion = 4;

    // A product in which this many lines at the start are full is taken to be full.
    private const int MaxFullLines = 8;

    private readonly EvaluationContext context;
    private readonly TupleSet[] factors;
    private readonly int open;
    private readonly Member[] measures;
    private readonly List<TupleSet> across;
    private readonly LoopDomain domain;
    private readonly ProductSubset found;

    // By position in the open factor, the last line in which it was found.
    private readonly int[] lastLine;
    private int lines;
    private int fullLines;

    private ProbedProduct(
        EvaluationContext context, TupleSet[] factors, int open, Member[] measures, List<TupleSet> across)
    {
        this.context = context;
        this.factors = factors;
        this.open = open;
        this.measures = measures;
        this.across = across;
        domain = ShortlistState.DomainOf(context, factors[open]);
        found = new ProductSubset(context, factors);
        lastLine = new int[factors[open].Count];
    }

    /// <param name="context">The running query.</param>
    /// <param name="factors">The sets whose cross product it is; none is empty.</param>
    /// <param name="measures">The measures.</param>
    /// <param name="across">Sets with any tuple of whose product a value will do.</param>
    /// <returns>Null where that cannot be told cheaply.</returns>
    public static ProductSubset? Of(
        EvaluationContext context, TupleSet[] factors, Member[] measures, List<TupleSet> across)
    {
        int open = Enumerable.Range(0, factors.Length)
            .Where(factor => LoopDomain.IsLong(factors[factor])
                && Array.TrueForAll(measures, measure => CanProbe(context, measure, factors[factor].MemberAt(0))))
            .OrderByDescending(factor => factors[factor].Count)
            .FirstOrDefault(-1);
        if (open < 0 || !ProductSubset.CanNumber(factors))
        {
            return null;
        }

        Checkpoint start = context.Save();
        var product = new ProbedProduct(context, factors, open, measures, across);
        ProductSubset? subset = product.Find();
        context.Restore(start);
        return subset;
    }

    private static bool CanProbe(EvaluationContext context, Member measure, Member sample) =>
        !sample.IsMeasure && (!measure.IsCalculated || context.FormulaOf(measure) is { } formula
            && (formula.Support is not null || formula.MovedSupport?.Probes.ContainsKey(sample.Hierarchy) == true));

    private ProductSubset? Find()
    {
        List<int> outer = [.. Enumerable.Range(0, factors.Length).Where(factor => factor != open)];
        double outerTuples = SetAlgebra.CountOfProduct(SetsAt(outer));
        MovedSupport? coarse = outer.Count > 1 && outerTuples >= MinOuterTuplesToNarrow ? CoarseSupport() : null;
        List<int> still =
            outer.FindAll(factor => coarse?.Moved.Overlaps(SetAlgebra.HierarchiesOf(factors[factor])) == false);

        // With hardly more facts than lines, as where an issue has one sprint and one assignee, probes gain nothing.
        if (still.Count == outer.Count && still.Count > 1 && !coarse!.Moved.Contains(domain.First.Hierarchy)
            && Occupied([.. Enumerable.Range(0, factors.Length)], coarse, TuplesPerQuestion * outerTuples) is { } whole)
        {
            return whole;
        }

        ProductSubset? occupied = still.Count > 1 ? Occupied(still, coarse!, double.PositiveInfinity) : null;
        outer.RemoveAll(factor => occupied is not null && still.Contains(factor));
        long[] places = occupied?.Places() ?? [0];
        if (places.Length * SetAlgebra.CountOfProduct([.. SetsAt(outer), .. across]) > context.Limits.MaxSetSize)
        {
            return null;
        }

        foreach (long occupiedPlace in places)
        {
            long place = 0;
            for (int index = 0; occupied is not null && index < still.Count; index++)
            {
                place |= MoveTo(still[index], occupied.PositionIn(occupiedPlace, index));
            }

            if (!AddLines(outer, 0, place))
            {
                return null;
            }
        }

        return found;
    }

    private TupleSet[] SetsAt(List<int> some) => [.. some.Select(factor => factors[factor])];

    // That of all the measures together. Measures counts as moved, so that a factor of measures is never narrowed.
    private MovedSupport? CoarseSupport()
    {
        List<Member> stored = [];
        HierarchySet moved = HierarchySet.Measures;
        foreach (Member measure in measures)
        {
            FormulaEntry? formula = context.FormulaOf(measure);
            if ((formula is null ? [measure] : formula.Support ?? formula.MovedSupport!.Measures) is not { } support)
            {
                return null;
            }

            stored.AddRange(support);
            moved |= formula?.MovedSupport?.Moved ?? HierarchySet.None;
        }

        return new MovedSupport([.. stored], moved);
    }

    // The tuples of some factors at which there are facts anywhere along the others, and along what is moved.
    private ProductSubset? Occupied(List<int> some, MovedSupport coarse, double most)
    {
        IEnumerable<TupleSet> others = factors.Where((_, factor) => !some.Contains(factor)).Concat(across);
        HierarchySet ignored =
            (coarse.Moved | HierarchySet.Union(others.Select(SetAlgebra.HierarchiesOf))) - HierarchySet.Measures;
        Member[] formulas =
            [.. context.Program.Layout.Formulas.Keys.Where(member => ignored.Contains(member.Hierarchy))];
        context.Aggregates.Resolve(formulas);
        return Array.TrueForAll(formulas, member => context.SelectionOf(member) is { IsStored: true })
            ? Occupancy.Of(context, SetsAt(some), coarse.Measures!, ignored, most)
            : null;
    }

    private long MoveTo(int factor, int position)
    {
        context.SetCurrent(factors[factor][position]);
        return found.PlaceOf(factor, position);
    }

    private bool AddLines(List<int> outer, int depth, long place)
    {
        if (depth == outer.Count)
        {
            return AddLine(place);
        }

        for (int position = 0; position < factors[outer[depth]].Count; position++)
        {
            if (!AddLines(outer, depth + 1, place | MoveTo(outer[depth], position)))
            {
                return false;
            }
        }

        return true;
    }

    private bool AddLine(long place)
    {
        lines++;
        if (AddAcross(0, place))
        {
            return found.Count <= context.Limits.MaxSetSize;
        }

        for (int position = 0; position < lastLine.Length; position++)
        {
            Add(place, position);
        }

        bool seemsFull = ++fullLines == lines && (lines == MaxFullLines || factors.Length == 1);
        return found.Count <= context.Limits.MaxSetSize
            && !(seemsFull && SetAlgebra.CountOfProduct(factors) <= context.Limits.MaxSetSize);
    }

    // False where any member of the line may have a value.
    private bool AddAcross(int depth, long place)
    {
        if (depth == across.Count)
        {
            return AddMeasures(place);
        }

        for (int position = 0; position < across[depth].Count; position++)
        {
            context.SetCurrent(across[depth][position]);
            if (!AddAcross(depth + 1, place))
            {
                return false;
            }
        }

        return true;
    }

    private bool AddMeasures(long place)
    {
        foreach (Member measure in measures)
        {
            context.Spend(8);
            if (!Narrowing.TryFindPositions(context, domain, ShortlistOf(measure), lastLine.Length, 0, out var listed))
            {
                return false;
            }

            foreach (int position in listed)
            {
                Add(place, position);
            }
        }

        return true;
    }

    private void Add(long place, int position)
    {
        if (lastLine[position] != lines)
        {
            lastLine[position] = lines;
            found.Add(place | found.PlaceOf(open, position));
        }
    }

    private Shortlist? ShortlistOf(Member measure)
    {
        if (!measure.IsCalculated)
        {
            return LineReader.Occupied(context, domain, measure);
        }

        if (IsOutranked(measure))
        {
            return null;
        }

        FormulaEntry formula = context.FormulaOf(measure)!;
        return formula.Support is { } support
            ? support.Aggregate((Shortlist?)Shortlist.Nobody, (earlier, stored) =>
                ShortlistUnion.Of(earlier, LineReader.Occupied(context, domain, stored)))
            : context.Shortlists.Ask(formula.MovedSupport!.Probes[domain.First.Hierarchy], domain);
    }

    // Whether another member's formula may be evaluated before the measure's, and so decide the cell.
    private bool IsOutranked(Member measure)
    {
        foreach (Member member in context.Current)
        {
            if (member is { IsCalculated: true, IsMeasure: false }
                && member.Hierarchy != domain.First.Hierarchy
                && context.Members[member].SolveOrder > context.Members[measure].SolveOrder)
            {
                return true;
            }
        }

        return false;
    }
}
