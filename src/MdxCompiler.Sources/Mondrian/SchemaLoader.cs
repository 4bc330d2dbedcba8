using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Sources.PushDown;
using MdxCompiler.Sources.Tables;

namespace MdxCompiler.Sources.Mondrian;

/// <summary>
/// Loads a Mondrian 3 schema in three steps: every cube asks for its columns, each relation is read once, and the cubes are built.
/// Hierarchies with the same name and definition share their members. With push-down, each hierarchy and foreign key
/// has a reader of its own, since only the distinct values of its columns are read from a fact table.
/// </summary>
internal sealed class SchemaLoader
{
    private readonly SchemaElement schema;
    private readonly LoadContext load;
    private readonly Dictionary<(string Relation, string Purpose), RelationReader> relations = [];
    private readonly Dictionary<string, RemoteTable> remoteTables = [];
    private readonly Dictionary<(RelationReader Rows, string Dimension, string Signature), (HierarchyLoader Loader, SchemaElement Element)> hierarchies = [];

    private SchemaLoader(SchemaElement schema, LoadContext load) =>
        (this.schema, this.load, SharedSets, Parameters) = (schema, load, Formulas.SetsOf(schema), Formulas.ParametersOf(schema));

    public ImmutableArray<ParameterDefinition> Parameters { get; }

    public ImmutableArray<SetDefinition> SharedSets { get; }

    public static IReadOnlyList<Cube> Load(LoadContext load)
    {
        var schema = new SchemaElement(SchemaDocument.Read(load), load);
        if (schema.Tag != "Schema" || schema.Child("PhysicalSchema") is not null || schema.Child("Cube") is null)
        {
            throw schema.Error("This is not a Mondrian 3 schema, which has a <Schema> of <Cube> elements.");
        }

        schema.Accept("name", "metamodelVersion");
        IReadOnlyList<Cube> cubes = new SchemaLoader(schema, load).LoadCubes(load.Monitor.Cancellation);
        schema.WarnOfTheRest();
        return cubes;
    }

    public SchemaElement SharedDimension(string name, SchemaElement user) => schema.Children("Dimension").FirstOrDefault(dimension => dimension.Name == name)
        ?? throw user.Error($"There is no shared dimension '{name}'.{Spelling.Hint(name, schema.Children("Dimension").Select(dimension => dimension.Name))}");

    /// <summary>The reader of the relation under an element; null where there is none.</summary>
    public RelationReader? RowsOf(SchemaElement owner) => Relations.Under(owner) is { } relation ? ReaderOf(relation, purpose: "") : null;

    /// <summary>The reader of a relation for one hierarchy or foreign key.</summary>
    public RelationReader ReaderOf(Relation relation, string purpose)
    {
        var reader = new RelationReader(relation);
        (string, string) key = (reader.Identity, load.PushDown ? purpose : "");
        return relations.TryAdd(key, reader) ? reader : relations[key];
    }

    public ICubeFacts FactsIn(RelationReader rows)
    {
        if (!load.PushDown)
        {
            return new ImportedCubeFacts(rows);
        }

        if (!remoteTables.TryGetValue(rows.Identity, out RemoteTable? table))
        {
            remoteTables[rows.Identity] = table = new RemoteTable(rows.Relation, load);
        }

        return new RemoteCubeFacts(table, load.Monitor.Cancellation);
    }

    /// <summary>Asks for the hierarchies of a dimension, under the name that a cube gives it. One without a table lies on the facts.</summary>
    public HierarchyLoader[] HierarchiesOf(SchemaElement dimension, string name, RelationReader? facts) =>
        dimension.Children("Hierarchy") is { Count: > 0 } elements ? [.. elements.Select(hierarchy => HierarchyOf(hierarchy, name, facts))]
            : throw dimension.Error("<Dimension> needs a <Hierarchy>.");

    /// <summary>The dimension as a cube uses it, once the relations have been read.</summary>
    public DimensionDefinition Define(SchemaElement dimension, SchemaElement usage, IEnumerable<HierarchyLoader> loaders) =>
        new(usage.Name, dimension.OneOf("type", "StandardDimension", "TimeDimension") == "TimeDimension", [.. loaders.Select(loader => loader.Define())])
        {
            Caption = dimension["caption"] is var shared && usage["caption"] is { } own ? own : shared,
            SchemaName = schema["name"],
        };

    private Cube[] LoadCubes(CancellationToken cancellation)
    {
        SchemaElement[] elements = [.. schema.Children("Cube", "VirtualCube").Where(IsEnabled)];
        if (elements.GroupBy(cube => cube.Name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(same => same.Count() > 1) is { } repeated)
        {
            throw repeated.Last().Error($"The schema has more than one cube named '{repeated.Key}'.");
        }

        CubeLoader[] real = [.. elements.Where(cube => cube.Tag == "Cube").Select(cube => new CubeLoader(cube, this))];
        VirtualCubeLoader[] combined = [.. elements.Where(cube => cube.Tag == "VirtualCube").Select(cube => new VirtualCubeLoader(cube, this))];
        foreach (RelationReader relation in relations.Values)
        {
            cancellation.ThrowIfCancellationRequested();
            if (remoteTables.TryGetValue(relation.Identity, out RemoteTable? facts))
            {
                relation.ReadDistinct(facts, load.Monitor);
            }
            else
            {
                relation.Read(load.Tables);
            }
        }

        LoadedCube[] cubes = [.. real.Select(cube => cube.Build(cancellation))];

        // A shared dimension that no cube uses can change no answer.
        foreach (SchemaElement unused in schema.Children("Dimension").Where(dimension => !dimension.Children("Hierarchy").Any(IsLoaded)))
        {
            unused.AcceptAll();
        }

        return [.. cubes.Select(cube => cube.Cube), .. combined.Select(cube => cube.Build(cubes))];

        bool IsLoaded(SchemaElement hierarchy) => hierarchies.Values.Any(loaded => loaded.Element == hierarchy);
    }

    private static bool IsEnabled(SchemaElement cube)
    {
        if (cube.Flag("enabled", true))
        {
            return true;
        }

        cube.AcceptAll();
        return false;
    }

    private HierarchyLoader HierarchyOf(SchemaElement hierarchy, string dimension, RelationReader? facts)
    {
        Relation relation = Relations.Under(hierarchy) ?? facts?.Relation ?? throw hierarchy.Error("A shared hierarchy needs a table.");
        RelationReader rows = ReaderOf(relation, hierarchy.Signature);
        (RelationReader, string, string) key = (rows, dimension, hierarchy.Signature);
        if (!hierarchies.TryGetValue(key, out (HierarchyLoader Loader, SchemaElement Element) known))
        {
            hierarchies[key] = known = (new HierarchyLoader(hierarchy, dimension, rows), hierarchy);
        }
        else if (known.Element != hierarchy && !hierarchies.Values.Any(other => other.Element == hierarchy))
        {
            hierarchy.AcceptAll();
        }

        return known.Loader;
    }
}
