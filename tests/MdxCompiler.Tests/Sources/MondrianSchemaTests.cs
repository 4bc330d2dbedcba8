using System.Text;
using MdxCompiler.Sources;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Sources;

internal sealed class MondrianSchemaTests : FolderFixture
{
    private const string Facts = """<Table name="sales"/>""";
    private const string Amount = """<Measure name="Amount" column="amount" aggregator="sum"/>""";
    private const string UseShop = """<DimensionUsage name="Shop" source="Shop" foreignKey="shop_id"/>""";

    private const string Shop = """
        <Dimension name="Shop"><Hierarchy primaryKey="id"><Table name="shop"/><Level name="City" column="city_id" type="Numeric"/><Level name="Shop" column="name"/></Hierarchy></Dimension>
        """;

    [SetUp]
    public void WriteTables()
    {
        Write("sales.csv", "shop_id,from_id,city_id,kind,amount,cost\n1,2,10,web,0.1,0.05\n1,3,10,till,0.2,0.05\n2,3,10,web,4,1\n3,3,20,,8,2\n");
        Write("shop.csv", "id;name;city_id;rank;boss\n1;Alfa;10;2;0\n2;Beta;10;1;1\n3;Gamma;20;3;2\n");
        Write("city.csv", "id,name,land_id\n10,Riga,1\n20,Oslo,2\n");
        WriteParquet("land.parquet", "FROM (VALUES (1, 'LV'), (2, 'NO')) AS land(id, name)");
    }

    [TestCase("rate", """type="Numeric" defaultValue="1 + 1" """, 5, 2, 5)]
    [TestCase("rate", """type="Numeric" defaultValue="2" modifiable="false" """, 5, 2, 2)]
    [TestCase("rate", """type="Integer" """, 5, null, 5)]
    [TestCase("Label", """type="String" defaultValue="'a'" """, "b", "a", "b")]
    [TestCase("city", """type="Member" defaultValue="[Shop].[20]" """, "[Shop].[10].[Beta]", 8, 4)]
    public void ParamRefFindsTheSchemasParameters(string name, string attributes, object given, object? byDefault, object expected)
    {
        MdxEngine engine = Load(Schema(Facts + UseShop + Amount, $"""<Parameter name="{name.ToLowerInvariant()}" {attributes}/>"""));
        string query = $"WITH MEMBER [Measures].[It] AS ParamRef('{name}') SELECT [Measures].[It] ON 0 FROM [C]";
        var options = new QueryOptions { Parameters = new Dictionary<string, object?> { [name] = given } };

        Assert.That(engine.Execute(query).Values().Single(), Is.EqualTo(byDefault));
        Assert.That(engine.Execute(query, options).Values().Single(), Is.EqualTo(expected));
        Assert.That(Warnings, Is.Empty);
    }

    [Test]
    public void LoadsAStarWithoutWarnings()
    {
        Assert.That(Report(Load(Schema(Facts + UseShop + Amount)), "[Shop].Members"), Is.EqualTo("All Shops=12.3 10=4.3 Alfa=0.3 Beta=4 20=8 Gamma=8"));
        Assert.That(Warnings, Is.Empty);
    }

