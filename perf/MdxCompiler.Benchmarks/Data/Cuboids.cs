using MdxCompiler.Storage;

namespace MdxCompiler.Benchmarks.Data;

internal static class Cuboids
{
    /// <summary>Scans the facts for one cuboid, past every cache.</summary>
    public static Cuboid Scan(Cube cube, string measure, params string[] levels)
    {
        CuboidKey key = KeyOf(cube, measure, levels);
        return key.Source.Build(key, new QueryBudget(new MdxLimits(), CancellationToken.None));
    }

    public static CuboidKey KeyOf(Cube cube, string measure, params string[] levels)
    {
        var key = new CuboidKey { Source = cube.Facts.SourceOf(cube.Schema.Measures.MembersNamed(measure).First()) };
        key.Grains.AddRange(
            levels.Select(name =>
                cube.Schema.Hierarchies.SelectMany(hierarchy => hierarchy.Levels).First(level => level.Name == name))
                .Select(level => new Grain(level.Hierarchy, level.FirstTier)));
        return key;
    }
}
