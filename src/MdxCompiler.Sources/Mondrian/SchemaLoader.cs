using MdxCompiler.Diagnostics;
using MdxCompiler.Model;

namespace MdxCompiler.Sources.Mondrian;

/// <summary>Loads a Mondrian 3 schema. A shared dimension is read once, and its members are shared by the cubes that use it.</summary>
internal sealed class SchemaLoader(SchemaElement schema, LoadContext load)
{
    private readonly Dictionary<SchemaElement, HierarchyLoader?> hierarchies = [];

    public ImmutableArray<SetDefinition> SharedSets { get; } = Formulas.SetsOf(schema);

    public static IReadOnlyList<Cube> Load(LoadContext load)
    {
        SchemaElement schema = SchemaElement.Load(load);
        if (schema.Tag != "Schema" || schema.Child("PhysicalSchema") is not null)
        {
            throw schema.Error("This is not a Mondrian 3 schema, which has a <Schema> of <Cube> elements.");
        }

        schema.Accept("name", "metamodelVersion");
        var loader = new SchemaLoader(schema, load);
        LoadedCube[] cubes = [.. schema.Children("Cube").Select(cube => new CubeLoader(cube, loader, load).Load())];
        Cube[] all = [.. cubes.Select(cube => cube.Cube), .. schema.Children("VirtualCube").Select(cube => VirtualCubeLoader.Load(cube, loader, cubes))];
        schema.WarnOfTheRest();
        return all;
    }

    public static DimensionDefinition Define(SchemaElement dimension, IEnumerable<HierarchyLoader> hierarchies) =>
        new(dimension.Name, dimension["type"] == "TimeDimension", [.. hierarchies.Select(hierarchy => hierarchy.Define())]) { Caption = dimension["caption"] };

    public SchemaElement SharedDimension(string name, SchemaElement user) => schema.Children("Dimension").FirstOrDefault(dimension => dimension.Name == name)
        ?? throw user.Error($"There is no shared dimension '{name}'.{Spelling.Hint(name, schema.Children("Dimension").Select(dimension => dimension.Name))}");

    /// <summary>Reads a hierarchy from its own tables; null for one that has none, and so lies on the fact table.</summary>
    public HierarchyLoader? LoadHierarchy(SchemaElement hierarchy, SchemaElement dimension)
    {
        if (!hierarchies.TryGetValue(hierarchy, out HierarchyLoader? loader))
        {
            hierarchies[hierarchy] = loader = Relation.Under(hierarchy, load.Tables) is { } relation ? new HierarchyLoader(hierarchy, dimension.Name, new RelationReader(relation, load)) : null;
            loader?.Rows.Read();
        }

        return loader;
    }
}