    [TestCase("""
        <Join leftKey="city_id" rightAlias="city" rightKey="id"><Table name="shop"/><Join leftKey="land_id" rightKey="id"><Table name="city"/><Table name="land"/></Join></Join>
        <Level name="Land" table="land" column="name"/><Level name="City" table="city" column="name"/>
        """, "LV=4.3 Riga=4.3 NO=8 Oslo=8", TestName = "Snowflake")]
    [TestCase("""
        <View alias="v"><SQL dialect="mysql">nonsense</SQL><SQL dialect="generic">select s.*, c.name as town from shop s join CITY c on c.id = s.city_id;</SQL></View>
        <Level name="Town" column="town"/>
        """, "Oslo=8 Riga=4.3", TestName = "View")]
    [TestCase("""
        <InlineTable alias="i"><ColumnDefs><ColumnDef name="id" type="Numeric"/><ColumnDef name="size" type="String"/></ColumnDefs><Rows>
        <Row><Value column="id">1</Value><Value column="size">it's big</Value></Row><Row><Value column="id">2</Value><Value column="size">small</Value></Row>
        </Rows></InlineTable><Level name="Size" column="size"/>
        """, "it's big=0.3 small=4", TestName = "InlineTable")]
    [TestCase("""<Table name="SHOP"/><Level name="Shop" column="ID" nameColumn="name" ordinalColumn="rank"/>""", "Beta=4 Alfa=0.3 Gamma=8", TestName = "OrdinalsAndLetterCase")]
    [TestCase("""
        <Table name="shop"/><Level name="Shop"><KeyExpression><SQL dialect="generic">upper(name) -- shouted</SQL></KeyExpression></Level>
        """, "ALFA=0.3 BETA=4 GAMMA=8", TestName = "KeyExpression")]
    [TestCase("""<Table name="shop"/><Level name="Shop" column="id" nameColumn="name" parentColumn="boss" nullParentValue="1"/>""", "Alfa=0.3 Beta=12 Gamma=8", TestName = "NullParentValue")]
    public void LoadsAHierarchy(string content, string expected)
    {
        string dimension = $"""<Dimension name="D" foreignKey="shop_id"><Hierarchy primaryKey="id">{content}</Hierarchy></Dimension>""";
        Assert.That(Report(Load(Schema(Facts + dimension + Amount)), "[D].Members"), Is.EqualTo($"All Ds=12.3 {expected}"));
    }

    [TestCase("""<Table name="sales" alias="s"><SQL dialect="generic">s.kind = 'web'</SQL></Table>""", "Alfa=0.1 Beta=4", TestName = "Filter")]
    [TestCase("""<View alias="s"><SQL dialect="postgres">SELECT shop_id, amount * 3 AS amount FROM "sales"</SQL></View>""", "Alfa=0.9 Beta=12 Gamma=24", TestName = "ViewOfFacts")]
    public void LoadsFacts(string facts, string expected) => Assert.That(Report(Load(Schema(facts + UseShop + Amount)), "[Shop].[Shop].Members"), Is.EqualTo(expected));

    [Test]
    public void SumsAnExpressionExactly() =>
        Assert.That(Report(Load(Schema(Facts + UseShop + Expression("amount - cost"))), "[Shop].[Shop].Members"), Is.EqualTo("Alfa=0.2 Beta=3 Gamma=6"));

    [Test]
    public void LoadsADegenerateDimensionWithANullKey()
    {
        string kind = """<Dimension name="Kind"><Hierarchy><Level name="Kind" column="kind"/></Hierarchy></Dimension>""";
        Assert.That(Report(Load(Schema(Facts + kind + Amount)), "[Kind].Children"), Is.EqualTo("#null=8 till=0.2 web=4.1"));
    }

    [Test]
    public void JoinsFactsAtAHigherLevel()
    {
        string usage = """<DimensionUsage name="Shop" source="Shop" foreignKey="city_id" level="City"/>""";
        Assert.That(Report(Load(Schema(Facts + usage + Amount)), "[Shop].Members"), Is.EqualTo("All Shops=12.3 10=4.3 20=8"));
    }

    [Test]
    public void UsesASharedDimensionTwice()
    {
        MdxEngine engine = Load(Schema(Facts + UseShop + """<DimensionUsage name="Origin" source="Shop" foreignKey="from_id"/>""" + Amount));
        Assert.That(Report(engine, "[Origin].Members", "([Measures].[Amount], [Shop].[10].[Alfa])"), Is.EqualTo("All Origins=0.3 10=0.1 Beta=0.1 20=0.2 Gamma=0.2"));
    }

