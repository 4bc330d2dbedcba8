using MdxCompiler.Storage;

namespace MdxCompiler.Runtime;

/// <summary>
/// Gets one run's cuboids from the cache, or else from a finer one there, or else from facts in memory. A scan also
/// serves the other measures that the query is likely to read at the same grains.
/// </summary>
internal sealed class LocalCuboids(EvaluationContext context)
{
    /// <param name="probe">The cuboid's key, which the caller goes on to change.</param>
    public Cuboid Fetch(CuboidKey probe) =>
        context.Settings.Cuboids.TryGet(probe, out Cuboid? cached) ? cached : Build(probe.Clone());

    private Cuboid Build(CuboidKey key)
    {
        CuboidCache cache = context.Settings.Cuboids;
        QueryBudget budget = context.Settings.Budget;
        if (key.Source is not ScanSource source)
        {
            return cache.GetOrAdd(key, () => key.Source!.Build(key, budget), budget);
        }

        if (!context.Settings.SparesScans)
        {
            return cache.GetOrScan(key, [], budget);
        }

        return cache.FindFiner(key) is { } finer
            ? cache.GetOrRollUp(key, finer, budget)
            : cache.GetOrScan(key, ScanCompanions.Of(context, source, key), budget);
    }
}
