using MdxCompiler.Building;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Sources.Tables;
using MdxCompiler.Storage;

namespace MdxCompiler.Sources.Mondrian;

/// <summary>A dimension as one cube has it.</summary>
internal sealed record LoadedDimension(DimensionDefinition Definition, ImmutableArray<HierarchyLoader> Hierarchies);

/// <summary>A cube of a schema once loaded, in the parts that a virtual cube picks from.</summary>
internal sealed record LoadedCube(Cube Cube, ImmutableArray<LoadedDimension> Dimensions, ImmutableArray<(StoredMeasure Measure, ICuboidSource Source)> Measures);

/// <summary>Asks for the columns of one <c>Cube</c> and, once they have been read, links its facts to each dimension.</summary>
internal sealed class CubeLoader
{
    private readonly SchemaElement cube;
    private readonly SchemaLoader schema;
    private readonly RelationReader facts;
    private readonly Usage[] usages;
    private readonly (SchemaElement Element, StoredMeasure Measure, ColumnBuilder? Column)[] measures;

    public CubeLoader(SchemaElement cube, SchemaLoader schema)
    {
        (this.cube, this.schema) = (cube, schema);
        cube.Accept("cache");
        facts = schema.RowsOf(cube) ?? throw cube.Error("<Cube> needs a <Table> or a <View>.");
        usages = [.. cube.Children("Dimension", "DimensionUsage").Select(RequestDimension)];
        measures = [.. cube.Children("Measure").Select(RequestMeasure)];
    }

    public LoadedCube Build(CancellationToken cancellation)
    {
        Dictionary<string, FactLink> links = [];
        foreach ((Usage usage, HierarchyLoader hierarchy) in usages.SelectMany(usage => usage.Hierarchies.Select(hierarchy => (usage, hierarchy))))
        {
            cancellation.ThrowIfCancellationRequested();
            links[hierarchy.FullName] = hierarchy.Rows == facts ? hierarchy.Built.LinkOwnRows() : Link(hierarchy, usage);
        }

        var table = new FactTable(facts.RowCount, links.ToImmutableDictionary());
        ImmutableArray<(StoredMeasure Measure, ICuboidSource Source)> stored =
            [.. measures.Select(measure => (measure.Measure,
                (ICuboidSource)new ScanSource(table, ColumnOf(measure.Element, measure.Measure, measure.Column), measure.Measure.Aggregator)))];
        if (!stored.Any(measure => measure.Measure.Name.Equals(StoredMeasure.FactCountName, StringComparison.OrdinalIgnoreCase)))
        {
            stored = stored.Add((StoredMeasure.FactCount, new ScanSource(table, null, Aggregator.Count)));
        }

        ImmutableArray<LoadedDimension> dimensions =
            [.. usages.Select(usage => new LoadedDimension(schema.Define(usage.Dimension, usage.Element, usage.Hierarchies), [.. usage.Hierarchies]))];
        return new LoadedCube(CubeAssembler.Assemble(cube, dimensions, stored, Formulas.MembersOf(cube), schema.SharedSets), dimensions, stored);
    }

    private static MeasureColumn? ColumnOf(SchemaElement element, StoredMeasure measure, ColumnBuilder? source)
    {
        MeasureColumn? column = (source as NumberColumnBuilder)?.Build() ?? (source as CodedColumnBuilder)?.Build().ToCounted();
        bool isWhole = column is null or ExactColumn { Divisor: 1 } && measure.Aggregator != Aggregator.Avg;
        if (element["datatype"] is { } type && type != "Numeric" && !(type == "Integer" && isWhole))
        {
            element.Warn(Problems.NotHonoured($"The datatype '{type}' of measure '{measure.Name}'", "its values are numbers, and keep their fractions."));
        }

        return column;
    }

    private Usage RequestDimension(SchemaElement usage)
    {
        SchemaElement dimension = usage.Tag == "Dimension" ? usage : schema.SharedDimension(usage.Required("source"), usage);

        // Hints for Mondrian's caches and aggregate tables. A shared dimension's own foreign key means nothing there either.
        usage.Accept("highCardinality", "usagePrefix");
        dimension.Accept("highCardinality", "usagePrefix", "foreignKey");
        HierarchyLoader[] hierarchies = schema.HierarchiesOf(dimension, usage.Name, facts);
        string? level = usage["level"];
        if (level is not null && !hierarchies.Any(hierarchy => hierarchy.HasLevel(level)))
        {
            throw usage.Error($"Dimension '{dimension.Name}' has no level '{level}'.");
        }

        // A dimension on the fact table itself needs no join.
        Term? foreignKey = facts.ColumnOf(usage, "foreignKey");
        return new Usage(usage, dimension, hierarchies, level, hierarchies.All(hierarchy => hierarchy.Rows == facts)
            ? null
            : facts.Coded(foreignKey ?? throw usage.Error($"Dimension '{usage.Name}' needs a foreignKey."), usage));
    }

    private FactLink Link(HierarchyLoader hierarchy, Usage usage)
    {
        CodedColumn foreignKey = usage.ForeignKey!.Build();

        // A hierarchy without the level that the facts are at has no member for any of them.
        Dictionary<string, int> memberOfKey = usage.Level is null || hierarchy.HasLevel(usage.Level) ? hierarchy.MembersByKey(usage.Level) : [];
        int[] members = Array.ConvertAll(foreignKey.Values, key => key is null ? 0 : memberOfKey.GetValueOrDefault(Hierarchy.KeyText(key)));
        if (foreignKey.HasEmpties || members.AsSpan(1).Contains(0))
        {
            IEnumerable<int> unmatched = Enumerable.Range(0, foreignKey.RowCount).Where(row => members[foreignKey.Codes[row]] == 0);
            if (unmatched.Count() is > 0 and int count)
            {
                usage.Element.Warn(Problems.UnmatchedFacts(
                    $"{MdxName.Quote(hierarchy.FullName)} in cube '{cube.Name}'", count, Hierarchy.KeyText(foreignKey[unmatched.First()])));
            }
        }

        return new FactLink(hierarchy.Built.Members, foreignKey.Codes, members);
    }

    private (SchemaElement, StoredMeasure, ColumnBuilder?) RequestMeasure(SchemaElement element)
    {
        Aggregator aggregator = AggregatorNames.Parse(element.Required("aggregator")) ?? throw element.Error($"'aggregator' must be one of {AggregatorNames.All}.");
        StoredMeasure measure = Formulas.WithProperties(element, new StoredMeasure(element.Name, aggregator)
        {
            Format = element["formatString"],
            Caption = element["caption"],
            IsVisible = element.Flag("visible", true),
        });
        Term? term = element["column"] == "*" ? null : facts.TermOf(element, "column", "MeasureExpression");
        return (element, measure, (term, aggregator) switch
        {
            (null, Aggregator.Count) => null,
            (null, _) => throw element.Error("<Measure> needs a column or a <MeasureExpression>."),
            (_, Aggregator.Count or Aggregator.DistinctCount) => facts.Coded(term, element),
            _ => facts.Numbers(term, element),
        });
    }

    private sealed record Usage(SchemaElement Element, SchemaElement Dimension, HierarchyLoader[] Hierarchies, string? Level, CodedColumnBuilder? ForeignKey);
}
