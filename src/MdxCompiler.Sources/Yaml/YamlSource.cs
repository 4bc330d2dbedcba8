using MdxCompiler.Building;
using MdxCompiler.Diagnostics;
using MdxCompiler.Sources.Databases;
using MdxCompiler.Sources.PushDown;
using MdxCompiler.Sources.Tables;

namespace MdxCompiler.Sources.Yaml;

/// <summary>
/// Where one cube of a YAML model has its facts, and how they are loaded: imported, or left where they are.
/// </summary>
internal sealed class YamlSource : IFlatSource
{
    private static readonly string[] FileExtensions = [".csv", ".tsv", ".parquet", ".xlsx"];

    private readonly YamlEntry cube;
    private readonly CubeBuilder builder;
    private readonly IReadOnlyDictionary<string, Place> placeOfColumn;
    private readonly LoadContext load;
    private readonly Relation facts;
    private readonly bool pushesDown;

    public YamlSource(
        YamlEntry cube, CubeBuilder builder, IReadOnlyDictionary<string, Place> placeOfColumn, LoadContext load)
    {
        this.cube = cube;
        this.builder = builder;
        this.placeOfColumn = placeOfColumn;
        this.load = load;
        pushesDown = cube.Flag("pushDown") ?? load.PushDown;
        facts = Relation.Of(
            !cube.Has("query") ? TableNamed(cube.Required("source"))
            : !cube.Has("source") ? new DerivedTable(cube.Required("query"), cube.Name, cube.PlaceOf("query"))
            : throw cube.Error("query", "A cube has either a 'source' or a 'query'."));
    }

    private bool IsDatabase => load.Tables is DatabaseTables;

    public Cube Load() => cube.PlaceOf("name").Blame(() => pushesDown ? PushDown() : builder.Build(Import));

    public SelectedColumn Select(ColumnBuilder column) =>
        new(new ColumnTerm(facts.Alias, column.Name), column, placeOfColumn[column.Name]);

    public void Review(FlatDimension dimension, TableReader columns, Func<int, long> factsInRow)
    {
        if (dimension.DateColumn is { } date && columns.Days(date).Build() is { HasEmpties: true } days)
        {
            long count = Enumerable.Range(0, days.RowCount).Where(row => days.Codes[row] == 0).Sum(factsInRow);
            load.Monitor.Warn(placeOfColumn[date], Problems.UndatedFacts(dimension.Name, date, count));
        }

        foreach (LevelSpec level in dimension.Levels.Where(level => level.KeyColumn is null))
        {
            WarnOfNamesInTwoCases(columns.Coded(level.Column).Build());
        }

        foreach (PropertySpec property in dimension.Levels.SelectMany(level => level.Properties)
            .Where(property => IsDatabase && !NamesMembers(property.Column)))
        {
            columns.Coded(property.Column).Fill(TextValues.Retype(columns.Coded(property.Column).Build()));
        }
    }

    // In a database sales.csv is the table sales, so that one model serves both.
    private NamedTable TableNamed(string source)
    {
        var table =
            new NamedTable(source, cube.Name, cube.PlaceOf("source")) { Settings = YamlReadSettings.Under(cube) };
        return !IsDatabase ? table
            : FileExtensions.Contains(Path.GetExtension(source), StringComparer.OrdinalIgnoreCase)
                ? table with { Name = Path.GetFileNameWithoutExtension(source) }
            : source.Split('.', 2) is [var schema, var name] ? table with { Schema = schema, Name = name }
            : table;
    }

    private void Import(TableReader table)
    {
        table.RowCount = load.Tables.Read(new TableQuery(facts, [.. table.Columns.Select(Select)]));
        foreach (FlatDimension dimension in builder.Dimensions)
        {
            Review(dimension, table, _ => 1);
        }
    }

    private Cube PushDown()
    {
        (Term, Place)? watermark = cube.Text("watermark") is { } column
            ? (new ColumnTerm(facts.Alias, column), cube.PlaceOf("watermark"))
            : null;
        return new RemoteCubeLayout(builder, new RemoteTable(facts, load, watermark), this, load.Monitor).Build();
    }

    private bool NamesMembers(string column) =>
        builder.Dimensions.SelectMany(dimension => dimension.Levels)
            .Any(level => level.Column == column || level.KeyColumn == column);

    private void WarnOfNamesInTwoCases(CodedColumn column)
    {
        HashSet<string> seen = new(StringComparer.OrdinalIgnoreCase);
        if (column.Values.OfType<string>().FirstOrDefault(name => !seen.Add(name)) is { } name
            && seen.TryGetValue(name, out string? other))
        {
            load.Monitor.Warn(placeOfColumn[column.Name], Problems.Assumed(
                $"Column '{column.Name}' holds both '{other}' and '{name}', which become two members."));
        }
    }
}
