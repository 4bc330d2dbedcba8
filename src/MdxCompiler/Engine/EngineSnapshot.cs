using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Storage;

namespace MdxCompiler.Engine;

/// <summary>
/// The cubes at one moment, with the caches that hold for just those. A query sees one snapshot from start to end.
/// </summary>
internal sealed class EngineSnapshot
{
    private readonly Dictionary<string, CubeScope> scopes = new(StringComparer.OrdinalIgnoreCase);

    /// <param name="cubes">The cubes.</param>
    /// <param name="limits">The sizes of the caches.</param>
    /// <param name="previous">
    /// The snapshot that this one replaces; its cuboids are kept if only definitions have changed.
    /// </param>
    public EngineSnapshot(IEnumerable<Cube> cubes, MdxLimits limits, EngineSnapshot? previous = null)
    {
        Cubes = [.. cubes];
        foreach (Cube cube in Cubes)
        {
            if (!scopes.TryAdd(
                cube.Name,
                previous?.FindCube(cube.Name) is { } known && known.Cube == cube ? known : new CubeScope(cube, limits)))
            {
                throw new MdxException(Problems.InvalidModel($"There is more than one cube named '{cube.Name}'."));
            }
        }

        bool hasSameData =
            previous?.Cubes.Select(cube => cube.Facts).SequenceEqual(Cubes.Select(cube => cube.Facts)) == true;
        Cuboids = hasSameData
            ? previous!.Cuboids
            : new CuboidCache(limits.MaxCuboidCacheBytes, Telemetry.CacheListener("cuboids"));
        Plans = new PlanCache(limits.MaxCachedPlans);
    }

    public ImmutableArray<Cube> Cubes { get; }

    public CuboidCache Cuboids { get; }

    public PlanCache Plans { get; }

    public CubeScope? FindCube(string name) => scopes.GetValueOrDefault(name);

    public CubeScope GetCube(string name) => FindCube(name) ?? throw new MdxException(CubeNotFound(name));

    public Problem CubeNotFound(string name) =>
        Problems.CubeNotFound(name, Spelling.Hint(name, scopes.Keys, MdxName.Quote));
}
