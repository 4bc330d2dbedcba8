using MdxCompiler.Model;

namespace MdxCompiler.Storage;

/// <summary>
/// Builds a cuboid from a finer one of the same measure, by scanning that one's cells as if they were facts. It does so
/// only where the result has the very bits that a scan of the facts gives, so no answer depends on what is cached.
/// </summary>
internal static class RollUp
{
    // How many facts a scan gets through while one cell is made into a fact, for a dense and for a sparse result.
    private const int DenseFactsPerEntry = 16;
    private const int SparseFactsPerEntry = 3;

    // Dividing by the scale and multiplying again errs by less than a half for any integer below this.
    private const double MaxRecoverable = 1L << 50;

    /// <summary>
    /// Whether a measure's cells follow from finer ones. Those of a mean or a distinct count do not, and a sum of
    /// floats would be rounded in another order.
    /// </summary>
    public static bool Suits(ScanSource source) => source.Aggregator switch
    {
        Aggregator.Count or Aggregator.Min or Aggregator.Max => true,
        Aggregator.Sum => source.Column is ExactColumn,
        _ => false,
    };

    /// <summary>Whether rolling a cuboid up can be quicker than some scan of the facts.</summary>
    public static bool MayPay(ScanSource source, Cuboid finer) =>
        finer.Values.LongLength * SparseFactsPerEntry <= source.Facts.RowCount;

    /// <summary>Whether rolling a cuboid up to a key is quicker than scanning the facts for it.</summary>
    public static bool Pays(ScanSource source, Cuboid finer, CuboidKey key) =>
        Cuboid.ShouldBeDense(key.CellCount, source.Facts.FactCount)
            ? finer.Values.LongLength * DenseFactsPerEntry <= source.Facts.RowCount
            : MayPay(source, finer);

    /// <summary>
    /// Whether each fact of the key's cuboid is in a finer cell that lies wholly in one of its cells.
    /// </summary>
    public static bool Covers(FactTable facts, CuboidKey finer, CuboidKey key) =>
        finer.Filters.TrueForAll(key.Filters.Contains)
        && key.Grains.TrueForAll(grain => GrainOf(finer, grain.Hierarchy)?.TierNumber >= grain.TierNumber)
        && key.Filters.TrueForAll(filter => finer.Filters.Contains(filter) || CanTest(finer, filter))
        && finer.Grains.TrueForAll(grain => LosesNoFact(facts, grain, GrainOf(key, grain.Hierarchy)));

    /// <summary>Rolls up a cuboid that covers the key. Gives null if a value is too large to be told exactly.</summary>
    public static Cuboid? Build(CuboidKey finerKey, Cuboid finer, CuboidKey key, QueryBudget budget)
    {
        var source = (ScanSource)key.Source!;
        int[] entries = OccupiedEntries(finer, budget);
        if (ColumnOf(source, finer, entries, budget) is not { } column)
        {
            return null;
        }

        CuboidKey rest = key.Clone();
        rest.Filters.RemoveAll(finerKey.Filters.Contains);
        ImmutableDictionary<string, FactLink> links = ImmutableDictionary<string, FactLink>.Empty;
        for (int position = 0; position < finerKey.Grains.Count; position++)
        {
            Hierarchy hierarchy = finerKey.Grains[position].Hierarchy;
            if (GrainOf(rest, hierarchy) is not null || rest.Filters.Exists(one => one.Hierarchies.Contains(hierarchy)))
            {
                links = links.Add(hierarchy.Name, LinkOf(finerKey, position, finer, entries, budget));
            }
        }

        var cells = new FactTable(entries.Length, links) { FactCount = source.Facts.FactCount };
        Aggregator aggregator = source.Aggregator == Aggregator.Count ? Aggregator.Sum : source.Aggregator;
        return new ScanSource(cells, column, aggregator).Build(rest, budget);
    }