    [Test]
    public void HonoursCalculatedDefaults()
    {
        string path = Write("s.xml", $"""
            <Schema name="S"><Cube name="C" defaultMeasure="Twice">{Facts}
            <Dimension name="Kind"><Hierarchy defaultMember="[Kind].[Known]"><Level name="Kind" column="kind"/></Hierarchy></Dimension>{Amount}
            <CalculatedMember name="Twice" dimension="Measures" formula="[Measures].[Amount] * 2"/>
            <CalculatedMember name="Known" dimension="Kind" formula="[Kind].[web] + [Kind].[till]"/>
            </Cube></Schema>
            """);
        Assert.That(Load(path).Execute("SELECT FROM [C]").Values().Single(), Is.EqualTo(8.6).Within(1e-12));
    }

    [Test]
    public void CombinesCubesAndImportsWhatAFormulaNeeds()
    {
        string path = Schema(Facts + UseShop + Amount + """<CalculatedMember name="Twice" dimension="Measures" formula="[Measures].[Amount] * 2"/>""", """
            <Cube name="Shops"><Table name="shop"/><DimensionUsage name="Shop" source="Shop"/><Measure name="Count" column="id" aggregator="count"/></Cube>
            <Cube name="Off" enabled="false"><Table name="gone"/></Cube>
            <VirtualCube name="Both"><VirtualCubeDimension name="Shop"/>
            <VirtualCubeMeasure cubeName="Shops" name="[Measures].[Count]"/><VirtualCubeMeasure cubeName="C" name="[Measures].[Twice]"/></VirtualCube>
            """);
        Assert.That(Report(Load(path), "[Shop].[City].Members", "[Measures].AllMembers", "Both"), Is.EqualTo("10=2/8.6 20=1/16"));
    }

    [Test]
    public void ReportsFactsWithoutADimensionRow()
    {
        Write("shop.csv", "id,name,city_id\n3,Gamma,20\n");
        Assert.That(Report(Load(Schema(Facts + UseShop + Amount)), "[Shop].Members"), Is.EqualTo("All Shops=12.3 20=8 Gamma=8"));
        Assert.That(WarningText(), Does.Contain("3 facts match no member of [Shop] in cube 'C', for instance key '1'"));
    }

    [TestCase("", """<Role name="R"/>""", "<Role> is not honoured: access is not enforced")]
    [TestCase("""<Measure name="M" column="cost" aggregator="sum" formatter="a.B"/>""", "", "The attribute 'formatter' of <Measure> is not honoured")]
    [TestCase("""<DimensionUsage name="Shop" source="Shop" foreignKey="shop_id" visible="false"/>""", "", "The attribute 'visible' of <DimensionUsage>")]
    public void NamesWhatItDoesNotHonour(string inCube, string inSchema, string warning)
    {
        Load(Schema(Facts + inCube + Amount, inSchema));
        Assert.That(WarningText(), Does.Contain(warning));
    }

    [TestCase("""<Table name="sale"/>""", "There is no file 'sale'")]
    [TestCase(Facts + """<DimensionUsage name="Shop" source="Shop"/>""", "Dimension 'Shop' needs a foreignKey.")]
    [TestCase(Facts + """<DimensionUsage name="Shop" source="Shops" foreignKey="shop_id"/>""", "There is no shared dimension 'Shops'.")]
    public void GivesAMistakeItsLine(string cube, string message) => Assert.That(Refusal(Schema(cube + Amount)), Does.Contain(" s.xml (3,").And.Contain(message));

    [Test]
    public void FindsTheBadValueBehindFailingSql()
    {
        Write("sales.csv", "amount,cost\n1,1\n2,1\n3,1\nfour,1\n");
        Assert.That(Refusal(Schema(Facts + Expression("amount - cost"))), Does.Contain("MDX5003 sales.csv (5,1): Column 'amount' holds 'four'"));
    }

