using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Storage;

namespace MdxCompiler.Building;

/// <summary>
/// Turns one flat table into a cube: asks a reader for the columns first, and builds once it has read them.
/// </summary>
internal sealed class FlatCubeLayout
{
    public const string NoneName = "(none)";

    private readonly ImmutableArray<FlatDimension> dimensions;
    private readonly ImmutableArray<MeasureSpec> measures;
    private readonly FlatDimension? mainTime;

    public FlatCubeLayout(ImmutableArray<FlatDimension> dimensions, ImmutableArray<MeasureSpec> measures)
    {
        this.dimensions = dimensions;
        this.measures = measures;
        mainTime = dimensions.FirstOrDefault(dimension => dimension.DateColumn is not null);
        if (mainTime is null && measures.FirstOrDefault(measure => measure.DateColumn is not null) is { } dated)
        {
            throw new MdxException(
                Problems.InvalidModel($"Measure '{dated.Name}' has its own date, but the cube has no time dimension."));
        }

        foreach (string column in dimensions.SelectMany(DateColumnsOf))
        {
            Table.Days(column);
        }

        foreach (FlatDimension dimension in dimensions)
        {
            dimension.RequestLevels(Table);
        }

        measures.ToList().ForEach(measure => ColumnOf(measure));
    }

    public TableReader Table { get; } = new();

    public Cube Build(string name)
    {
        List<DimensionDefinition> built = [];
        Dictionary<string, FactLink> links = [];
        Dictionary<string, Dictionary<string, FactLink>> linksByOwnDate = [];
        foreach (FlatDimension dimension in dimensions)
        {
            built.Add(
                dimension.DateColumn is null
                    ? BuildLevels(dimension, links)
                    : BuildTime(dimension, links, linksByOwnDate));
        }

        var facts = new FactTable(Table.RowCount, links.ToImmutableDictionary());
        List<(StoredMeasure, ICuboidSource)> stored = [];
        foreach (MeasureSpec measure in measures)
        {
            FactTable table = measure.DateColumn is null
                ? facts
                : facts with { Links = facts.Links.SetItems(linksByOwnDate[measure.DateColumn]) };
            MeasureColumn? column = ColumnOf(measure) switch
            {
                NumberColumnBuilder numbers => numbers.Build(),
                CodedColumnBuilder coded => coded.Build().ToCounted(),
                _ => null,
            };
            stored.Add((measure.ToStored(), new ScanSource(table, column, measure.Aggregator)));
        }

        if (!measures.Any(measure =>
            measure.Name.Equals(StoredMeasure.FactCountName, StringComparison.OrdinalIgnoreCase)))
        {
            stored.Add((StoredMeasure.FactCount, new ScanSource(facts, null, Aggregator.Count)));
        }

        return new Cube(name, built, stored);
    }

    private IEnumerable<string> DateColumnsOf(FlatDimension dimension) =>
        measures.Where(_ => dimension == mainTime)
            .Select(measure => measure.DateColumn)
            .Prepend(dimension.DateColumn)
            .OfType<string>()
            .Distinct();

    private ColumnBuilder? ColumnOf(MeasureSpec measure) =>
        measure.SourceColumn is not { } column ? null
        : measure.Aggregator is Aggregator.Count or Aggregator.DistinctCount ? Table.Coded(column)
        : Table.Numbers(column);

    private DimensionDefinition BuildLevels(FlatDimension dimension, Dictionary<string, FactLink> links)
    {
        BuiltHierarchy built = dimension.BuildLevels(Table);
        links[dimension.Name] = built.LinkOwnRows();
        return new DimensionDefinition(dimension.Name, IsTime: false, [new HierarchyDefinition(null, built.Members)]);
    }

    private DimensionDefinition BuildTime(
        FlatDimension dimension,
        Dictionary<string, FactLink> links,
        Dictionary<string, Dictionary<string, FactLink>> linksByOwnDate)
    {
        Dictionary<string, CodedColumn> columns =
            DateColumnsOf(dimension).ToDictionary(column => column, column => Table.Days(column).Build());
        var time = new TimeDimensionBuilder(
            dimension.Name,
            columns.Values.SelectMany(column => column.Values.OfType<DateTime>()),
            dimension.FiscalYearStart);
        foreach (HierarchyDefinition hierarchy in time.Dimension.Hierarchies)
        {
            string hierarchyName = hierarchy.FullName(dimension.Name);
            links[hierarchyName] = Link(hierarchy.Members, columns[dimension.DateColumn!]);
            foreach ((string column, CodedColumn days) in columns.Where(_ => dimension == mainTime))
            {
                linksByOwnDate.TryAdd(column, []);
                linksByOwnDate[column][hierarchyName] = Link(hierarchy.Members, days) with { IsRequired = true };
            }
        }

        return time.Dimension;

        FactLink Link(MemberTable members, CodedColumn days) =>
            new(
                members,
                days.Codes,
                [.. days.Values.Select(day => day is DateTime date ? time.MemberOf(members, date) : 0)]);
    }
}
