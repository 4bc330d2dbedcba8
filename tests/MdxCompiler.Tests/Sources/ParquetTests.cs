using MdxCompiler.Sources;

namespace MdxCompiler.Tests.Sources;

/// <summary>Tables are both imported and pushed down, since the two must read the same rows.</summary>
[TestFixture(false)]
[TestFixture(true)]
internal sealed class ParquetTests(bool pushDown) : FolderFixture
{
    [Test]
    public void ImportsExactSumsAndLeavesOutLists()
    {
        string path = WriteParquet("t.parquet", """
            SELECT DATE '2020-01-02' AS "Day", 'a' AS K, 0.1::FLOAT AS F, 0.1::DOUBLE AS D, 0.1::DECIMAL(38, 20) AS M,
                1::UTINYINT AS U, [1] AS L
            FROM range(3)
            """);
        Assert.That(Report(Load(path), "[Time].[Day].Members"), Is.EqualTo("Jan 02 2020=0.3/0.3/0.3/3"));
        Assert.That(WarningText(), Does.Contain("Column 'L' holds lists"));
    }

    [Test]
    public void NamesAMissingColumnWithItsLine()
    {
        WriteParquet("t.parquet", "SELECT 1 AS amount");
        string model = Write("m.yaml", "cubes:\n- name: C\n  source: t.parquet\n  measures:\n  - AMOUNT\n  - Cost");
        Assert.That(() => Open(model), Throws.TypeOf<MdxException>().With.Message.Match(@"^MDX5002 .*m\.yaml \(6,5\)"));
    }

    [Test]
    public void RefusesADamagedFile() => Assert.That(
        Refusal(Write("t.parquet", "PK and then nothing of the kind, at some length")),
        Does.StartWith("MDX5007 t.parquet: The file cannot be read as Parquet."));

    [Test]
    public void MakesDimensionsOfIdsAndYears()
    {
        string select = "SELECT range * 7 AS store_id, 2020 AS year, 1.5 AS amount FROM range(2)";
        MdxEngine engine = Open(WriteParquet("t.parquet", select));
        Assert.That(Report(engine, "[store_id].Children", "{[Measures].DefaultMember}"), Is.EqualTo("0=1.5 7=1.5"));
        Assert.That(Report(engine, "[year].Children", "{[Measures].[year]}"), Is.EqualTo("2020=4040"));
        Assert.That(ShownMeasures(engine), Is.EqualTo("amount"));
    }

    [TestCase("1::INT", "2.5::DOUBLE", "a=1 b=2.5")]
    [TestCase("1::INT", "2.25::DECIMAL(9, 2)", "a=1 b=2.25")]
    [TestCase("1.5::DECIMAL(4, 1)", "2.125::DECIMAL(9, 3)", "a=1.5 b=2.125")]
    [TestCase("1::DECIMAL(38, 0)", "2.125::DECIMAL(9, 3)", "a=1 b=2.125")]
    [TestCase("0.1::FLOAT", "0.2::DOUBLE", "a=0.1 b=0.2")]
    [TestCase("16777217::INT", "0.5::FLOAT", "a=16777217 b=0.5")]
    [TestCase("1::TINYINT", "5000000000", "a=1 b=5000000000")]
    public void WidensTheTypesOfAFolder(string first, string second, string expected)
    {
        WriteParquet("t/1.parquet", $"SELECT 'a' AS K, {first} AS N");
        WriteParquet("t/2.parquet", $"SELECT {second} AS n, 'b' AS K");
        Assert.That(Report(Open(Model("t", "K")), "[K].Children"), Is.EqualTo(expected));
        Assert.That(Warnings, Is.Empty);
    }

    [Test]
    public void SaysWhichFileLacksAColumn()
    {
        WriteParquet("t/1.parquet", "SELECT 1 AS N");
        WriteParquet("t/2.parquet", "SELECT 'b' AS K, 2 AS N");
        Assert.That(Report(Open(Model("t", "K")), "[K].Children"), Is.EqualTo("(none)=1 b=2"));
        Assert.That(WarningText(), Does.Contain("1.parquet: This file lacks the column 'K'"));
    }

