using MdxCompiler.Model;
using MdxCompiler.Storage;

namespace MdxCompiler.Runtime;

/// <summary>
/// Gets one run's cuboids from a database, in a number of requests that follows the shape of the query and not the
/// number of its cells. The run holds on to what it has fetched, so a cache that is too small costs no second request.
/// </summary>
internal sealed class RemoteCuboids(EvaluationContext context)
{
    // A smaller cuboid is fetched whole, whatever the axes show.
    private const int MinCellsToNarrow = 1024;

    // A query that aggregates this few sets asks for each; more suggest a set for every cell.
    private const int MaxSetsAskedSingly = 2;

    private readonly Dictionary<CuboidKey, Cuboid> held = [];
    private readonly Dictionary<Grain, AxisWindow?> windows = [];
    private readonly Dictionary<int, AxisWindow> windowsInUse = [];
    private readonly Dictionary<CuboidKey, int> setsAsked = [];
    private readonly Dictionary<CuboidKey, Func<CuboidKey, Cuboid>?> extracts = [];

    /// <summary>The window to which the last cuboid is confined in a hierarchy, if any.</summary>
    public AxisWindow? WindowOn(int hierarchy) => windowsInUse.GetValueOrDefault(hierarchy);

    /// <param name="probe">The cuboid that holds the current cell. Filters for windows may be added to it.</param>
    /// <param name="moving">Those of its filters that may be others for the next cell.</param>
    public Cuboid Fetch(CuboidKey probe, List<Selection> moving)
    {
        windowsInUse.Clear();
        if (Find(probe) is { } whole)
        {
            return whole;
        }

        if (Narrow(probe) && Find(probe) is { } narrowed)
        {
            return narrowed;
        }

        CuboidKey key = probe.Clone();
        return moving.Count > 0 && ExtractFor(key, moving) is { } extract
            ? context.Settings.Cuboids.GetOrAdd(
                key, () => extract(new CuboidKey { Grains = key.Grains, Filters = moving }), context.Settings.Budget)
            : FetchWithCompanions(key);
    }

    /// <summary>The stored measures among the members of a set.</summary>
    public static IEnumerable<Member> StoredMeasuresIn(TupleSet set) =>
        set.Count > 0 && set[0].ToArray().Any(member => member.IsMeasure)
            ? set.Members.ToArray().Where(member => member is { IsMeasure: true, IsCalculated: false, IsNull: false })
            : [];

    // The lowest tier that a selection names holds all the facts of those above it, except in a parent-child hierarchy.
    private static IEnumerable<Grain> GrainsOf(Selection selection) =>
        selection.Hierarchies.Select((hierarchy, position) => new Grain(
            hierarchy,
            hierarchy.Table.DataMemberOffset > 0
                ? hierarchy.Table.Tiers.Length - 1
                : selection.MembersAt(position).Max(hierarchy.Tree.TierOf)));

    private Cuboid? Find(CuboidKey key) =>
        held.TryGetValue(key, out Cuboid? cuboid) || context.Settings.Cuboids.TryGet(key, out cuboid) ? cuboid : null;

    private bool Narrow(CuboidKey probe)
    {
        if (context.Grid is not { } grid || probe.CellCount < MinCellsToNarrow)
        {
            return false;
        }

        foreach (Grain grain in probe.Grains)
        {
            if (!windows.TryGetValue(grain, out AxisWindow? window))
            {
                windows[grain] = window = AxisWindow.Of(context.Schema, grid.Axes, grain);
            }

            if (window?.Contains(context.Current[grain.Hierarchy.Ordinal]) == true)
            {
                windowsInUse[grain.Hierarchy.Ordinal] = window;
                probe.Filters.Add(window.Filter);
            }
        }

        return windowsInUse.Count > 0;
    }

    private Func<CuboidKey, Cuboid>? ExtractFor(CuboidKey key, List<Selection> moving)
    {
        var finer = new CuboidKey
        {
            Source = key.Source,
            Grains = [.. key.Grains, .. moving.SelectMany(GrainsOf)],
            Filters = [.. key.Filters.Except(moving)]
        };
        if (!extracts.TryGetValue(finer, out Func<CuboidKey, Cuboid>? extract)
            && (setsAsked[finer] = setsAsked.GetValueOrDefault(finer) + 1) > MaxSetsAskedSingly)
        {
            extracts[finer] = extract = ((IRemoteSource)key.Source!).Extract(finer, context.Settings.Budget);
        }

        return extract;
    }

    private Cuboid FetchWithCompanions(CuboidKey key)
    {
        QuerySettings settings = context.Settings;
        var source = (IRemoteSource)key.Source!;
        IRemoteSource[] companions = [.. LikelyMeasures().Where(other =>
            other != source && source.SharesFactsWith(other) && Find(key.For(other)) is null)];
        Cuboid[] fetched = [];
        held[key] = settings.Cuboids.GetOrAdd(
            key, () => (fetched = source.Build(key, [source, .. companions], settings.Budget))[0], settings.Budget);

        // Only now: two threads that each added the other's measure while building their own would wait for one
        // another.
        foreach ((IRemoteSource companion, Cuboid cuboid) in companions.Zip(fetched.Skip(1)))
        {
            held[key.For(companion)] = settings.Cuboids.GetOrAdd(key.For(companion), () => cuboid, settings.Budget);
        }

        context.RequireMemory(fetched.Sum(cuboid => cuboid.Bytes));
        return held[key];
    }

    // A column store pays for each column that it reads, so these are the measures that the query names; all, if it
    // finds them in another way.
    private IEnumerable<IRemoteSource> LikelyMeasures()
    {
        CubeFacts facts = context.Program.Facts;
        HashSet<Member> named =
            [.. context.Program.NamedMeasures, .. (context.Grid?.Axes ?? []).SelectMany(StoredMeasuresIn)];
        bool isForeseen = named.Contains(context.Current[0]) || context.Current[0] == context.SlicerContext[0];
        return (isForeseen ? named.OrderBy(measure => measure.Index).Select(facts.SourceOf) : facts.Sources)
            .OfType<IRemoteSource>()
            .Distinct();
    }
}
