using MdxCompiler.Building;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Storage;

namespace MdxCompiler.Sources.Mondrian;

/// <summary>A cube of a schema once loaded, in the parts that a virtual cube picks from.</summary>
internal sealed record LoadedCube(Cube Cube, ImmutableArray<DimensionDefinition> Dimensions, ImmutableArray<(StoredMeasure Measure, ICuboidSource Source)> Measures);

/// <summary>Loads one <c>Cube</c>: reads its fact table once, and links the facts to each dimension.</summary>
internal sealed class CubeLoader(SchemaElement cube, SchemaLoader schema, LoadContext load)
{
    private readonly RelationReader facts = new(Relation.Under(cube, load.Tables) ?? throw cube.Error("<Cube> needs a <Table> or a <View>."), load);
    private readonly Dictionary<string, FactLink> links = [];

    public LoadedCube Load()
    {
        cube.Accept("cache", "enabled", "visible", "caption");
        Func<DimensionDefinition>[] dimensions = [.. cube.Children("Dimension", "DimensionUsage").Select(RequestDimension)];
        (StoredMeasure Measure, Func<MeasureColumn?> Column)[] measures = [.. cube.Children("Measure").Select(RequestMeasure)];
        facts.Read();

        ImmutableArray<DimensionDefinition> built = [.. dimensions.Select(dimension => dimension())];
        var table = new FactTable(facts.RowCount, links.ToImmutableDictionary());
        ImmutableArray<(StoredMeasure Measure, ICuboidSource Source)> stored =
            [.. measures.Select(measure => (measure.Measure, (ICuboidSource)new ScanSource(table, measure.Column(), measure.Measure.Aggregator)))];
        if (!stored.Any(measure => measure.Measure.Name == StoredMeasure.FactCountName))
        {
            stored = stored.Add((StoredMeasure.FactCount, new ScanSource(table, null, Aggregator.Count)));
        }

        Cube loaded = new Cube(cube.Name, built, stored, cube["defaultMeasure"]).WithDefinitions(Formulas.MembersOf(cube), [.. schema.SharedSets, .. Formulas.SetsOf(cube)]);
        return new LoadedCube(loaded, built, stored);
    }

    private Func<DimensionDefinition> RequestDimension(SchemaElement usage)
    {
        SchemaElement dimension = usage.Tag == "Dimension" ? usage : schema.SharedDimension(usage.Required("source"), usage);
        usage.Accept("highCardinality", "usagePrefix", "visible");
        CodedColumnBuilder? foreignKey = usage["foreignKey"] is { } column ? facts.Coded(facts.ColumnSql(column)) : null;
        HierarchyLoader[] hierarchies = [.. dimension.Children("Hierarchy").Select(hierarchy => schema.LoadHierarchy(hierarchy, dimension) ?? new HierarchyLoader(hierarchy, usage.Name, facts))];

        // A dimension on the fact table itself needs no foreign key: its own primary key serves.
        CodedColumnBuilder?[] keys = [.. dimension.Children("Hierarchy").Zip(hierarchies, (element, hierarchy) => hierarchy.Rows == facts ? null : foreignKey
            ?? (hierarchy.Rows.Relation.From == facts.Relation.From ? facts.Coded(facts.ColumnSql(element.Required("primaryKey"))) : throw usage.Error($"Dimension '{usage.Name}' needs a foreignKey.")))];
        return () =>
        {
            DimensionDefinition definition = SchemaLoader.Define(dimension, hierarchies) with { Name = usage.Name, Caption = usage["caption"] ?? dimension["caption"] };
            foreach ((HierarchyDefinition hierarchy, HierarchyLoader loader, CodedColumnBuilder? key) in definition.Hierarchies.Zip(hierarchies, keys))
            {
                string name = hierarchy.FullName(definition.Name);
                links[name] = key is null ? loader.Built.LinkOwnRows() : Link(name, loader, key.Build(), usage);
            }

            return definition;
        };
    }

    private FactLink Link(string hierarchy, HierarchyLoader loader, CodedColumn foreignKey, SchemaElement usage)
    {
        CodedColumn primaryKey = loader.PrimaryKey ?? throw usage.Error($"Hierarchy '{hierarchy}' needs a primaryKey.");
        Dictionary<string, int> memberOfKey = [];
        for (int row = 0; row < primaryKey.RowCount; row++)
        {
            int member = loader.Built.MemberOfRow[row];
            if (primaryKey[row] is { } key && !memberOfKey.TryAdd(Hierarchy.KeyText(key), member) && memberOfKey[Hierarchy.KeyText(key)] != member)
            {
                throw usage.Error($"The primary key of hierarchy '{hierarchy}' is not unique: '{key}' belongs to two members.");
            }
        }

        int[] members = [.. foreignKey.Values.Select(key => key is null ? 0 : memberOfKey.GetValueOrDefault(Hierarchy.KeyText(key)))];
        if (foreignKey.HasEmpties || members.AsSpan(1).Contains(0))
        {
            int[] unmatched = [.. Enumerable.Range(0, foreignKey.RowCount).Where(row => members[foreignKey.Codes[row]] == 0)];
            load.Warn(Problems.UnmatchedFacts($"{MdxName.Quote(hierarchy)} in cube '{cube.Name}'", unmatched.Length, foreignKey[unmatched[0]]), usage.Line);
        }

        return new FactLink(loader.Built.Members, foreignKey.Codes, members);
    }

    private (StoredMeasure, Func<MeasureColumn?>) RequestMeasure(SchemaElement element)
    {
        element.Accept("datatype");
        Aggregator aggregator = AggregatorNames.Parse(element.Required("aggregator")) ?? throw element.Error($"'aggregator' must be one of {AggregatorNames.All}.");
        var measure = new StoredMeasure(element.Name, aggregator)
        {
            Format = element["formatString"],
            Caption = element["caption"],
            IsVisible = element.Flag("visible", true),
            Ordinal = Formulas.OrdinalOf(element),
        };
        string? sql = element["column"] == "*" ? null : facts.SqlOf(element, "column", "MeasureExpression");
        if (aggregator is Aggregator.Count or Aggregator.DistinctCount && (sql is not null || aggregator == Aggregator.Count))
        {
            CodedColumnBuilder? counted = sql is null ? null : facts.Coded(sql);
            return (measure, () => counted?.Build().ToCounted());
        }

        return (measure, facts.Numbers(sql ?? throw element.Error("<Measure> needs a column or a <MeasureExpression>.")).Build);
    }
}
