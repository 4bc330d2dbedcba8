using MdxCompiler.Model;
using MdxCompiler.Storage;

namespace MdxCompiler.Runtime;

/// <summary>
/// Finds the cuboid that holds the current cell, and the view of it that serves the cell's neighbours too.
/// </summary>
internal sealed class CuboidLocator(EvaluationContext context) : IRunState
{
    // How many Aggregate members of a query get a scan each, and how many facts those scans may come to.
    private const int MaxAggregates = 32;
    private const long MaxRowsForAggregates = 50_000_000;

    private readonly CuboidKey probe = new();

    // The probe's filters that are not the slicer's, and so may be others for the next cell.
    private readonly List<Selection> movingFilters = [];
    private RemoteCuboids? remote;

    public LocalCuboids Local { get; } = new(context);

    /// <summary>The key of the last cuboid that a view was aimed at; good until the next is.</summary>
    public CuboidKey LastKey => probe;

    /// <summary>Aims a view at the current cell. Fails where a calculated member has to be evaluated first.</summary>
    /// <param name="varying">The hierarchies of the view's edges.</param>
    /// <param name="ignored">Hierarchies to total over, whatever their current member.</param>
    /// <param name="view">The view to aim.</param>
    /// <param name="innermost">A hierarchy whose members' cells must lie side by side.</param>
    public bool TryLocate(int[] varying, HierarchySet ignored, CuboidView view, int? innermost = null)
    {
        Member[] current = context.Current;
        if (current[0].IsCalculated)
        {
            return false;
        }

        bool hasCalculated = false;
        for (int ordinal = 1; ordinal < current.Length; ordinal++)
        {
            if (current[ordinal].IsCalculated && !ignored.Contains(ordinal))
            {
                hasCalculated = true;
                if (FilterOf(current[ordinal], varying.Contains(ordinal)) is null)
                {
                    return false;
                }
            }
        }

        for (int position = 0; position < varying.Length; position++)
        {
            view.Edges[position] = Edge.Only(current[varying[position]]);
        }

        probe.Source = context.Program.Facts.SourceOf(current[0]);
        probe.Grains.Clear();
        probe.Filters.Clear();
        movingFilters.Clear();
        bool hasFacts = (!hasCalculated || AddFilters(ignored)) && AddGrains(varying, ignored, innermost);
        view.Cuboid = hasFacts ? Fetch() : Cuboid.Empty;
        view.Origin = 0;
        if (hasFacts)
        {
            Aim(view, varying);
        }

        return true;
    }

    public void Reset() => remote = null;

    // A filter costs a scan of its own, so sums over very many members add up cells of a shared cuboid instead.
    private Selection? FilterOf(Member member, bool varies)
    {
        Selection? selection = context.SelectionOf(member);
        bool isWorthAScan = !varies || context.SlicerContext[member.Hierarchy] == member || IsOneOfFew(member);
        return selection is { IsStored: true }
            && (!context.Schema.MeasureOf(context.Current[0]).RollsUp || (selection.IsDisjoint && isWorthAScan))
            ? selection
            : null;
    }

    private bool IsOneOfFew(Member aggregate) =>
        context.FormulaOf(aggregate) is { HasFixedParts: true }
        && context.Program.Facts.SourceOf(context.Current[0]) is ScanSource source
        && context.Aggregates.Count <= Math.Clamp(
            MaxRowsForAggregates / (source.Facts.RowCount + 1L), 2, MaxAggregates);

    private bool AddFilters(HierarchySet ignored)
    {
        HierarchySet linked = context.Program.Facts.LinkedTo(context.Current[0]);
        foreach (Member member in context.Current)
        {
            if (!member.IsCalculated || ignored.Contains(member.Hierarchy))
            {
                continue;
            }

            Selection? filter = Selections.Restrict(
                context,
                Selections.StillCurrent(context, FilterOf(member, varies: false)!, member),
                linked,
                out bool isEmpty);
            if (isEmpty)
            {
                return false;
            }

            if (filter is not null && !probe.Filters.Contains(filter))
            {
                probe.Filters.Add(filter);
                if (context.SlicerContext[member.Hierarchy] != member)
                {
                    movingFilters.Add(filter);
                }
            }
        }

        return true;
    }

    // Fixed hierarchies go outermost and the largest varying one innermost, so that loops walk memory in order.
    private bool AddGrains(int[] varying, HierarchySet ignored, int? innermost)
    {
        Member[] current = context.Current;
        HierarchySet linked = context.Program.Facts.LinkedTo(current[0]);
        double cells = 1;
        for (int ordinal = 1; ordinal < current.Length; ordinal++)
        {
            Member member = current[ordinal];
            Hierarchy hierarchy = context.HierarchyOf(member);
            if (member == hierarchy.AllMember || member.IsCalculated || ignored.Contains(ordinal))
            {
                continue;
            }

            if (!linked.Contains(ordinal))
            {
                if (Selections.IsTotal(hierarchy, member))
                {
                    continue;
                }

                return false;
            }

            var grain = new Grain(hierarchy, hierarchy.Tree.TierOf(member));
            if ((probe.Source!.PrefersFilters && IsFixed(member, varying))
                || cells * grain.Tier.Count >= probe.Source.MaxCells)
            {
                probe.Filters.Add(new Selection(context.Schema, new TupleSet([member])));
                continue;
            }

            cells *= grain.Tier.Count;
            int place = probe.Grains.Count;
            while (place > 0 && Rank(probe.Grains[place - 1]) > Rank(grain))
            {
                place--;
            }

            probe.Grains.Insert(place, grain);
        }

        return true;

        int Rank(Grain grain) => grain.Hierarchy.Ordinal == innermost ? int.MaxValue
            : varying.Contains(grain.Hierarchy.Ordinal) ? grain.Tier.Count
            : 0;
    }

    // A reader of any cell at all calls every hierarchy varying, though most stay where the slicer put them.
    private bool IsFixed(Member member, int[] varying) =>
        !varying.Contains(member.Hierarchy)
        || (varying.Length == context.Current.Length && member == context.SlicerContext[member.Hierarchy]);

    private Cuboid Fetch() => probe.Source is IRemoteSource
        ? (remote ??= new RemoteCuboids(context)).Fetch(probe, movingFilters)
        : Local.Fetch(probe);

    private void Aim(CuboidView view, int[] varying)
    {
        long stride = 1;
        for (int place = probe.Grains.Count - 1; place >= 0; place--)
        {
            int ordinal = probe.Grains[place].Hierarchy.Ordinal;
            Tier tier = probe.Grains[place].Tier;
            if (Array.IndexOf(varying, ordinal) is >= 0 and int position)
            {
                AxisWindow? window = probe.Source is IRemoteSource ? remote!.WindowOn(ordinal) : null;
                (Member first, int count) =
                    window?.RunAround(context.Current[ordinal]) ?? (new Member(ordinal, tier.First), tier.Count);
                view.Edges[position] = new Edge(first.Id, count, stride);
                view.Origin += (first.Index - tier.First) * stride;
            }
            else
            {
                view.Origin += (context.Current[ordinal].Index - tier.First) * stride;
            }

            stride *= tier.Count;
        }
    }
}
