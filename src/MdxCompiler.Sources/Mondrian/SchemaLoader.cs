using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Sources.PushDown;
using MdxCompiler.Sources.Tables;

namespace MdxCompiler.Sources.Mondrian;

/// <summary>
/// Loads a Mondrian 3 schema in three steps: every cube asks for its columns, each relation is read once, and the cubes
/// are built. Hierarchies with the same name and definition share their members. With push-down, each hierarchy and
/// foreign key has a reader of its own, since only the distinct values of its columns are read from a fact table.
/// </summary>
internal sealed class SchemaLoader
{
    private readonly SchemaElement schema;
    private readonly LoadContext load;
    private readonly Dictionary<(string Relation, string Purpose), RelationReader> relations = [];
    private readonly Dictionary<string, RemoteTable> remoteTables = [];
    private readonly Dictionary<HierarchyKey, (HierarchyLoader Loader, SchemaElement Element)> hierarchies = [];
    private readonly HashSet<SchemaElement> definedDimensions = [];

    private SchemaLoader(SchemaElement schema, LoadContext load)
    {
        this.schema = schema;
        this.load = load;
        SharedSets = Formulas.SetsOf(schema);
        Parameters = Formulas.ParametersOf(schema);
    }

    public ImmutableArray<ParameterDefinition> Parameters { get; }

    public ImmutableArray<SetDefinition> SharedSets { get; }

    public string? MeasuresCaption => schema["measuresCaption"];

    public ITableSource Tables => load.Tables;

    public LoadMonitor Monitor => load.Monitor;

    public static IReadOnlyList<Cube> Load(LoadContext load)
    {
        var schema = new SchemaElement(SchemaDocument.Read(load), load);
        if (schema.Child("PhysicalSchema") is not null
            || schema.Children("Cube").Any(cube => cube.Child("MeasureGroups", "Dimensions") is not null))
        {
            throw schema.Place.Error(Problems.Mondrian4());
        }

        if (schema.Tag != "Schema" || schema.Child("Cube") is null)
        {
            throw schema.Error("This is not a Mondrian 3 schema, which has a <Schema> of <Cube> elements.");
        }

        schema.Accept("name", "metamodelVersion", "measuresCaption");
        IReadOnlyList<Cube> cubes = new SchemaLoader(schema, load).LoadCubes();
        schema.WarnOfTheRest();
        return cubes;
    }

    public SchemaElement SharedDimension(string name, SchemaElement user) =>
        schema.Children("Dimension").FirstOrDefault(dimension => dimension.Name == name)
            ?? throw user.Error(
                "There is no shared dimension "
                + $"'{name}'.{Spelling.Hint(name, schema.Children("Dimension").Select(dimension => dimension.Name))}");

    /// <summary>The reader of the relation under an element; null where there is none.</summary>
    public RelationReader? RowsOf(SchemaElement owner) =>
        Relations.Under(owner) is { } relation ? ReaderOf(relation, purpose: "") : null;

    /// <summary>The reader of a relation for one hierarchy or foreign key.</summary>
    public RelationReader ReaderOf(Relation relation, string purpose)
    {
        var reader = new RelationReader(relation, this);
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

        return new RemoteCubeFacts(table, load.Monitor);
    }

    /// <summary>Null unless the relation is facts that stay in their database.</summary>
    public RemoteTable? RemoteTableOf(RelationReader rows) => remoteTables.GetValueOrDefault(rows.Identity);

    /// <summary>
    /// Asks for the hierarchies of a dimension, under the name that a cube gives it. One without a table lies on the
    /// facts.
    /// </summary>
    public HierarchyLoader[] HierarchiesOf(SchemaElement dimension, SchemaElement usage, RelationReader? facts)
    {
        string name = usage["name"] ?? dimension.Name;
        return dimension.Children("Hierarchy") is { Count: > 0 } elements
            ? [.. elements.Select(hierarchy => HierarchyOf(hierarchy, name, dimension.Name, facts))]
            : throw dimension.Error("<Dimension> needs a <Hierarchy>.");
    }

    /// <summary>The dimension as a cube uses it, once the relations have been read.</summary>
    public DimensionDefinition Define(SchemaElement dimension, SchemaElement usage, HierarchyLoader[] loaders)
    {
        bool isTime = dimension.OneOf("type", "StandardDimension", "TimeDimension") is { } type
            ? type == "TimeDimension"
            : Array.Exists(loaders, loader => loader.StartsWithTime);
        ImmutableArray<HierarchyDefinition> defined = [.. loaders.Select(loader => loader.Define())];
        definedDimensions.Add(dimension);
        return new DimensionDefinition(usage["name"] ?? dimension.Name, isTime, defined)
        {
            Caption = usage["caption"] ?? dimension["caption"],
            Metadata = usage.Metadata.Over(dimension.Metadata),
            SchemaName = schema["name"],
        };
    }

    private Cube[] LoadCubes()
    {
        var omissions = new Omissions();
        SchemaElement[] elements = [.. schema.Children("Cube", "VirtualCube").Where(IsEnabled)];
        CubeLoader[] real = Request("Cube", cube => new CubeLoader(cube, this));
        VirtualCubeLoader[] combined = Request("VirtualCube", cube => new VirtualCubeLoader(cube, this));
        LoadedCube[] cubes = [.. real.Select(cube => omissions.Try(cube.Element, cube.Build)).OfType<LoadedCube>()];
        if (cubes.Length == 0)
        {
            omissions.ThrowIfAny();
        }

        Cube[] virtualCubes =
            [.. combined.Select(cube => omissions.Try(cube.Element, () => cube.Build(cubes))).OfType<Cube>()];
        omissions.Warn(cube => $"Cube '{cube["name"]}'");

        // A shared dimension that no cube uses can change no answer.
        foreach (SchemaElement unused in schema.Children("Dimension").Except(definedDimensions))
        {
            unused.AcceptAll();
        }

        return [.. cubes.Select(cube => cube.Cube), .. virtualCubes];

        T[] Request<T>(string tag, Func<SchemaElement, T> create)
            where T : class =>
        [
            .. elements.Where(cube => cube.Tag == tag)
                .Select(cube => omissions.Try(cube, () => create(Unique(cube))))
                .OfType<T>(),
        ];

        SchemaElement Unique(SchemaElement cube) =>
            elements.First(other => cube.Name.Equals(other["name"], StringComparison.OrdinalIgnoreCase)) == cube
                ? cube
                : throw cube.Error($"The schema has more than one cube named '{cube.Name}'.");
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

    private HierarchyLoader HierarchyOf(
        SchemaElement hierarchy, string dimension, string sourceDimension, RelationReader? facts)
    {
        Relation relation =
            Relations.Under(hierarchy) ?? facts?.Relation ?? throw hierarchy.Error("A shared hierarchy needs a table.");
        RelationReader rows = ReaderOf(relation, hierarchy.Signature);
        var key = new HierarchyKey(rows, dimension, hierarchy.Signature);
        if (!hierarchies.TryGetValue(key, out (HierarchyLoader Loader, SchemaElement Element) known))
        {
            hierarchies[key] = known = (new HierarchyLoader(hierarchy, dimension, sourceDimension, rows), hierarchy);
        }
        else if (known.Element != hierarchy && !hierarchies.Values.Any(other => other.Element == hierarchy))
        {
            hierarchy.AcceptAll();
        }

        return known.Loader;
    }

    private readonly record struct HierarchyKey(RelationReader Rows, string Dimension, string Signature);
}
