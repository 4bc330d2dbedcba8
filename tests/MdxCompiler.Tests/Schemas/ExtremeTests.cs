using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Schemas;

/// <summary><c>min</c> and <c>max</c> of what is no number.</summary>
internal sealed class ExtremeTests : SchemaFixture
{
    private const string Last = """<Measure name="Last" column="sold_on" aggregator="max"/>""";

    private static readonly string Cities = OnShop("""<Level name="City" column="city"/>""");

    [Test]
    public void They_give_dates([Values("", "String", "Date")] string datatype)
    {
        MdxEngine engine = LoadCube(Sales + Cities + $"""
            <Measure name="First" column="sold_on" aggregator="min" datatype="{datatype}"
                formatString="d mmm yyyy"/>{Last}
            """);

        Assert.That(engine.Execute("SELECT [D].[Dover] ON 0 FROM C")[0].FormattedValue, Is.EqualTo("7 Apr 2021"));
        Assert.That(Value(engine, "([Measures].[Last], [D].[Springfield])"), Is.EqualTo(new DateTime(2021, 2, 6)));
        Assert.That(Value(engine, "DateDiffDays([Measures].[First], [Measures].[Last])"), Is.EqualTo(92));
        Assert.That(Warnings, Is.Empty);
    }

    [Test]
    public void Times_early_years_and_gaps_are_kept()
    {
        Write("sales.csv", "shop_id,sold_on\n1,1865-03-04 10:30:15.250\n2,\n3,");
        MdxEngine engine = LoadCube(Sales + Cities + Last);

        Assert.That(
            engine.Execute("SELECT [D].Children ON 0 FROM C").Values(),
            Is.EqualTo(new object?[] { null, new DateTime(1865, 3, 4, 10, 30, 15, 250) }));
    }

    [TestCase("SELECT [Measures].[Last] ON 0 FROM C WHERE {[D].[Dover], [D].[Springfield]}")]
    [TestCase("WITH MEMBER [D].[A] AS Aggregate([D].Children), SOLVE_ORDER = -2 SELECT ([D].[A], [Last]) ON 0 FROM C")]
    [TestCase("WITH MEMBER [Measures].[It] AS Max([D].Children, [Measures].[Last]) SELECT [Measures].[It] ON 0 FROM C")]
    [TestCase("SELECT [Measures].[Last] ON 0 FROM V")]
    public void They_combine_as_their_measure_does(string mdx)
    {
        MdxEngine engine = LoadSchema(Cube(Sales + Cities + Amount + Last) + """
            <VirtualCube name="V"><VirtualCubeMeasure cubeName="C" name="[Measures].[Last]"/></VirtualCube>
            """);

        Assert.That(engine.Execute(mdx).Values(), Is.EqualTo([new DateTime(2021, 4, 7)]));
    }

    [Test]
    public void A_sum_of_dates_is_an_error_and_no_far_date()
    {
        CellSet cells = LoadCube(Sales + Cities + Last)
            .Execute("WITH MEMBER [D].[Both] AS [D].[Dover] + [D].[Springfield] SELECT [D].[Both] ON 0 FROM C");

        Assert.That(cells[0].Value.Kind, Is.EqualTo(CellValueKind.Error));
    }

    [Test]
    public void They_give_texts_under_the_datatype_String()
    {
        string regions = OnFacts("""<Level name="Region" column="region"/>""");
        MdxEngine engine = LoadCube("""<Table name="shop"/>""" + regions + """
            <Measure name="Name" column="shop" aggregator="min" datatype="String"/>
            <Measure name="Most" column="discount" aggregator="max" datatype="String"/>
            """);

        Assert.That(Report(engine, "[D].Members", "{[Measures].[Name], [Measures].[Most]}"), Is.EqualTo(
            "All Ds=Alpha/5% East=Alpha/5% West=beta/15%"));
    }

    [Test]
    public void One_bad_value_turns_no_column_into_text()
    {
        Write("sales.csv", "sold_on\n2021-01-01\n2021-01-02\n2021-01-03\nsoon");

        Assert.That(Refusal(WriteSchema(Cube(Sales + Last))), Does.Contain("'soon', which is not a date"));
    }
}
