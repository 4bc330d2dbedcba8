using System.Globalization;
using System.Text;
using DuckDB.NET.Data;
using MdxCompiler.Sources;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Sources;

/// <summary>Gives each test a folder for the files that it writes, and loads models from it.</summary>
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
[Parallelizable]
internal abstract class FolderFixture
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("mdx-");

    protected List<Diagnostic> Warnings { get; } = [];

    [TearDown]
    public void DeleteFolder() => folder.Delete(recursive: true);

    /// <summary>Each row of a report as its member's name and its cells, such as <c>Riga=3/1.5</c>, joined with spaces.</summary>
    protected static string Report(MdxEngine engine, string rows, string columns = "Except([Measures].Members, {[Measures].[Fact Count]})", string cube = null)
    {
        CellSet cells = engine.Execute($"SELECT {columns} ON 0, NON EMPTY {rows} ON 1 FROM {MdxName.Quote(cube ?? engine.Cubes[0].Name)}");
        IEnumerable<object[]> values = cells.Values().Chunk(cells.Axes[0].Count);
        return string.Join(' ', cells.Axes[1].Zip(values, (tuple, row) => $"{tuple[0].Name}={string.Join('/', row.Select(value => Convert.ToString(value, CultureInfo.InvariantCulture)))}"));
    }

    /// <summary>The measures that a tool lists, joined with bars.</summary>
    protected static string ShownMeasures(MdxEngine engine)
    {
        const string Visible = "Filter([Measures].Members, [Measures].CurrentMember.Properties('$visible'))";
        CellSet cells = engine.Execute($"SELECT {Visible} ON 0 FROM {MdxName.Quote(engine.Cubes[0].Name)}");
        return string.Join('|', cells.Axes[0].Select(tuple => tuple[0].Name));
    }

    protected string PathOf(string name) => Path.Combine(folder.FullName, name);

    protected string Write(string name, string text, Encoding encoding = null)
    {
        File.WriteAllText(PathOf(name), text, encoding ?? new UTF8Encoding(false));
        return PathOf(name);
    }

    protected string WriteParquet(string name, string select)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        using var connection = new DuckDBConnection("Data Source=:memory:");
        connection.Open();
        using DuckDBCommand command = connection.CreateCommand();
        command.CommandText = $"COPY ({select}) TO '{PathOf(name)}' (FORMAT parquet)";
        command.ExecuteNonQuery();
        return PathOf(name);
    }

    protected MdxEngine Load(string path) => new(ModelFile.ReadCubesAsync(path, new LoadOptions { OnWarning = Warnings.Add }).GetAwaiter().GetResult());

    /// <summary>The message that refuses a model, without the folder's path.</summary>
    protected string Refusal(string path) => WithoutFolder(Assert.Throws<MdxException>(() => Load(path)).Message);

    protected string WarningText() => WithoutFolder(string.Join('\n', Warnings));

    private string WithoutFolder(string text) => text.Replace(folder.FullName + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);
}