    [Test]
    public void BlamesOnlyRowsThatAFilterKeeps()
    {
        Write("sales.csv", "kind,amount\nvoid,oops\nweb,2\nweb,bad\n");
        Assert.That(Refusal(Schema("""<Table name="sales"><SQL>kind = 'web'</SQL></Table>""" + Amount)), Does.StartWith("MDX5003 sales.csv (4,2)"));
    }

    [Test]
    public void SqlRunsWithoutExtensionsOrOutsideAccess()
    {
        string[] settings = ["enable_external_access", "autoinstall_known_extensions", "autoload_known_extensions"];
        string sql = string.Join(" + ", settings.Select(setting => $"current_setting('{setting}')::INT"));
        Assert.That(Load(Schema(Facts + Expression(sql))).Execute("SELECT FROM [C]").Values().Single(), Is.EqualTo(0));
        Assert.That(Refusal(Schema(Facts + Expression($"SELECT count(*) FROM read_text('{Write("other.txt", "x")}')"))), Does.Contain("Permission Error"));
    }

    [Test]
    public void CancellationStopsEndlessSql()
    {
        string path = Schema("""<View alias="v"><SQL>SELECT max(hash(range)) AS amount FROM range(1000000000000000)</SQL></View>""" + Amount);
        using var stop = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        Assert.CatchAsync<OperationCanceledException>(() => ModelFile.ReadCubesAsync(path, null, stop.Token));
    }

    [Test]
    public void SqlIsOneSelect() =>
        Assert.That(Refusal(Schema("""<View alias="v"><SQL>SELECT 1 AS amount) AS v; CREATE TABLE t (a INT); SELECT * FROM (SELECT 1</SQL></View>""" + Amount)), Does.Contain("single SELECT"));

    [Test]
    public void ExpandsInternalEntitiesInAnyEncoding([Values("utf-8", "utf-16", "iso-8859-1")] string encoding)
    {
        string path = Write("s.xml", $"""
            <?xml version="1.0" encoding="UTF-8"?>
            <!DOCTYPE Schema SYSTEM "mondrian.dtd" [<!ENTITY amount '{Amount}'>]>
            <Schema name="S"><Cube name="Café">{Facts}&amount;</Cube></Schema>
            """, Encoding.GetEncoding(encoding));
        Assert.That(Load(path).Execute("SELECT FROM [Café]").Values().Single(), Is.EqualTo(12.3));
    }

    [Test]
    public void RefusesAnExternalEntity()
    {
        Write("more.xml", Amount);
        string path = Write("s.xml", $"<!DOCTYPE Schema [<!ENTITY more SYSTEM 'more.xml'>]>\n<Schema name='S'><Cube name='C'>{Facts}&more;</Cube></Schema>");
        Assert.That(Refusal(path), Does.StartWith("MDX5001 s.xml (2").And.Contain("external entity 'more.xml'"));
    }

    [Test]
    public void RefusesEntitiesThatMultiply()
    {
        string entities = string.Concat(Enumerable.Range(1, 30).Select(layer => $"<!ENTITY e{layer} '&e{layer - 1};&e{layer - 1};'>"));
        Assert.That(Refusal(Write("s.xml", $"<!DOCTYPE Schema [<!ENTITY e0 '{new string('x', 1000)}'>{entities}]><Schema>&e30;</Schema>")), Does.Contain("entities expand"));
    }

    [Test]
    public void RefusesEndlessNesting() => Assert.That(Refusal(Schema(string.Concat(Enumerable.Repeat("<Join>", 100_000)))), Does.Contain("nest more than"));

    private static string Expression(string sql) => $"""<Measure name="E" aggregator="sum"><MeasureExpression><SQL dialect="generic">{sql}</SQL></MeasureExpression></Measure>""";

    private string Schema(string cube, string rest = "") => Write("s.xml", $"<Schema name=\"S\">\n{Shop}\n<Cube name=\"C\">{cube}</Cube>\n{rest}</Schema>");
}
