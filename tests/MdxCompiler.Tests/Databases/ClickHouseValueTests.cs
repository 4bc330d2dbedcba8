using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Databases;

/// <summary>Values at the edges of the database's types, with the answers that they must give.</summary>
[TestFixture(Store.CurrentClickHouse, Category = Backends.Category)]
internal sealed class ClickHouseValueTests(Store store) : TableFixture(store)
{
    [TestCase("toDateTime64('1965-03-04 10:00:00', 3)", "Mar 1965")]
    [TestCase("toDate32('1900-01-01')", "Jan 1900")]
    [TestCase("toDateTime64('2299-12-31 10:00:00', 3)", "Dec 2299")]
    public void A_date_outside_the_old_range_keeps_its_year(string date, string month)
    {
        string query = $"SELECT {date} AS d, 1 AS n";
        string model =
            $"cubes: [{{name: C, query: \"{query}\", dimensions: [{{name: Time, date: d}}], measures: [n]}}]";
        const string Mdx = "SELECT [n] ON 0, NON EMPTY [Time].[Month].Members ON 1 FROM C";

        Assert.That(Report(Load(model, pushDown: false), Mdx), Is.EqualTo($"{month}=1"));
        Assert.That(Report(Load(model, pushDown: true), Mdx), Is.EqualTo($"{month}=1"));
    }

    // The server compiles an aggregate on its fourth run.
    [Test]
    public void The_earliest_time_stays_the_earliest_however_often_it_is_asked_for()
    {
        Backend.Create(
            "early", "FROM (VALUES (1, TIMESTAMP '1965-03-04 10:30:00'), (1, TIMESTAMP '1971-01-01')) t(g, v)");
        const string Schema = """
            <Schema name="S"><Cube name="C"><Table name="early"/>
              <Dimension name="G"><Hierarchy><Level name="G" column="g"/></Hierarchy></Dimension>
              <Measure name="First" column="v" aggregator="min"/>
            </Cube></Schema>
            """;

        Assert.That(
            Enumerable.Range(0, 6)
                .Select(_ => Load(Schema).Execute("SELECT [G].Children ON 0 FROM C").Values().Single()),
            Is.All.EqualTo(new DateTime(1965, 3, 4, 10, 30, 0)));
    }

    [TestCase("toInt64(9000000000000000000)", 1.8e19)]
    [TestCase("toUInt64(18000000000000000000)", 3.6e19)]
    [TestCase("toDecimal128('900000000000000000.5', 20)", 1.8e18)]
    [TestCase("toDecimal128('123456789012.12345678901234567891', 20)", 246913578024.24691357802469135782)]
    [TestCase("toDecimal128(if(number = 0, '0.1', '0.2'), 20)", 0.3)]
    public void A_sum_neither_wraps_around_nor_loses_its_cents(string value, double sum)
    {
        string model = $"cubes: [{{name: C, query: \"SELECT {value} AS n FROM numbers(2)\", measures: [n]}}]";

        Assert.That(Load(model, pushDown: false).Execute("SELECT FROM C").Values(), Is.EqualTo([sum]));
        Assert.That(
            Load(model, pushDown: true).Execute("SELECT FROM C").Values().Single(),
            Is.EqualTo(sum).Within(sum > 1e18 ? 2 : 0).Ulps);
    }
}
