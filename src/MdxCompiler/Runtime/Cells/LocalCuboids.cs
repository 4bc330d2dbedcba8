using MdxCompiler.Storage;

namespace MdxCompiler.Runtime;

/// <summary>Gets one run's cuboids from the cache, or else from facts in memory.</summary>
internal sealed class LocalCuboids(EvaluationContext context)
{
    /// <param name="probe">The cuboid's key, which the caller goes on to change.</param>
    public Cuboid Fetch(CuboidKey probe) =>
        context.Settings.Cuboids.TryGet(probe, out Cuboid? cached) ? cached : Build(probe.Clone(), context.Settings);

    private static Cuboid Build(CuboidKey key, QuerySettings settings) =>
        settings.Cuboids.GetOrAdd(key, () => key.Source!.Build(key, settings.Budget), settings.Budget);
}
