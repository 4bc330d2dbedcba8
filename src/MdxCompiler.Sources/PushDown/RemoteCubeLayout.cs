using MdxCompiler.Building;
using MdxCompiler.Model;
using MdxCompiler.Sources.Databases;
using MdxCompiler.Sources.Tables;
using MdxCompiler.Storage;

namespace MdxCompiler.Sources.PushDown;

/// <summary>
/// Turns one flat table into a cube without fetching its facts: each dimension is built from the distinct rows of its
/// own columns.
/// </summary>
/// <param name="cube">What the cube is to be.</param>
/// <param name="table">The facts.</param>
/// <param name="source">The model's side of it.</param>
/// <param name="monitor">The load's progress and cancellation.</param>
internal sealed class RemoteCubeLayout(CubeBuilder cube, RemoteTable table, IFlatSource source, LoadMonitor monitor)
{
    private readonly Dictionary<string, IRemoteLink> links = [];
    private readonly Dictionary<string, RemoteFacts> factsByOwnDate = [];

    public Cube Build()
    {
        // Mistakes in the measures are found before the long work on the members.
        SqlColumn?[] columns =
            [.. cube.Measures.Select(measure => measure.SourceColumn is { } name ? Resolve(name) : null)];
        table.WarnOfNaNs(columns, monitor);
        FlatDimension? mainTime = cube.Dimensions.FirstOrDefault(dimension => dimension.DateColumn is not null);
        string[] ownDates = [.. cube.Measures.Select(measure => measure.DateColumn).OfType<string>().Distinct()];
        DimensionDefinition[] dimensions =
            [.. cube.Dimensions.Select(dimension =>
                dimension.DateColumn is null
                    ? BuildLevels(dimension)
                    : BuildTime(dimension, dimension == mainTime ? ownDates : []))];
        foreach (string date in ownDates)
        {
            SqlColumn column = Resolve(date);
            Dictionary<string, IRemoteLink> own = new(links);
            Link(Array.Find(dimensions, dimension => dimension.IsTime)!, column, own);
            factsByOwnDate[date] = new RemoteFacts(table, own) { Requirement = $"{column.Stored} IS NOT NULL" };
        }

        var facts = new RemoteFacts(table, links);
        List<(StoredMeasure, ICuboidSource)> stored = [];
        foreach ((MeasureSpec spec, SqlColumn? column) in cube.Measures.Zip(columns))
        {
            StoredMeasure measure = spec.ToStored();
            stored.Add(
                (
                    measure,
                    new RemoteMeasure(
                        spec.DateColumn is null ? facts : factsByOwnDate[spec.DateColumn], measure, column)));
        }

        if (!cube.Measures.Any(measure =>
            measure.Name.Equals(StoredMeasure.FactCountName, StringComparison.OrdinalIgnoreCase)))
        {
            stored.Add((StoredMeasure.FactCount, new RemoteMeasure(facts, StoredMeasure.FactCount, null)));
        }

        return new Cube(cube.Name, dimensions, stored).WithDefinitions([.. cube.CalculatedMembers], []);
    }

    private SqlColumn Resolve(string column)
    {
        SelectedColumn selected = source.Select(new CodedColumnBuilder(column));
        return table.Relation.Resolve(selected.Term, selected.Place, monitor.Cancellation);
    }

    private DimensionDefinition BuildLevels(FlatDimension dimension)
    {
        var reader = new TableReader();
        dimension.RequestLevels(reader);
        DistinctRows rows = table.ReadDistinct(reader.Columns.Select(source.Select), monitor);
        source.Review(dimension, reader, row => (long)rows.Facts[row]);
        BuiltHierarchy built = dimension.BuildLevels(reader);
        SqlKey[] keys =
            [.. dimension.Levels.Select(level => rows.KeyOf(reader.Coded(level.KeyColumn ?? level.Column)))];
        links[dimension.Name] = new KeyLink(table, built.Members, keys, built.MemberOfRow);
        return new DimensionDefinition(dimension.Name, IsTime: false, [new HierarchyDefinition(null, built.Members)]);
    }

    private DimensionDefinition BuildTime(FlatDimension dimension, string[] otherDates)
    {
        var reader = new TableReader();
        DayColumnBuilder main = reader.Days(dimension.DateColumn!);
        DistinctRows rows = table.ReadDistinct([source.Select(main)], monitor);
        source.Review(dimension, reader, row => (long)rows.Facts[row]);

        // Each date by itself, since their combinations could be as many as the facts.
        foreach (string date in otherDates.Except([main.Name]))
        {
            table.ReadDistinct([source.Select(reader.Days(date))], monitor);
        }

        IEnumerable<DateTime> days =
            reader.Columns.Cast<DayColumnBuilder>().SelectMany(column => column.Build().Values.OfType<DateTime>());
        DimensionDefinition time = new TimeDimensionBuilder(dimension.Name, days, dimension.FiscalYearStart).Dimension;
        Link(time, rows.SqlOf[main], links);
        return time;
    }

    private void Link(DimensionDefinition time, SqlColumn date, Dictionary<string, IRemoteLink> target)
    {
        foreach (HierarchyDefinition hierarchy in time.Hierarchies)
        {
            target[hierarchy.FullName(time.Name)] = new DateLink(table, hierarchy.Members, date);
        }
    }
}

/// <summary>What a model knows of a flat table's columns.</summary>
internal interface IFlatSource
{
    /// <summary>Where a column's values come from, and where the model names it.</summary>
    SelectedColumn Select(ColumnBuilder column);

    /// <summary>
    /// Settles the types of a dimension's columns once they have been read, and warns of what is odd in them.
    /// </summary>
    void Review(FlatDimension dimension, TableReader columns, Func<int, long> factsInRow);
}
