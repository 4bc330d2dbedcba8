using MdxCompiler.Building;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Sources.Tables;
using MdxCompiler.Storage;

namespace MdxCompiler.Sources.Mondrian;

/// <summary>A dimension as one cube has it.</summary>
internal sealed record LoadedDimension(DimensionDefinition Definition, ImmutableArray<HierarchyLoader> Hierarchies);

/// <summary>A cube of a schema once loaded, in the parts that a virtual cube picks from.</summary>
internal sealed record LoadedCube(
    Cube Cube,
    ImmutableArray<LoadedDimension> Dimensions,
    ImmutableArray<(StoredMeasure Measure, ICuboidSource Source)> Measures);

/// <summary>
/// Asks for the columns of one <c>Cube</c> and, once they have been read, links its facts to each dimension.
/// </summary>
internal sealed class CubeLoader
{
    private readonly SchemaElement cube;
    private readonly SchemaLoader schema;
    private readonly RelationReader facts;
    private readonly ICubeFacts source;
    private readonly Usage[] usages;
    private readonly MeasureLoader[] measures;
    private readonly Omissions omissions = new();

    public CubeLoader(SchemaElement cube, SchemaLoader schema)
    {
        this.cube = cube;
        this.schema = schema;
        cube.Accept("cache");
        facts = schema.RowsOf(cube) ?? throw cube.Error("<Cube> needs a <Table> or a <View>.");
        source = schema.FactsIn(facts);
        usages = [.. cube.Children("Dimension", "DimensionUsage").Select(RequestDimension)];
        measures = [.. cube.Children("Measure").Select(RequestMeasure).OfType<MeasureLoader>()];
    }

    public SchemaElement Element => cube;

    public LoadedCube Build()
    {
        foreach ((Usage usage, HierarchyLoader hierarchy) in usages.SelectMany(usage =>
            usage.Hierarchies.Select(hierarchy => (usage, hierarchy))))
        {
            schema.Monitor.Cancellation.ThrowIfCancellationRequested();
            Link(hierarchy, usage);
        }

        List<LoadedMeasure> loaded =
            [.. measures.Select(measure => omissions.Try(measure.Element, measure.Build)).OfType<LoadedMeasure>()];
        if (loaded.Count == 0)
        {
            omissions.ThrowIfAny();
        }

        if (!cube.Children("Measure").Any(measure => Is(measure["name"], StoredMeasure.FactCountName)))
        {
            MeasureValues rows = source.RequestMeasure(StoredMeasure.FactCount, null, cube).Invoke();
            loaded.Add(new LoadedMeasure(StoredMeasure.FactCount, rows.Source));
        }

        ImmutableArray<(StoredMeasure Measure, ICuboidSource Source)> stored =
            [.. loaded.Select(measure => (measure.Measure, measure.Source))];
        ImmutableArray<LoadedDimension> dimensions =
            [.. usages.Select(usage =>
                new LoadedDimension(
                    schema.Define(usage.Dimension, usage.Element, usage.Hierarchies), [.. usage.Hierarchies]))];
        var assembler = new CubeAssembler(cube, schema, omissions);
        IEnumerable<MemberDefinition> decoders = loaded.Select(measure => measure.Decoder).OfType<MemberDefinition>();
        Cube assembled =
            assembler.Assemble(dimensions, stored, [.. decoders, .. assembler.OwnMembers], loaded[0].Decoder?.Name);
        return new LoadedCube(assembled, dimensions, stored);
    }

    private static bool Is(string? left, string right) => right.Equals(left, StringComparison.OrdinalIgnoreCase);

    private bool IsOnFacts(HierarchyLoader hierarchy) => hierarchy.Rows.Identity == facts.Identity;

    private Usage RequestDimension(SchemaElement usage)
    {
        SchemaElement dimension = usage.Tag == "Dimension"
            ? usage
            : schema.SharedDimension(usage.Required("source"), usage);

        // Hints for Mondrian's caches and aggregate tables. A shared dimension's own foreign key means nothing there
        // either.
        usage.Accept("highCardinality", "usagePrefix");
        dimension.Accept("highCardinality", "usagePrefix", "foreignKey");
        HierarchyLoader[] hierarchies = schema.HierarchiesOf(dimension, usage, facts);
        string? level = usage["level"];
        if (level is not null && !hierarchies.Any(hierarchy => hierarchy.HasLevel(level)))
        {
            throw usage.Error($"Dimension '{dimension.Name}' has no level '{level}'.");
        }

        // A dimension on the fact table itself needs no join.
        Term? foreignKey = facts.ColumnOf(usage, "foreignKey");
        if (hierarchies.All(IsOnFacts))
        {
            return new Usage(usage, dimension, hierarchies, level, null);
        }

        foreach (HierarchyLoader joined in hierarchies.Where(hierarchy => !IsOnFacts(hierarchy)))
        {
            joined.RequestPrimaryKey();
        }

        if (foreignKey is null)
        {
            throw usage.Error($"Dimension '{usage["name"] ?? dimension.Name}' needs a foreignKey.");
        }

        RelationReader rows = schema.ReaderOf(facts.Relation, purpose: $"{foreignKey}");
        return new Usage(usage, dimension, hierarchies, level, (rows, rows.Keys(foreignKey, usage)));
    }

    private void Link(HierarchyLoader hierarchy, Usage usage)
    {
        if (IsOnFacts(hierarchy))
        {
            source.Link(hierarchy);
            return;
        }

        (RelationReader rows, ColumnRequest<KeyColumnBuilder> request) = usage.ForeignKey!.Value;
        KeyColumnBuilder column = request.Column;
        CodedColumn foreignKey = column.Build();
        int[] members = hierarchy.MembersOf(column, usage.Level);
        if (foreignKey.HasEmpties || members.AsSpan(1).Contains(0))
        {
            IEnumerable<int> unmatched =
                Enumerable.Range(0, foreignKey.RowCount).Where(row => members[foreignKey.Codes[row]] == 0);
            if (unmatched.Sum(row => (long)(rows.Distinct?.Facts[row] ?? 1)) is > 0 and long count)
            {
                usage.Element.Warn(Problems.UnmatchedFacts(
                    $"{MdxName.Quote(hierarchy.FullName)} in cube '{cube.Name}'",
                    count,
                    Hierarchy.KeyText(foreignKey[unmatched.First()])));
            }
        }

        source.Link(hierarchy, rows, column, members);
    }

    private MeasureLoader? RequestMeasure(SchemaElement measure) => omissions.Try(measure, () =>
        cube.Children("Measure").First(other => Is(other["name"], measure.Name)) == measure
            ? new MeasureLoader(measure, facts, source)
            : throw measure.Error($"Cube '{cube.Name}' has more than one measure named '{measure.Name}'."));

    private sealed record Usage(
        SchemaElement Element,
        SchemaElement Dimension,
        HierarchyLoader[] Hierarchies,
        string? Level,
        (RelationReader Rows, ColumnRequest<KeyColumnBuilder> Column)? ForeignKey);
}
