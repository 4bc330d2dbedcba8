using MdxCompiler.Model;
using MdxCompiler.Storage;

namespace MdxCompiler.Runtime;

/// <summary>
/// Finds the tuples of a cross product that have facts by walking the occupied cells of cuboids, so the cost follows
/// the facts and not the product. The answer may hold tuples without a value, but never lacks one that has a value.
/// </summary>
internal sealed class Occupancy
{
    // Each combination of tiers is a cuboid of its own.
    private const int MaxCombinations = 256;

    // In units of one entry passed over: finding a row, and evaluating a tuple without looking.
    private const int RowCost = 16;
    private const int TupleCost = 8;

    private readonly EvaluationContext context;
    private readonly FactorIndex[] factors;
    private readonly int[] hierarchies;
    private readonly Member[] tuple;
    private readonly ProductSubset found;
    private readonly double mostFound;
    private readonly RankingBar? bar;
    private double allowance;

    private Occupancy(EvaluationContext context, TupleSet[] sets, double mostFound, RankingBar? bar)
    {
        this.bar = bar;
        this.context = context;
        this.mostFound = mostFound;
        found = new ProductSubset(context, sets);
        hierarchies = [.. sets.SelectMany(set => set[0].ToArray()).Select(member => member.Hierarchy)];
        factors = [.. sets.Select((set, factor) =>
            new FactorIndex(context, set, sets.Take(factor).Sum(before => before.Arity)))];
        tuple = new Member[hierarchies.Length];
    }

    /// <summary>
    /// The tuples of a cross product that may have a value for one of the measures in the current context.
    /// </summary>
    /// <param name="context">The running query.</param>
    /// <param name="factors">The sets whose cross product it is; none is empty.</param>
    /// <param name="measures">The measures.</param>
    /// <param name="ignored">Hierarchies in which any member will do.</param>
    /// <param name="most">The number of tuples beyond which it is not worth going on.</param>
    /// <param name="bar">For a single stored measure, where only its greatest values are wanted.</param>
    /// <returns>Null where that cannot be told cheaply.</returns>
    public static ProductSubset? Of(
        EvaluationContext context,
        TupleSet[] factors,
        IEnumerable<Member> measures,
        HierarchySet ignored,
        double most = double.PositiveInfinity,
        RankingBar? bar = null)
    {
        Member[]?[] supports =
            [.. measures.Select(measure => measure.IsCalculated ? context.FormulaOf(measure)?.Support : [measure])];
        if (!ProductSubset.CanNumber(factors) || supports.Contains(null))
        {
            return null;
        }

        Checkpoint start = context.Save();
        var occupancy = new Occupancy(context, factors, most, bar);
        bool isKnown = occupancy.Find(
            [.. supports.SelectMany(support => support!).DistinctBy(context.Program.Facts.FootprintOf)], ignored);
        context.Restore(start);
        return isKnown ? occupancy.found : null;
    }

