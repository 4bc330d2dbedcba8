using MdxCompiler.Model;
using MdxCompiler.Storage;

namespace MdxCompiler.Runtime;

/// <summary>
/// Finds the tuples of a cross product that have facts by walking the occupied cells of cuboids, so the cost follows
/// the facts and not the product. The answer may hold tuples without a value, but never lacks one that has a value.
/// </summary>
internal sealed class Occupancy
{
    // Below this many tuples, evaluating them all is cheaper than looking.
    private const int MinProduct = 512;

    // Each combination of tiers is a cuboid of its own.
    private const int MaxCombinations = 256;

    private readonly EvaluationContext context;
    private readonly TupleSet[] factors;
    private readonly HierarchySet ignored;
    private readonly int[] hierarchies;
    private readonly FactorIndex[] indexes;
    private readonly Member[] tuple;
    private readonly List<(long Cell, long State)> found = [];

    private Occupancy(EvaluationContext context, TupleSet[] factors, HierarchySet ignored)
    {
        (this.context, this.factors, this.ignored) = (context, factors, ignored);
        hierarchies = [.. factors.SelectMany(factor => factor[0].ToArray()).Select(member => member.Hierarchy)];
        indexes = [.. factors.Select(factor => new FactorIndex(context, factor))];
        tuple = new Member[hierarchies.Length];
    }

