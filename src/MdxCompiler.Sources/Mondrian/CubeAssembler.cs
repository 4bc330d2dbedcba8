using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Storage;

namespace MdxCompiler.Sources.Mondrian;

/// <summary>The last step for a cube or a virtual cube: adds its formulas, and finds those defaults that are calculated.</summary>
internal static class CubeAssembler
{
    public static Cube Assemble(
        SchemaElement cube,
        IReadOnlyList<LoadedDimension> dimensions,
        IReadOnlyList<(StoredMeasure Measure, ICuboidSource Source)> stored,
        ImmutableArray<MemberDefinition> calculated,
        SchemaLoader schema)
    {
        List<MemberDefinition> members = [.. calculated];
        string? defaultMeasure = cube["defaultMeasure"] is { Length: > 0 } name ? HierarchyLoader.PathOf(name)[^1] : null;
        if (defaultMeasure is not null && !stored.Any(measure => Is(measure.Measure.Name, defaultMeasure)) && !MakeDefault("Measures", defaultMeasure))
        {
            cube.Warn(Problems.NotHonoured($"The defaultMeasure '{defaultMeasure}'", "the cube has no such measure, so its first is the default."));
        }

        foreach (HierarchyLoader hierarchy in dimensions.SelectMany(dimension => dimension.Hierarchies))
        {
            if (hierarchy.CalculatedDefault is { } member && !MakeDefault(hierarchy.FullName, member))
            {
                throw hierarchy.Place.Error($"The default member '{member}' does not exist in cube '{cube.Name}'.");
            }
        }

        ImmutableArray<SetDefinition> own = Formulas.SetsOf(cube);
        Cube data = cube.Place.Blame(() => new Cube(cube.Name, dimensions.Select(dimension => dimension.Definition), stored, defaultMeasure)
        {
            ParameterDefinitions = schema.Parameters,
        });
        return data.WithDefinitions([.. members], [.. schema.SharedSets.Where(shared => !own.Any(set => Is(set.Name, shared.Name))), .. own]);

        bool MakeDefault(string hierarchy, string member)
        {
            int index = members.FindIndex(other => Is(other.Name, member) && IsIn(hierarchy, HierarchyLoader.PathOf(other.Parent)));
            if (index >= 0)
            {
                members[index] = members[index] with { IsDefault = true };
            }

            return index >= 0;
        }
    }

    private static bool IsIn(string hierarchy, string[] parent) => Is(parent[0], hierarchy) || (parent.Length > 1 && Is($"{parent[0]}.{parent[1]}", hierarchy));

    private static bool Is(string left, string right) => left.Equals(right, StringComparison.OrdinalIgnoreCase);
}