    private bool Find(Member[] measures, HierarchySet ignored)
    {
        List<int>?[] samples = [.. factors.Select(factor => factor.SampleTiers(MaxCombinations))];
        if (samples.Aggregate(1.0, (count, sample) =>
            count * (sample?.Count ?? double.PositiveInfinity)) > MaxCombinations
            || hierarchies.Distinct().Count() < hierarchies.Length)
        {
            return false;
        }

        allowance = factors.Aggregate((double)TupleCost * measures.Length, (cost, factor) => cost * factor.Set.Count);
        var view = new CuboidView(hierarchies.Length);
        int combinations = samples.Aggregate(1, (count, sample) => count * sample!.Count);
        for (int combination = 0; combination < combinations; combination++)
        {
            for (int factor = 0, rest = combination; factor < factors.Length; rest /= samples[factor++]!.Count)
            {
                context.SetCurrent(factors[factor].Set[samples[factor]![rest % samples[factor]!.Count]]);
            }

            foreach (Member measure in measures)
            {
                Member shown = context.Current[0];
                context.Current[0] = measure;
                bool isLocated = context.Locator.TryLocate(hierarchies, ignored, view) && SpansWholeTiers(view);
                context.Current[0] = shown;
                if (!isLocated || !Walk(view))
                {
                    return false;
                }
            }
        }

        return true;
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

    // Goes row by row along the innermost edge, and in each row only over the stretch that the set has members in.
    private bool Walk(CuboidView view)
    {
        Cuboid cuboid = view.Cuboid;
        Edge[] edges = view.Edges;
        int inner = Math.Max(0, Array.FindIndex(edges, edge => edge.Stride == 1 && edge.Count > 1));
        int innerFactor = Array.FindLastIndex(factors, factor => factor.Offset <= inner);
        int length = edges[inner].Count;
        (Member least, Member greatest) = factors[innerFactor].BoundsAt(inner);
        (long from, long to) = length == 1
            ? (0, 1)
            : (Math.Max(0, least.Id - edges[inner].FirstId), Math.Min(length, greatest.Id + 1L - edges[inner].FirstId));
        int end = cuboid.FirstEntryAtOrAfter(view.Origin + edges.Max(edge => Math.Max(1, edge.Count * edge.Stride)));
        for (long row = view.Origin; cuboid.FirstEntryAtOrAfter(row + from) is var first && first < end;)
        {
            if (allowance < 0 || found.Count > mostFound)
            {
                return false;
            }

            context.Spend(4);
            allowance -= RowCost;
            long rowsAhead = (cuboid.CellAt(first) - row) / length;
            if (rowsAhead == 0)
            {
                Decode(edges, row - view.Origin);
                AddRow(
                    new Row(
                        cuboid, row - tuple[inner].Id, first, cuboid.FirstEntryAtOrAfter(row + to), inner, innerFactor),
                    0,
                    0);
            }

            row += Math.Max(1, rowsAhead) * length;
        }

        return true;
    }

    private void Decode(Edge[] edges, long cell)
    {
        for (int position = 0; position < edges.Length; position++)
        {
            Edge edge = edges[position];
            tuple[position] = edge.Stride == 0
                ? context.Current[hierarchies[position]]
                : new Member(edge.FirstId + (int)(cell / edge.Stride % edge.Count));
        }
    }

    // Adds the row's entries once for each way in which the other factors hold its members.
    private void AddRow(in Row row, int factor, long place)
    {
        factor += factor == row.Factor ? 1 : 0;
        if (factor == factors.Length)
        {
            AddEntries(row, place);
            return;
        }

        for (int position = factors[factor].IndexOf(tuple); position >= 0; position =
            factors[factor].NextDuplicate(position))
        {
            AddRow(row, factor + 1, place | found.PlaceOf(factor, position));
        }
    }

    private void AddEntries(in Row row, long place)
    {
        double[] values = row.Cuboid.Values;
        FactorIndex factor = factors[row.Factor];
        context.Spend(1 + ((row.End - row.First) / 8));
        allowance -= row.End - row.First;
        for (int entry = row.First; entry < row.End; entry++)
        {
            entry = bar?.NextContender(values, entry, row.End) ?? entry;
            if (entry == row.End || new Number(values[entry]).IsEmpty)
            {
                continue;
            }

            context.Spend(1);
            tuple[row.Position] = new Member((int)(row.Cuboid.CellAt(entry) - row.CellOfIdZero));
            for (int position = factor.IndexOf(tuple); position >= 0; position = factor.NextDuplicate(position))
            {
                found.Add(place | found.PlaceOf(row.Factor, position));
                bar?.Add(values[entry]);
            }
        }
    }

    /// <summary>
    /// The entries from First up to End, which differ only in the member at one position of the tuple, in one factor.
    /// </summary>
    private readonly record struct Row(Cuboid Cuboid, long CellOfIdZero, int First, int End, int Position, int Factor);
}
