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
    Cube Cube, ImmutableArray<LoadedDimension> Dimensions, ImmutableArray<(StoredMeasure Measure, ICuboidSource Source)> Measures);

/// <summary>Asks for the columns of one <c>Cube</c> and, once they have been read, links its facts to each dimension.</summary>
internal sealed class CubeLoader
{
    private readonly SchemaElement cube;
    private readonly SchemaLoader schema;
    private readonly RelationReader facts;
    private readonly ICubeFacts source;
    private readonly Usage[] usages;
    private readonly List<(StoredMeasure Measure, Func<ICuboidSource> Create)> measures;

    public CubeLoader(SchemaElement cube, SchemaLoader schema)
    {
        (this.cube, this.schema) = (cube, schema);
        cube.Accept("cache");
        facts = schema.RowsOf(cube) ?? throw cube.Error("<Cube> needs a <Table> or a <View>.");
        source = schema.FactsIn(facts);
        usages = [.. cube.Children("Dimension", "DimensionUsage").Select(RequestDimension)];
        measures = [.. cube.Children("Measure").Select(RequestMeasure)];
        if (!measures.Exists(measure => measure.Measure.Name.Equals(StoredMeasure.FactCountName, StringComparison.OrdinalIgnoreCase)))
        {
            measures.Add((StoredMeasure.FactCount, source.RequestMeasure(StoredMeasure.FactCount, null, cube)));
        }
    }

    /// <summary>Warns where a measure is declared to be of a type that its values are not.</summary>
    public static void CheckDatatype(SchemaElement element, StoredMeasure measure, bool isWhole)
    {
        if (element["datatype"] is { } type && type != "Numeric" && !(type == "Integer" && isWhole && measure.Aggregator != Aggregator.Avg))
        {
            element.Warn(Problems.NotHonoured($"The datatype '{type}' of measure '{measure.Name}'", "its values are numbers, and keep their fractions."));
        }
    }

    public LoadedCube Build(CancellationToken cancellation)
    {
        foreach ((Usage usage, HierarchyLoader hierarchy) in usages.SelectMany(usage => usage.Hierarchies.Select(hierarchy => (usage, hierarchy))))
        {
            cancellation.ThrowIfCancellationRequested();
            Link(hierarchy, usage);
        }

        ImmutableArray<(StoredMeasure Measure, ICuboidSource Source)> stored = [.. measures.Select(measure => (measure.Measure, measure.Create()))];
        ImmutableArray<LoadedDimension> dimensions =
            [.. usages.Select(usage => new LoadedDimension(schema.Define(usage.Dimension, usage.Element, usage.Hierarchies), [.. usage.Hierarchies]))];
        return new LoadedCube(CubeAssembler.Assemble(cube, dimensions, stored, Formulas.MembersOf(cube), schema), dimensions, stored);
    }

    private bool IsOnFacts(HierarchyLoader hierarchy) => hierarchy.Rows.Identity == facts.Identity;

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
        if (hierarchies.All(IsOnFacts))
        {
            return new Usage(usage, dimension, hierarchies, level, null);
        }

        foreach (HierarchyLoader joined in hierarchies.Where(hierarchy => !IsOnFacts(hierarchy)))
        {
            joined.RequestPrimaryKey();
        }

        RelationReader rows = schema.ReaderOf(facts.Relation, $"{foreignKey ?? throw usage.Error($"Dimension '{usage.Name}' needs a foreignKey.")}");
        return new Usage(usage, dimension, hierarchies, level, (rows, rows.Coded(foreignKey, usage)));
    }

    private void Link(HierarchyLoader hierarchy, Usage usage)
    {
        if (IsOnFacts(hierarchy))
        {
            source.Link(hierarchy);
            return;
        }

        (RelationReader rows, CodedColumnBuilder column) = usage.ForeignKey!.Value;
        CodedColumn foreignKey = column.Build();

        // A hierarchy without the level that the facts are at has no member for any of them.
        Dictionary<string, int> memberOfKey = usage.Level is null || hierarchy.HasLevel(usage.Level) ? hierarchy.MembersByKey(usage.Level) : [];
        int[] members = Array.ConvertAll(foreignKey.Values, key => key is null ? 0 : memberOfKey.GetValueOrDefault(Hierarchy.KeyText(key)));
        if (foreignKey.HasEmpties || members.AsSpan(1).Contains(0))
        {
            IEnumerable<int> unmatched = Enumerable.Range(0, foreignKey.RowCount).Where(row => members[foreignKey.Codes[row]] == 0);
            if (unmatched.Sum(row => (long)(rows.Distinct?.Facts[row] ?? 1)) is > 0 and long count)
            {
                usage.Element.Warn(Problems.UnmatchedFacts(
                    $"{MdxName.Quote(hierarchy.FullName)} in cube '{cube.Name}'", count, Hierarchy.KeyText(foreignKey[unmatched.First()])));
            }
        }

        source.Link(hierarchy, rows, column, members);
    }

    private (StoredMeasure, Func<ICuboidSource>) RequestMeasure(SchemaElement element)
    {
        Aggregator aggregator = AggregatorNames.Parse(element.Required("aggregator"))
            ?? throw element.Error($"'aggregator' must be one of {AggregatorNames.All}.");
        StoredMeasure measure = Formulas.WithProperties(element, new StoredMeasure(element.Name, aggregator)
        {
            Format = element["formatString"],
            Caption = element["caption"],
            IsVisible = element.Flag("visible", true),
        });
        Term? term = element["column"] == "*" ? null : facts.TermOf(element, "column", "MeasureExpression");
        return term is null && aggregator != Aggregator.Count
            ? throw element.Error("<Measure> needs a column or a <MeasureExpression>.")
            : (measure, source.RequestMeasure(measure, term, element));
    }

    private sealed record Usage(
        SchemaElement Element, SchemaElement Dimension, HierarchyLoader[] Hierarchies, string? Level, (RelationReader Rows, CodedColumnBuilder Column)? ForeignKey);
}
