using MdxCompiler.Model;
using MdxCompiler.Storage;

namespace MdxCompiler.Sources.Mondrian;

/// <summary>Puts a <c>VirtualCube</c> together from loaded cubes. Each measure keeps its own facts, linked to the dimensions that it has.</summary>
internal static class VirtualCubeLoader
{
    public static Cube Load(SchemaElement cube, SchemaLoader schema, LoadedCube[] cubes)
    {
        cube.Accept("enabled", "visible", "caption");
        List<(StoredMeasure, ICuboidSource)> stored = [];
        List<MemberDefinition> calculated = [];
        foreach (SchemaElement reference in cube.Children("VirtualCubeMeasure"))
        {
            LoadedCube source = Find(reference, reference.Required("cubeName"));
            bool isVisible = reference.Flag("visible", true);
            if (source.Measures.FirstOrDefault(measure => IsNamed(reference, measure.Measure.Name)) is ({ } measure, var facts))
            {
                stored.Add((measure with { IsVisible = isVisible, Ordinal = null }, facts));
                continue;
            }

            MemberDefinition member = source.Cube.MemberDefinitions.FirstOrDefault(member => IsNamed(reference, member.Name))
                ?? throw reference.Error($"Cube '{source.Cube.Name}' has no measure {reference.Name}.");
            calculated.Add(member with { IsVisible = isVisible });
        }

        return new Cube(cube.Name, [.. cube.Children("VirtualCubeDimension").Select(Dimension)], stored, cube["defaultMeasure"])
            .WithDefinitions([.. calculated, .. Formulas.MembersOf(cube)], [.. schema.SharedSets, .. Formulas.SetsOf(cube)]);

        LoadedCube Find(SchemaElement user, string name) => Array.Find(cubes, loaded => loaded.Cube.Name == name) ?? throw user.Error($"There is no cube '{name}'.");

        DimensionDefinition Dimension(SchemaElement reference)
        {
            if (reference["cubeName"] is { } name)
            {
                return Find(reference, name).Dimensions.FirstOrDefault(dimension => dimension.Name == reference.Name) ?? throw reference.Error($"Cube '{name}' has no dimension '{reference.Name}'.");
            }

            SchemaElement shared = schema.SharedDimension(reference.Name, reference);
            return SchemaLoader.Define(shared, shared.Children("Hierarchy").Select(hierarchy => schema.LoadHierarchy(hierarchy, shared) ?? throw hierarchy.Error("A shared hierarchy needs a table.")));
        }
    }

    private static bool IsNamed(SchemaElement reference, string measure) =>
        reference.Name.Equals($"{MemberDefinition.MeasuresParent}.{MdxName.Quote(measure)}", StringComparison.OrdinalIgnoreCase);
}
