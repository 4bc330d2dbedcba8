using MdxCompiler.Model;
using MdxCompiler.Storage;

namespace MdxCompiler.Runtime;

/// <summary>
/// Which cells a line lists: those occupied by a measure, or those where it, or two together, are not zero.
/// </summary>
/// <param name="Kind">How the measures are combined.</param>
/// <param name="Measure">A stored measure.</param>
/// <param name="Other">The second of a sum or a difference.</param>
/// <param name="Hierarchy">The hierarchy that the line runs along.</param>
internal readonly record struct LineKind(DerivationKind Kind, Member Measure, Member Other, int Hierarchy);

/// <summary>
/// Reads the line of cells that runs through the current one along a loop's hierarchy. Like a
/// <see cref="CellReader"/>, it keeps a view for each combination of tiers that it has met.
/// </summary>
internal sealed class LineReader(EvaluationContext context, LineKind kind)
{
    private const int MaxViews = 64;

    // Each has an edge for every hierarchy. Without rows, a view knows nothing of where the facts are.
    private readonly List<(CuboidView View, FactRows? Rows)> views = [];

    [NeverFails]
    public static Shortlist? Occupied(EvaluationContext context, LoopDomain domain, Member measure) =>
        Read(context, domain, DerivationKind.Occupied, measure, default);

    [NeverFails]
    public static Shortlist? NonZero(EvaluationContext context, LoopDomain domain, Member measure) =>
        Read(context, domain, DerivationKind.NonZero, measure, default);

    /// <summary>A sum or a difference, such as issues that entered a status less those that left it.</summary>
    [NeverFails]
    public static Shortlist? Net(
        EvaluationContext context, LoopDomain domain, DerivationKind kind, Member left, Member right)
    {
        CubeFacts facts = context.Program.Facts;
        bool haveSameShape = facts.LinkedTo(left) == facts.LinkedTo(right)
            && context.Schema.MeasureOf(left).RollsUp
            && context.Schema.MeasureOf(right).RollsUp
            && facts.SourceOf(right) is not IRemoteSource;
        return haveSameShape ? Read(context, domain, kind, left, right)
            : kind == DerivationKind.Sum
                ? SparseLine.Add(context, NonZero(context, domain, left), NonZero(context, domain, right))
                : SparseLine.Subtract(context, NonZero(context, domain, left), NonZero(context, domain, right));
    }

    private static Shortlist? Read(
        EvaluationContext context, LoopDomain domain, DerivationKind how, Member measure, Member other)
    {
        if (measure.IsCalculated || measure.IsNull || domain.Length == 0)
        {
            return null;
        }

        Member[] current = context.Current;
        int hierarchy = domain.First.Hierarchy;
        Member outerMeasure = current[0];
        Member outerMember = current[hierarchy];
        current[0] = measure;
        current[hierarchy] = domain.First;
        Shortlist? line = context.Shortlists.ReaderOf(new LineKind(how, measure, other, hierarchy)).Read(domain);
        current[0] = outerMeasure;
        current[hierarchy] = outerMember;
        return line;
    }

    private Shortlist? Read(LoopDomain domain)
    {
        context.Spend(4);
        foreach ((CuboidView view, FactRows? rows) in views)
        {
            if (view.Find(context.Current) is >= 0 and long cell)
            {
                return LineAt(view, rows, cell, domain);
            }
        }

        if (Array.Exists(context.Current, member => member.IsNull))
        {
            return Shortlist.Nobody;
        }

        context.Aggregates.Resolve(context.Current);
        if (!TryAddView())
        {
            return null;
        }

        return LineAt(views[^1].View, views[^1].Rows, views[^1].View.Find(context.Current), domain);
    }

    private static Shortlist? LineAt(CuboidView view, FactRows? rows, long cell, LoopDomain domain) =>
        rows is not null ? SparseLine.Of(rows.Cuboid, cell, domain, rows)
        : view.Cuboid == Cuboid.Empty ? Shortlist.Nobody
        : null;

    private bool TryAddView()
    {
        Member[] current = context.Current;
        CubeFacts facts = context.Program.Facts;
        if (facts.SourceOf(kind.Measure) is IRemoteSource || !facts.LinkedTo(kind.Measure).Contains(kind.Hierarchy))
        {
            return false;
        }

        // With the same hierarchies varying as the loop's own read has, this is mostly the cuboid that it needs too.
        int[] varying = [.. Enumerable.Range(1, current.Length - 1)
            .Where(ordinal => ordinal == kind.Hierarchy || current[ordinal] != context.SlicerContext[ordinal])];
        var located = new CuboidView(varying.Length);
        if (!context.Locator.TryLocate(varying, HierarchySet.None, located, innermost: kind.Hierarchy))
        {
            return false;
        }

        var view = new CuboidView(current.Length) { Cuboid = located.Cuboid, Origin = located.Origin };
        for (int ordinal = 0; ordinal < current.Length; ordinal++)
        {
            int position = Array.IndexOf(varying, ordinal);
            view.Edges[ordinal] = position < 0 ? Edge.Only(current[ordinal]) : located.Edges[position];
        }

        if (views.Count == MaxViews)
        {
            views.Clear();
        }

        bool hasRows = view.Cuboid != Cuboid.Empty && view.Edges[kind.Hierarchy].Stride == 1;
        views.Add((view, hasRows ? RowsOf(context.Locator.LastKey.Clone(), view.Cuboid) : null));
        return true;
    }

    private FactRows? RowsOf(CuboidKey key, Cuboid cuboid)
    {
        if (kind.Kind == DerivationKind.Occupied && cuboid.Cells is not null)
        {
            return new FactRows(context, key, cuboid);
        }

        ICuboidSource? other = kind.Other.IsNull ? null : context.Program.Facts.SourceOf(kind.Other);
        Cuboid? otherCuboid = other is null ? null : context.Locator.Local.Fetch(key.For(other));
        CuboidKey derivedKey = key.For(new Derivation(kind.Kind, key.Source!, other));
        QueryBudget budget = context.Settings.Budget;
        Cuboid derived = context.Settings.Cuboids.GetOrAdd(derivedKey, Derive, budget);
        return derived == Cuboid.Empty
            ? null
            : new FactRows(context, derivedKey, derived) { WereDense = kind.Kind == DerivationKind.Occupied };

        Cuboid Derive() => kind.Kind == DerivationKind.Occupied
            ? DerivedCuboids.Occupied(cuboid, budget)
            : DerivedCuboids.Net(cuboid, otherCuboid, kind.Kind == DerivationKind.Difference ? -1 : 1, budget);
    }
}
