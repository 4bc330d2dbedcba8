using MdxCompiler.Diagnostics;

namespace MdxCompiler.Sources.Yaml;

/// <summary>
/// One cube of a YAML model: describes it to a <see cref="CubeBuilder"/>, and remembers where each column is named.
/// </summary>
internal sealed class YamlCube
{
    public static readonly string[] Keys =
        ["name", "source", "query", "read", "pushDown", "watermark", "dimensions", "measures", "calculated"];

    private const string Measures = "Measures";

    private readonly YamlEntry cube;
    private readonly CubeBuilder builder;
    private readonly YamlSource source;
    private readonly Dictionary<string, Place> placeOfColumn = [];
    private readonly List<string> hierarchies = [Measures];

    public YamlCube(YamlEntry cube, LoadContext load)
    {
        this.cube = cube;
        builder = new CubeBuilder(cube.Name);
        source = new YamlSource(cube, builder, placeOfColumn, load);
        string[] dimensionKeys = ["name", "levels", "column", "all", "date", "fiscalYearStart"];
        foreach (YamlEntry dimension in cube.List("dimensions", dimensionKeys))
        {
            AddDimension(dimension);
        }

        foreach (YamlEntry measure in cube.List("measures", "name", "column", "aggregate", "format", "date", "hidden"))
        {
            AddMeasure(measure);
        }

        foreach (YamlEntry member in cube.List("calculated", "name", "formula", "format", "dimension"))
        {
            AddCalculatedMember(member);
        }
    }

    public Cube Load() => source.Load();

    // The column that a key names, by default the entry's namesake.
    private string Column(YamlEntry entry, string key = "column")
    {
        string name = entry.Has(key) ? entry.Required(key) : entry.Name;
        placeOfColumn.TryAdd(name, entry.PlaceOf(key));
        return name;
    }

    private string? OptionalColumn(YamlEntry entry, string key) => entry.Has(key) ? Column(entry, key) : null;

    private void AddDimension(YamlEntry dimension)
    {
        string[] misplaced =
            dimension.Has("date") ? ["levels", "column", "all"]
                : dimension.Has("levels") ? ["column", "fiscalYearStart"]
                : ["fiscalYearStart"];
        if (Array.Find(misplaced, dimension.Has) is { } key)
        {
            throw dimension.Error(
                key,
                $"'{key}' does not apply to this dimension: one has either 'date', or 'levels', or a single 'column'.");
        }

        hierarchies.Add(dimension.Name);
        if (dimension.Has("date"))
        {
            int? fiscalYearStart = dimension.Integer("fiscalYearStart", 1, 12);
            builder.AddTimeDimension(dimension.Name, Column(dimension, "date"), fiscalYearStart);
            hierarchies.Add($"{dimension.Name}.Weekly");
            hierarchies.AddRange(dimension.Has("fiscalYearStart") ? [$"{dimension.Name}.Fiscal"] : []);
            return;
        }

        LevelSpec[] levels = [.. dimension.List("levels", "name", "column", "key", "properties").Select(Level)];
        builder.AddDimension(
            dimension.Name,
            levels.Length > 0 ? levels : [new LevelSpec(dimension.Name) { Column = Column(dimension) }],
            dimension.Text("all"));
    }

    private LevelSpec Level(YamlEntry level) => new(level.Name)
    {
        Column = Column(level),
        KeyColumn = OptionalColumn(level, "key"),
        Properties = [.. level.List("properties", "name", "column", "link").Select(Property)],
    };

    private PropertySpec Property(YamlEntry property) => new(property.Name)
    {
        Column = Column(property),
        LinkedLevel = property.Text("link"),
    };

    private void AddMeasure(YamlEntry measure)
    {
        Aggregator aggregator = AggregatorNames.Parse(measure.Text("aggregate") ?? "sum")
            ?? throw measure.Error("aggregate", $"'aggregate' must be one of {AggregatorNames.All}.");
        if (measure.Has("date") && builder.Dimensions.All(dimension => dimension.DateColumn is null))
        {
            throw measure.Error(
                "date", $"Measure '{measure.Name}' has its own date, but the cube has no dimension with a 'date'.");
        }

        builder.AddMeasure(new MeasureSpec(measure.Name)
        {
            Column = aggregator == Aggregator.Count ? OptionalColumn(measure, "column") : Column(measure),
            Format = measure.Text("format"),
            DateColumn = OptionalColumn(measure, "date"),
            Aggregator = aggregator,
            IsHidden = measure.Flag("hidden") == true,
        });
    }

    private void AddCalculatedMember(YamlEntry member)
    {
        string dimension = member.Text("dimension") ?? Measures;
        if (!hierarchies.Contains(dimension, StringComparer.OrdinalIgnoreCase))
        {
            throw member.Error(
                "dimension",
                $"Cube '{cube.Name}' has no dimension '{dimension}'.{Spelling.Hint(dimension, hierarchies)}");
        }

        if (dimension.Equals(Measures, StringComparison.OrdinalIgnoreCase)
            && builder.Measures.Any(measure => measure.Name.Equals(member.Name, StringComparison.OrdinalIgnoreCase)))
        {
            throw member.Error("name", $"Cube '{cube.Name}' has a stored measure named '{member.Name}' already.");
        }

        builder.AddCalculatedMember(member.Name, member.Required("formula"), member.Text("format"), dimension);
    }
}