    [Test]
    public void PassesOverUnfinishedAndHiddenFiles()
    {
        string[] others = ["_temporary/0/a.parquet", ".staging/a.parquet", "._a.parquet", "_a.parquet"];
        foreach (string name in others.Append("a.parquet"))
        {
            WriteParquet($"_out/t/_K=x/{name}", "SELECT 1 AS N");
        }

        Assert.That(Report(Open(Model("_out/t", "_K")), "[_K].Children"), Is.EqualTo("x=1"));
    }

    [Test]
    public void WarnsThatADeltaLogIsNotRead()
    {
        WriteParquet("t/1.parquet", "SELECT 'a' AS K, 1 AS N");
        WriteParquet("t/_delta_log/0.checkpoint.parquet", "SELECT 0 AS version");
        Assert.That(Report(Open(Model("t", "K")), "[K].Children"), Is.EqualTo("a=1"));
        Assert.That(WarningText(), Does.Contain("Delta Lake"));
    }

    [Test]
    public void MakesColumnsOfTheFoldersBelowTheSource([Values("t", "K=above/t", "K=above")] string source)
    {
        WriteParquet($"{source}/Week=9/Shop=a%20b/1.parquet", "SELECT 'x' AS K, 1 AS N");
        WriteParquet($"{source}/Week=10/Shop=__HIVE_DEFAULT_PARTITION__/1.parquet", "SELECT 'y' AS K, 2 AS N");
        WriteParquet($"{source}/Week=10/Shop=c/1.parquet", "SELECT 'y' AS K, 0.5 AS N");
        MdxEngine engine = Open(Model(source, "K, Week, Shop"));
        Assert.That(Report(engine, "[K].Children"), Is.EqualTo("x=1 y=2.5"));
        Assert.That(Report(engine, "[Week].Children"), Is.EqualTo("9=1 10=2.5"));
        Assert.That(Report(engine, "[Shop].Children"), Is.EqualTo("(none)=2 a b=1 c=0.5"));
    }

    [Test]
    public void GivesNoValueToAFileOutsideThePartitions()
    {
        WriteParquet("t/1.parquet", "SELECT 1 AS N");
        WriteParquet("t/K=a/1.parquet", "SELECT 2 AS N");
        Assert.That(Report(Open(Model("t", "K")), "[K].Children"), Is.EqualTo("(none)=1 a=2"));
    }

    [Test]
    public void KeepsAColumnThatAFolderAboveAFileIsNamedAfter()
    {
        string path = WriteParquet("K=EU/t.parquet", "SELECT 'JP' AS K, 1 AS N");
        Assert.That(Report(Open(path), "[K].Children"), Is.EqualTo("JP=1"));
    }

    [TestCase("sales [1].parquet", "sales [1].parquet")]
    [TestCase("sales [1]", "sales [1]/part [1].parquet")]
    public void TakesANameForNoPattern(string source, string file)
    {
        WriteParquet(file, "SELECT 'a' AS K, 1 AS N");
        WriteParquet(file.Replace("[1]", "1", StringComparison.Ordinal), "SELECT 'b' AS K, 2 AS N");
        Assert.That(Report(Open(Model(source, "K")), "[K].Children"), Is.EqualTo("a=1"));
    }

    [Test]
    public void ReadsAnIntervalAsText()
    {
        string path = WriteParquet("t.parquet", "FROM VALUES (INTERVAL 14 MONTH, 1), (INTERVAL 90 MINUTE, 2) t(K, N)");
        Assert.That(Report(Open(path), "[K].Children"), Is.EqualTo("01:30:00=2 1 year 2 months=1"));
    }

    private string Model(string source, string dimensions) =>
        Write("m.yaml", $"cubes: [{{ name: C, source: '{source}', dimensions: [{dimensions}], measures: [N] }}]");

    private MdxEngine Open(string path)
    {
        var options = new LoadOptions { OnWarning = Warnings.Add, PushDown = pushDown };
        return new MdxEngine(ModelFile.ReadCubesAsync(path, options).GetAwaiter().GetResult());
    }
}
