namespace MdxCompiler.Tests.Schemas;

/// <summary>A file has no types, so the schema's decide what its texts are.</summary>
internal sealed class DeclaredTypeTests : SchemaFixture
{
    [TestCase("String", "5%;10%", "10%=2 5%=1")]
    [TestCase("String", "1E3;1000", "1000=2 1E3=1")]
    [TestCase("String", "01/02/2020;03/04/2020", "01/02/2020=1 03/04/2020=2")]
    [TestCase("String", "1,000;2,500", "1,000=1 2,500=2")]
    [TestCase("String", "$5;(3)", "(3)=2 $5=1")]
    [TestCase("String", "TRUE;FALSE", "FALSE=2 TRUE=1")]
    [TestCase("String", "7;N/A", "7=1 N/A=2")]
    [TestCase("String", "10.50;2.00", "2.00=2 10.50=1")]
    [TestCase("String", "10;9", "9=2 10=1")]
    [TestCase("", "5%;10%", "5%=1 10%=2")]
    [TestCase("", "01/13/2021;02/14/2020", "02/14/2020=2 01/13/2021=1")]
    [TestCase("", "10.50;2.00", "2=2 10.5=1")]
    [TestCase("Numeric", "5%;10%", "0.05=1 0.1=2")]
    [TestCase("Date", "01/13/2021;02/14/2020", "2020-02-14=2 2021-01-13=1")]
    public void Members_are_named_as_the_type_says(string type, string keys, string expected)
    {
        Write("sales.csv", $"k,amount\n\"{keys.Split(';')[0]}\",1\n\"{keys.Split(';')[1]}\",2");

        MdxEngine engine = LoadCube(Sales + OnFacts($"""<Level name="K" column="k" type="{type}"/>""") + Amount);

        Assert.That(Report(engine, "[D].Children"), Is.EqualTo(expected));
        Assert.That(Warnings, Is.Empty);
    }

    [Test]
    public void A_level_without_a_type_also_answers_to_the_values_that_its_names_spell()
    {
        MdxEngine engine = LoadCube(Sales + OnShop("""<Level name="Opened" column="opened"/>""") + Amount);

        Assert.That(
            Report(engine, "{[D].[01/13/2020], [D].[2020-01-13]}"), Is.EqualTo("01/13/2020=10.5 01/13/2020=10.5"));
    }

    [Test]
    public void Names_captions_and_properties_keep_their_text()
    {
        MdxEngine engine = LoadCube(Sales + Amount + OnShop("""
            <Level name="Shop" column="shop_id" type="Numeric" nameColumn="discount" captionColumn="opened">
              <Property name="Discount" column="discount" type="String"/>
                <Property name="Rate" column="discount" type="Numeric"/>
            </Level>
            """));

        Assert.That(
            Value(engine, "[D].[5%].Caption || ' ' || [D].[5%].Properties('Discount')"), Is.EqualTo("01/13/2020 5%"));
        Assert.That(Value(engine, "[D].[5%].Properties('Rate')"), Is.EqualTo(0.05));
    }

    [Test]
    public void Text_stays_text_through_a_view()
    {
        string dimension =
            OnShop("""<Level name="Discount" column="discount" type="String"/>""", View("SELECT * FROM shop"));

        Assert.That(Report(LoadCube(Sales + dimension + Amount), "[D].Children"), Is.EqualTo("10%=20 15%=30 5%=10.5"));
    }

    [TestCase("discount || ' off'", "10% off=20 15% off=30 5% off=10.5")]
    [TestCase("substr(opened, 1, 2)", "01=10.5 02=20 03=30")]
    [TestCase("CASE WHEN discount <> '5%' THEN 'more' ELSE discount END", "5%=10.5 more=50")]
    [TestCase("extract(month FROM opened)", "1=10.5 2=20 3=30")]
    [TestCase("CASE WHEN opened > '2020-02-01' THEN 'new' ELSE 'old' END", "new=50 old=10.5")]
    public void An_expression_gets_text_unless_it_needs_values(string sql, string expected)
    {
        string level = $"""<Level name="L" type="String"><KeyExpression>{Sql(sql)}</KeyExpression></Level>""";

        Assert.That(Report(LoadCube(Sales + OnShop(level) + Amount), "[D].Children"), Is.EqualTo(expected));
    }

    [Test]
    public void A_day_that_is_declared_as_text_keeps_its_period()
    {
        string day = """<Level name="Day" column="opened" type="String" levelType="TimeDays"/>""";

        MdxEngine engine = LoadCube(Sales + OnShop(day) + Amount);

        Assert.That(Value(engine, "[D].[02/14/2020].StartDate"), Is.EqualTo(new DateTime(2020, 2, 14)));
    }

    [TestCase("primaryKey=\"code\"", "1E3\n2E3\n3E5\nABC")]
    [TestCase("", "1E3\n2E3\n3E5\nABC")]
    [TestCase("", "1E3\n2E3\n3E5")]
    public void Facts_join_codes_that_look_like_numbers(string primaryKey, string codes)
    {
        Write("codes.csv", $"code\n{codes}");

        MdxEngine engine = LoadCube($"""
            {Sales}{Amount}<Dimension name="D" foreignKey="code">
              <Hierarchy {primaryKey}><Table name="codes"/><Level name="Code" column="code" type="String"/></Hierarchy>
            </Dimension>
            """);

        Assert.That(Report(engine, "[D].Children"), Is.EqualTo("1E3=10.5 2E3=20 3E5=30"));
    }
}
