using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Databases;

[TestFixture(Store.Parquet, true)]
[TestFixture(Store.PostgreSql, true, Category = Backends.Category)]
[TestFixture(Store.ClickHouse, true, Category = Backends.Category)]
[TestFixture(Store.PostgreSql, false, Category = Backends.Category)]
[TestFixture(Store.ClickHouse, false, Category = Backends.Category)]
[TestFixture(Store.CurrentClickHouse, true, Category = Backends.Category)]
[TestFixture(Store.CurrentClickHouse, false, Category = Backends.Category)]
[TestFixture(Store.MariaDb, false, Category = Backends.Category)]
[TestFixture(Store.Sqlite, false)]
internal sealed class StarSchemaTests(Store store, bool pushDown) : TableFixture(store)
{
    private const string Schema = """
        <Schema name="Star">
          <Dimension name="Shop">
            <Hierarchy primaryKey="code"><Table name="shop"/><Level name="Land" column="land"/><Level name="Town" column="town"/></Hierarchy>
          </Dimension>
          <Cube name="Sold">
            <Table name="sold"><SQL>amount &lt; 1000</SQL></Table>
            <DimensionUsage name="Shop" source="Shop" foreignKey="shop"/>
            <Dimension name="Staff" foreignKey="clerk">
              <Hierarchy primaryKey="id"><Table name="staff"/><Level name="Clerk" column="id" nameColumn="name" parentColumn="boss" type="Numeric"/></Hierarchy>
            </Dimension>
            <Dimension name="Calendar" foreignKey="day">
              <Hierarchy primaryKey="day"><Table name="calendar"/><Level name="Season" column="season"/></Hierarchy>
            </Dimension>
            <Dimension name="Size">
              <Hierarchy><Level name="Size"><KeyExpression><SQL>CASE WHEN amount > 5 THEN 'big' ELSE 'small' END</SQL></KeyExpression></Level></Hierarchy>
            </Dimension>
            <Measure name="Amount" column="amount" aggregator="sum"/>
            <Measure name="Buyers" column="buyer" aggregator="distinct-count"/>
            <Measure name="Twice" aggregator="sum"><MeasureExpression><SQL>amount * 2</SQL></MeasureExpression></Measure>
          </Cube>
          <Cube name="Shops">
            <Table name="shop"/>
            <DimensionUsage name="Shop" source="Shop"/>
            <Measure name="Area" column="area" aggregator="sum"/>
          </Cube>
          <VirtualCube name="Both">
            <VirtualCubeDimension name="Shop"/>
            <VirtualCubeMeasure cubeName="Sold" name="[Measures].[Amount]"/>
            <VirtualCubeMeasure cubeName="Shops" name="[Measures].[Area]"/>
          </VirtualCube>
        </Schema>
        """;

    [SetUp]
    public void CreateTables()
    {
        Backend.Create("shop", "FROM (VALUES ('r1', 'LV', 'Riga', 10), ('r2', 'LV', 'Riga', 20), ('c', 'LV', 'Cesis', 40), ('o', 'NO', 'Oslo', 80)) t(code, land, town, area)");
        Backend.Create("staff", "FROM (VALUES (1, NULL, 'Ann'), (2, 1, 'Bo'), (3, 2, 'Cy'), (4, 1, 'Di')) t(id, boss, name)");
        Backend.Create("calendar", "FROM (VALUES (DATE '2020-01-01', 'Cold'), (DATE '2020-02-01', 'Cold'), (DATE '2020-07-01', 'Warm')) t(day, season)");
        Backend.Create("sold", """
            FROM (VALUES ('r1', 1, DATE '2020-01-01', 7, 1), ('r2', 2, DATE '2020-02-01', 7, 2), ('c', 3, DATE '2020-07-01', 7, 4), ('o', 3, DATE '2020-01-01', 8, 8),
                ('gone', 4, DATE '2020-07-01', 9, 16), (NULL, 4, DATE '2020-07-01', 9, 32), ('o', 1, DATE '2020-01-01', 6, 5000)) t(shop, clerk, day, buyer, amount)
            """);
    }

    [Test]
    public void Every_kind_of_hierarchy_groups_and_filters()
    {
        MdxEngine engine = Load(Schema, pushDown);
        string Rows(string set, string slicer = "") => Report(engine, $"SELECT {{[Measures].[Amount], [Measures].[Buyers]}} ON 0, {set} ON 1 FROM Sold {slicer}");

        using IDisposable all = Assert.EnterMultipleScope();
        Assert.That(Rows("[Shop].Members"), Is.EqualTo("All Shops=63/3 LV=7/1 Cesis=4/1 Riga=3/1 NO=8/1 Oslo=8/1"));
        Assert.That(Rows("[Staff].Members"), Is.EqualTo("All Staffs=63/3 Ann=63/3 Bo=14/2 Cy=12/2 Di=48/1"));
        Assert.That(Rows("[Calendar].Children * [Shop].Children"), Is.EqualTo("Cold,LV=3/1 Cold,NO=8/1 Warm,LV=4/1 Warm,NO=/"));
        Assert.That(Rows("[Size].Children", "WHERE ([Staff].[Ann].[Bo], [Calendar].[Cold])"), Is.EqualTo("big=8/1 small=2/1"));
        Assert.That(Rows("[Calendar].Children", "WHERE {([Shop].[LV].[Riga], [Size].[small]), ([Shop].[NO], [Size].[big])}"), Is.EqualTo("Cold=11/2 Warm=/"));
        Assert.That(engine.Evaluate("[Measures].[Twice]", "[Shop].[LV]", "Sold").Value.ToObject(), Is.EqualTo(14));
        Assert.That(Report(engine, "SELECT {[Measures].[Amount], [Measures].[Area]} ON 0, [Shop].Children ON 1 FROM Both"), Is.EqualTo("LV=7/70 NO=8/80"));
        Assert.That(Warnings.Single().Message, Does.StartWith("2 facts match no member of [Shop]"));
    }
}
