using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace MdxCompiler.Sources.Yaml;

/// <summary>Loads a YAML model: cubes that are each one flat table.</summary>
internal static class YamlModelLoader
{
    public static IReadOnlyList<Cube> Load(LoadContext load)
    {
        var model = new YamlEntry(load, Parse(load), "cubes");

        // The whole model is checked before any data is read.
        (CubeBuilder Builder, string Source)[] cubes = [.. model.List("cubes", "name", "source", "dimensions", "measures", "calculated").Select(cube => (Describe(cube), cube.Required("source")))];
        return cubes.Length == 0
            ? throw model.Error("cubes", "The model has no cubes.")
            : [.. cubes.Select(cube => cube.Builder.Build(table => load.Read(cube.Source, $"SELECT * FROM {load.Tables.TableSql(cube.Source)}", table)))];
    }

    private static YamlNode Parse(LoadContext load)
    {
        try
        {
            var yaml = new YamlStream();
            using StreamReader reader = File.OpenText(load.Path);
            yaml.Load(reader);
            return yaml.Documents.Count > 0 ? yaml.Documents[0].RootNode : new YamlMappingNode();
        }
        catch (YamlException failure)
        {
            throw load.Error($"This is not valid YAML: {failure.Message}", (int)failure.Start.Line, (int)failure.Start.Column);
        }
    }

    private static CubeBuilder Describe(YamlEntry cube)
    {
        var builder = new CubeBuilder(cube.Name);
        foreach (YamlEntry dimension in cube.List("dimensions", "name", "levels", "column", "all", "date", "fiscalYearStart"))
        {
            AddDimension(builder, dimension);
        }

        foreach (YamlEntry measure in cube.List("measures", "name", "column", "aggregate", "format", "date"))
        {
            builder.AddMeasure(new MeasureSpec(measure.Name)
            {
                Column = measure.Text("column"),
                Format = measure.Text("format"),
                DateColumn = measure.Text("date"),
                Aggregator = AggregatorNames.Parse(measure.Text("aggregate") ?? "sum") ?? throw measure.Error("aggregate", $"'aggregate' must be one of {AggregatorNames.All}."),
            });
        }

        foreach (YamlEntry member in cube.List("calculated", "name", "formula", "format", "dimension"))
        {
            builder.AddCalculatedMember(member.Name, member.Required("formula"), member.Text("format"), member.Text("dimension") ?? "Measures");
        }

        return builder;
    }

    private static void AddDimension(CubeBuilder builder, YamlEntry dimension)
    {
        string[] misplaced = dimension.Has("date") ? ["levels", "column", "all"] : dimension.Has("levels") ? ["column", "fiscalYearStart"] : ["fiscalYearStart"];
        if (Array.Find(misplaced, dimension.Has) is { } key)
        {
            throw dimension.Error(key, $"'{key}' does not apply to this dimension: one has either 'date', or 'levels', or a single 'column'.");
        }

        if (dimension.Has("date"))
        {
            builder.AddTimeDimension(dimension.Name, dimension.Required("date"), dimension.Integer("fiscalYearStart", 1, 12));
            return;
        }

        LevelSpec[] levels = [.. dimension.List("levels", "name", "column", "key", "properties").Select(level => new LevelSpec(level.Name)
        {
            Column = level.Text("column") ?? level.Name,
            KeyColumn = level.Text("key"),
            Properties = [.. level.List("properties", "name", "column", "link").Select(property => new PropertySpec(property.Name)
            {
                Column = property.Text("column") ?? property.Name,
                LinkedLevel = property.Text("link"),
            })],
        })];
        builder.AddDimension(dimension.Name, levels.Length > 0 ? levels : [new LevelSpec(dimension.Name) { Column = dimension.Text("column") ?? dimension.Name }], dimension.Text("all"));
    }
}