    /// <summary>The tuples of one axis that may have a value somewhere on the others; null where that cannot be told cheaply.</summary>
    public static TupleSet? OfAxis(EvaluationContext context, TupleSet[][] axes, int axis)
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
                    others |= index == axis ? default : HierarchySet.Of(member.Hierarchy);
                    if (member.IsMeasure)
                    {
                        measures.Add(member);
                    }
                    else if (member.IsCalculated && !IsSelection(context, member))
                    {
                        return null;
                    }
                }
            }
        }

        // One set against a few columns is no slower to evaluate than to look up.
        return axes[axis].Length == 1 && otherCells < 8
            ? null
            : Of(context, axes[axis], measures.Count > 0 ? measures : [context.Current[0]], others - HierarchySet.Measures);
    }

    /// <summary>The tuples of a cross product that may have a value for one of the measures in the current context, in order.</summary>
    /// <param name="context">The running query.</param>
    /// <param name="factors">The sets whose cross product it is.</param>
    /// <param name="measures">The measures.</param>
    /// <param name="ignored">Hierarchies in which any member will do.</param>
    /// <returns>Null where that cannot be told cheaply.</returns>
    public static TupleSet? Of(EvaluationContext context, TupleSet[] factors, IEnumerable<Member> measures, HierarchySet ignored)
    {
        double product = factors.Aggregate(1.0, (count, factor) => count * factor.Count);
        ImmutableArray<Member>?[] supports = [.. measures.Select(measure => measure.IsCalculated ? context.FormulaOf(measure)?.Support : [measure])];
        if (product is < MinProduct or > CellLocator.MaxCells || supports.Contains(null))
        {
            return null;
        }

        Checkpoint start = context.Save();
        TupleSet? result = new Occupancy(context, factors, ignored).Find([.. supports.SelectMany(support => support!.Value).Distinct()], (long)product);
        context.Restore(start);
        return result;
    }

    private static bool HasMeasure(ReadOnlySpan<Member> tuple) => tuple.ToArray().Any(member => member.IsMeasure);

    private static bool IsSelection(EvaluationContext context, Member member) =>
        (context.Members[member].Rollup ?? context.FormulaOf(member)?.Selection) is { IsStored: true };

    private TupleSet? Find(Member[] measures, long product)
    {
        List<int>?[] samples = [.. indexes.Select(index => index.SampleTiers(MaxCombinations))];
        if (samples.Aggregate(1.0, (count, sample) => count * (sample?.Count ?? double.PositiveInfinity)) > MaxCombinations)
        {
            return null;
        }

        var view = new CuboidView(hierarchies.Length);
        int combinations = samples.Aggregate(1, (count, sample) => count * sample!.Count);
        for (int combination = 0; combination < combinations; combination++)
        {
            for (int factor = 0, rest = combination; factor < factors.Length; rest /= samples[factor++]!.Count)
            {
                context.SetCurrent(factors[factor][samples[factor]![rest % samples[factor]!.Count]]);
            }

            foreach (Member measure in measures)
            {
                Member shown = context.Current[0];
                context.Current[0] = measure;
                bool isLocated = context.Locator.TryLocate(hierarchies, ignored, view) && SpansWholeTiers(view);
                context.Current[0] = shown;
                if (!isLocated || !Walk(view, product))
                {
                    return null;
                }
            }
        }

        return ToSet(CellSort.Sort([.. found], product, context.Settings.Budget));
    }

    // A view that covers less than the sample's tier says nothing about the sample's peers.
    private bool SpansWholeTiers(CuboidView view)
    {
        HierarchySet linked = context.Program.Facts.LinkedTo(context.Current[0]);
        for (int position = 0; position < hierarchies.Length; position++)
        {
            Member member = context.Current[hierarchies[position]];
            MemberTable table = context.HierarchyOf(member).Table;
            bool isKnownEmpty = view.Cuboid == Cuboid.Empty && (table.HasAll || linked.Contains(member.Hierarchy));
            if (!member.IsMeasure && !member.IsCalculated && !isKnownEmpty
                && view.Edges[position].Count < table.Tiers[context.TreeOf(member).TierOf(member)].Count)
            {
                return false;
            }
        }

        return true;
    }

    private bool Walk(CuboidView view, long product)
    {
        (Cuboid cuboid, Edge[] edges) = (view.Cuboid, view.Edges);
        long extent = edges.Max(edge => Math.Max(1, edge.Count * edge.Stride));
        (int first, int end) = (cuboid.FirstEntryAtOrAfter(view.Origin), cuboid.FirstEntryAtOrAfter(view.Origin + extent));
        if (end - first > 4 * product && cuboid.Cells is not null)
        {
            return false;
        }

        // Only the innermost edge changes from one entry to the next, so the others are decoded once for each row of it.
        int inner = Array.FindIndex(edges, edge => edge.Stride == 1 && edge.Count > 1);
        (long rowStart, long rowEnd) = (0, 0);
        double[] values = cuboid.Values;
        for (int entry = first; entry < end; entry++)
        {
            if (new Number(values[entry]).IsEmpty)
            {
                continue;
            }

            context.Spend(2);
            long cell = cuboid.CellAt(entry) - view.Origin;
            if (cell >= rowEnd)
            {
                Decode(edges, cell);
                (rowStart, rowEnd) = inner < 0 ? (cell, cell) : (cell - (cell % edges[inner].Count), cell - (cell % edges[inner].Count) + edges[inner].Count);
            }
            else
            {
                tuple[inner] = new Member(edges[inner].FirstId + (int)(cell - rowStart));
            }

            AddPositions(0, 0, 0);
        }

        return true;
    }

    private void Decode(Edge[] edges, long cell)
    {
        for (int position = 0; position < edges.Length; position++)
        {
            Edge edge = edges[position];
            tuple[position] = edge.Stride == 0 ? context.Current[hierarchies[position]] : new Member(edge.FirstId + (int)(cell / edge.Stride % edge.Count));
        }
    }

    // Adds the place in the product of every occurrence of the tuple.
    private void AddPositions(int factor, int offset, long outer)
    {
        if (factor == factors.Length)
        {
            found.Add((outer, 0));
            return;
        }

        TupleSet set = factors[factor];
        for (int position = indexes[factor].IndexOf(tuple.AsSpan(offset, set.Arity)); position >= 0; position = indexes[factor].NextDuplicate(position))
        {
            AddPositions(factor + 1, offset + set.Arity, (outer * set.Count) + position);
        }
    }

    private TupleSet ToSet((long Cell, long State)[] places)
    {
        var result = new SetBuilder(context, hierarchies.Length, Math.Min(places.Length, context.Limits.MaxSetSize));
        long previous = -1;
        foreach ((long place, _) in places)
        {
            Span<Member> target = place == previous ? [] : result.AddUnfilled(1);
            long rest = previous = place;
            for (int factor = factors.Length - 1, end = target.Length; end > 0; end -= factors[factor--].Arity)
            {
                (rest, long position) = Math.DivRem(rest, factors[factor].Count);
                TupleSet set = factors[factor];
                for (int member = 0; member < set.Arity; member++)
                {
                    target[end - set.Arity + member] = set.MemberAt(((int)position * set.Arity) + member);
                }
            }
        }

        return result.ToSet();
    }
}