    private static Grain? GrainOf(CuboidKey key, Hierarchy hierarchy)
    {
        foreach (Grain grain in key.Grains)
        {
            if (grain.Hierarchy == hierarchy)
            {
                return grain;
            }
        }

        return null;
    }

    // A cell is wholly inside or outside a filter that names nothing below the cell's own tiers.
    private static bool CanTest(CuboidKey finer, Selection filter)
    {
        for (int position = 0; position < filter.Hierarchies.Length; position++)
        {
            if (GrainOf(finer, filter.Hierarchies[position])?.Tier is not { } tier
                || filter.MembersAt(position).Any(member => member.Index >= tier.First + tier.Count))
            {
                return false;
            }
        }

        return true;
    }

    // A cuboid lacks the facts that have no member, and those of a parent that is above the generation of its tier.
    private static bool LosesNoFact(FactTable facts, Grain finer, Grain? coarser)
    {
        if (finer == coarser)
        {
            return true;
        }

        FactLink link = facts.LinkTo(finer.Hierarchy)!;
        Tier tier = finer.Tier;
        for (long key = link.Keys.Min; key <= link.Keys.Max; key++)
        {
            int member = link.MemberOfKey[key];
            if (link.Members.AncestorIn(tier, member) == 0 && IsWanted(member))
            {
                return false;
            }
        }

        return true;

        bool IsWanted(int member) =>
            coarser is { } grain ? link.Members.AncestorIn(grain.Tier, member) > 0 : member > 0 || !link.IsRequired;
    }

    private static int[] OccupiedEntries(Cuboid cuboid, QueryBudget budget)
    {
        int[] entries = GC.AllocateUninitializedArray<int>(cuboid.Values.Length);
        int count = 0;
        for (int entry = 0; entry < entries.Length; entry++)
        {
            budget.CheckAt(entry);
            entries[count] = entry;
            count += new Number(cuboid.Values[entry]).IsEmpty ? 0 : 1;
        }

        return count == entries.Length ? entries : entries[..count];
    }

    private static FactLink LinkOf(CuboidKey key, int position, Cuboid cuboid, int[] entries, QueryBudget budget)
    {
        Tier tier = key.Grains[position].Tier;
        long stride = key.StrideOf(position);
        int[] places = GC.AllocateUninitializedArray<int>(entries.Length);
        for (int row = 0; row < places.Length; row++)
        {
            budget.CheckAt(row);
            places[row] = (int)(cuboid.CellAt(entries[row]) / stride % tier.Count);
        }

        int[] members = [.. Enumerable.Range(tier.First, tier.Count)];
        return new FactLink(key.Grains[position].Hierarchy.Table, NarrowColumn.Create<int>(places), members);
    }

    private static MeasureColumn? ColumnOf(ScanSource source, Cuboid cuboid, int[] entries, QueryBudget budget)
    {
        long[] codes = GC.AllocateUninitializedArray<long>(entries.Length);
        if (source.Aggregator != Aggregator.Count && source.Column is FloatColumn)
        {
            for (int row = 0; row < codes.Length; row++)
            {
                budget.CheckAt(row);
                codes[row] = FloatColumn.Encode(cuboid.Values[entries[row]]);
            }

            return new FloatColumn(codes, hasEmpties: false);
        }

        double divisor = source.Aggregator == Aggregator.Count ? 1 : ((ExactColumn)source.Column!).Divisor;
        long bias = 0;
        for (int row = 0; row < codes.Length; row++)
        {
            budget.CheckAt(row);
            double scaled = Math.Round(cuboid.Values[entries[row]] * divisor);
            if (Math.Abs(scaled) >= MaxRecoverable)
            {
                return null;
            }

            codes[row] = (long)scaled;
            bias = Math.Min(bias, codes[row] - 1);
        }

        foreach (ref long code in codes.AsSpan())
        {
            code -= bias;
        }

        return new ExactColumn(NarrowColumn.Create<long>(codes), hasEmpties: false, bias, divisor);
    }
}
