using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Databases;

/// <summary>The databases that are only imported from.</summary>
[TestFixture(Store.Sqlite)]
[TestFixture(Store.MariaDb, Category = Backends.Category)]
internal sealed class ImportTests(Store store) : TableFixture(store)
{
    [TestCase("[Measures].Members ON 0, [Time].[Month].Members * [Products].[Family].Members ON 1 FROM Sales")]
    [TestCase("[Measures].Members ON 0, [Customers].Members ON 1 FROM Sales")]
    [TestCase("[Measures].Members ON 0, [Time].[Quarter].Members ON 1 FROM Issues")]
    public void The_demo_gives_the_answers_that_it_gives_from_files(string query) => Assert.That(
        Report(Load(Backends.DemoModel(Store), pushDown: false), $"SELECT {query}"),
        Is.EqualTo(Report(Demo.Engine, $"SELECT {query}")));

    [Test]
    public void Each_value_is_read_by_its_own_type()
    {
        Backend.Create("prices", "FROM (VALUES ('a', 10.00), ('A', 0.99), ('A', 0.99), (NULL, NULL)) t(k, n)");

        MdxEngine engine = Load("cubes: [{name: C, source: prices, dimensions: [k], measures: [n]}]", pushDown: false);

        Assert.That(
            Report(engine, "SELECT [n] ON 0, [k].Members ON 1 FROM C"), Is.EqualTo("All ks=11.98 (none)= a=10 A=1.98"));
    }

    [Test]
    public void A_schema_takes_the_database_s_own_SQL_and_its_dates()
    {
        Backend.Create("visits", "FROM (VALUES (DATE '1965-03-04', 90), (DATE '2021-03-07', 150)) t(day, minutes)");
        MdxEngine engine = Load("""
            <Schema name="S"><Cube name="C"><Table name="visits"/>
              <Measure name="Hours" aggregator="sum"><MeasureExpression>
                <SQL>no_such(1)</SQL><SQL dialect="mysql">minutes DIV 60</SQL><SQL dialect="sqlite">minutes / 60</SQL>
              </MeasureExpression></Measure>
              <Measure name="First" column="day" aggregator="min"/>
            </Cube></Schema>
            """, pushDown: false);

        Assert.That(
            engine.Execute("SELECT {[Hours], [First]} ON 0 FROM C").Values(),
            Is.EqualTo(new object[] { 3, new DateTime(1965, 3, 4) }));
        Assert.That(Warnings, Is.Empty);
    }
}
