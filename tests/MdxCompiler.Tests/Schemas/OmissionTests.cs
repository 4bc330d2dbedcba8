using MdxCompiler.Catalog;

namespace MdxCompiler.Tests.Schemas;

/// <summary>One mistake costs the measure or the cube that has it, and no more.</summary>
internal sealed class OmissionTests : SchemaFixture
{
    private static IEnumerable<(string Measure, string Cause)> BadMeasures =>
    [
        ("""<Measure name="Bad" column="amount" aggregator="None"/>""", "'aggregator' must be one of"),
        ("""<Measure name="Bad" aggregator="sum"/>""", "needs a column"),
        ("""<Measure name="Bad" column="amuont" aggregator="sum"/>""", "no column 'amuont'. Closest match: amount"),
        ("""<Measure name="Bad" column="sold_on" aggregator="sum"/>""", "which is not a number"),
        (SumOf("no_such(amount)", name: "Bad"), "no_such"),
        (SumOf("sum(amount)", name: "Bad"), "GROUP BY|cannot aggregate"),
    ];

    [Test]
    public void A_bad_measure_is_left_out_and_a_query_for_it_is_told_why(
        [ValueSource(nameof(BadMeasures))] (string Measure, string Cause) bad, [Values] bool isParquet)
    {
        if (isParquet)
        {
            WriteParquet("sales.parquet", $"FROM read_csv('{PathOf("sales.csv")}')");
            File.Delete(PathOf("sales.csv"));
        }

        string shops = OnShop("""<Level name="City" column="city"/>""");
        MdxEngine engine = LoadCube(Sales + shops + Amount + bad.Measure + SumOf("minutes * 2"));

        Assert.That(Report(engine, "[D].Children"), Is.EqualTo("Dover=30/60 Springfield=30.5/480"));
        Assert.That(
            Warnings.Single().ToString(), Does.Match($"MDX5050.*Measure 'Bad' of cube 'C' is left out.*({bad.Cause})"));
        Assert.That(
            () => Value(engine, "[Measures].[Bad]"), Throws.InstanceOf<MdxException>().With.Message.Match(bad.Cause));
    }

    [TestCase("""<Table name="gone"/>""", "There is no file 'gone'")]
    [TestCase("""<View alias="v"><SQL>select from where</SQL></View>""", "syntax error")]
    [TestCase(Sales + """<DimensionUsage source="Gone" foreignKey="shop_id"/>""", "no shared dimension 'Gone'")]
    [TestCase(
        Sales + """<Dimension name="D"><Hierarchy><Level name="L" column="gone"/></Hierarchy></Dimension>""",
        "no column 'gone'")]
    public void A_bad_cube_is_left_out(string content, string cause)
    {
        MdxEngine engine = LoadSchema(Cube(content + Amount, "Bad") + Cube(Sales + Amount));

        Assert.That(engine.Cubes.Select(cube => cube.Name), Is.EqualTo(["C"]));
        Assert.That(Total(engine), Is.EqualTo(60.5));
        Assert.That(Warnings.Single().ToString(), Does.Contain("Cube 'Bad' is left out").And.Contain(cause));
    }

    [Test]
    public void A_virtual_cube_keeps_the_measures_that_did_load()
    {
        MdxEngine engine = LoadSchema(Cube(Sales + Amount) + Cube("""<Table name="gone"/>""" + Amount, "Bad") + """
            <VirtualCube name="V">
              <VirtualCubeMeasure cubeName="Bad" name="[Measures].[Lost]"/>
                <VirtualCubeMeasure cubeName="C" name="[Measures].[Amount]"/>
            </VirtualCube>
            """);

        Assert.That(Total(engine, "V"), Is.EqualTo(60.5));
        Assert.That(
            WarningText(),
            Does.Contain("Measure 'Lost' of cube 'V' is left out").And.Contain("Cube 'Bad' is left out"));
    }

    [TestCase("""<CalculatedMember name="Bad" dimension="Gone" formula="1"/>""")]
    [TestCase("""<CalculatedMember name="Bad" dimension="Measures"/>""")]
    public void A_calculated_member_without_a_place_or_a_formula_is_left_out(string member)
    {
        string twice = """<CalculatedMember name="Twice" dimension="Measures" formula="[Measures].[Amount] * 2"/>""";

        Assert.That(Value(LoadCube(Sales + Amount + member + twice), "[Measures].[Twice]"), Is.EqualTo(121));
        Assert.That(Warnings.Single().Message, Does.StartWith("Calculated member 'Bad' of cube 'C' is left out"));
    }

    [Test]
    public async Task A_measure_that_was_left_out_stays_an_error_under_a_catalog()
    {
        MdxEngine engine = LoadCube(Sales + Amount + """<Measure name="Bad" column="gone" aggregator="sum"/>""");

        MdxCatalog catalog = await MdxCatalog.OpenAsync(engine);
        await catalog.DefineAsync("C", new MemberFormula("One", "1"));

        Assert.That(
            () => Value(engine, "[Measures].[Bad]"), Throws.InstanceOf<MdxException>().With.Message.Contain("'gone'"));
    }

    [Test]
    public void A_schema_of_which_nothing_loads_is_refused_with_every_cause() => Assert.That(
        Refusal(WriteSchema(Cube("""<Table name="gone"/>""" + Amount, "A") + Cube(Sales + SumOf("no_such(1)"), "B"))),
        Does.Contain("'gone'").And.Contain("no_such"));
}
