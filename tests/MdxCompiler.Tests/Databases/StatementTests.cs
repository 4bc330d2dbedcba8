using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Databases;

/// <summary>What push-down asks of a database. Answers are checked against the same facts in memory.</summary>
[TestFixture(Store.Parquet)]
[TestFixture(Store.PostgreSql, Category = Backends.Category)]
[TestFixture(Store.ClickHouse, Category = Backends.Category)]
[TestFixture(Store.CurrentClickHouse, Category = Backends.Category)]
internal sealed class StatementTests(Store store) : TableFixture(store)
{
    private const string ThreeMeasures = "{[Measures].[Unit Sales], [Measures].[Profit], [Measures].[Customer Count]}";

    [Test]
    public void One_statement_fetches_the_measures_that_a_query_names_and_the_cache_keeps_them()
    {
        MdxEngine engine = LoadDemo();

        AssertSameAsInMemory(engine, $"SELECT {ThreeMeasures} ON 0, [Products].[Product].Members * [Time].[Month].Members ON 1 FROM Sales");
        AssertSameAsInMemory(engine, "SELECT [Measures].[Store Cost] ON 0, [Products].[Product].Members * [Time].[2019].[Q1 2019].Children ON 1 FROM Sales");

        Assert.That(Statements, Has.Count.EqualTo(1).And.None.Contains("max("));
    }

    [Test]
    public void A_cache_too_small_for_anything_costs_no_more_statements()
    {
        AssertSameAsInMemory(LoadDemo(new MdxLimits { MaxCuboidCacheBytes = 1 }), $"SELECT {ThreeMeasures} ON 0, [Customers].[Name].Members ON 1 FROM Sales");

        Assert.That(Statements, Has.Count.EqualTo(1));
    }

    [Test]
    public void The_slicer_becomes_a_condition()
    {
        AssertSameAsInMemory(LoadDemo(), $"SELECT {ThreeMeasures} ON 0, [Channel].Children ON 1 FROM Sales WHERE ([Time].[2019], [Customers].[USA].[CA])");

        Assert.That(Groupings.Single(), Does.Contain("'CA'").And.Contain("'2019-01-01'").And.Contain("'2020-01-01'"));
    }

    [Test]
    public void A_few_members_of_a_large_level_become_a_condition_and_their_neighbours_are_still_found()
    {
        AssertSameAsInMemory(LoadDemo(), """
            WITH MEMBER [Measures].[Next] AS ([Measures].[Unit Sales], [Customers].CurrentMember.NextMember)
            SELECT {[Measures].[Unit Sales], [Measures].[Next]} ON 0,
                {[Customers].[Name].&[7], [Customers].[Name].&[99] : [Customers].[Name].&[99].Lead(2)} * [Time].[Month].Members ON 1 FROM Sales
            """);

        Assert.That(Groupings.Select(sql => sql.Contains(" IN (", StringComparison.Ordinal)), Is.EqualTo([true, false]));
    }

    [TestCase("Aggregate(LastPeriods(30), [Measures].[Customer Count])", "[Time].[Day].Members", "")]
    [TestCase("Aggregate(LastPeriods(3), [Measures].[Customer Count])", "[Time].[Month].Members * [Products].[Family].Members", "WHERE [Channel].[Store]")]
    [TestCase("Aggregate(LastPeriods(3), [Measures].[Mean])", "[Time].[Month].Members * [Products].[Family].Members", "")]
    [TestCase("Aggregate({[Time].CurrentMember} * [Products].CurrentMember.Siblings, [Measures].[Customer Count])", "[Time].[Month].Members * [Products].[Product].Members", "")]
    [TestCase("Sum(YTD(), [Measures].[Store Sales]) + ([Measures].[Unit Sales], ParallelPeriod([Time].[Year]))", "[Time].[Day].Members", "")]
    [TestCase("Count(Filter(Descendants([Customers].CurrentMember, [Customers].[Name]), [Measures].[Profit] > 9))", "[Customers].[City].Members * [Time].[Month].Members", "")]
    [TestCase("([Customers].[West coast], [Measures].[Customer Count])", "[Time].[Day].Members", "WHERE {[Products].[Food], [Products].[Drink].[Juice]}")]
    public void Statements_do_not_grow_with_the_cells(string formula, string rows, string slicer)
    {
        const string Mean = "      - { name: Mean, column: Sales, aggregate: avg }\n      - { name: Largest Sale";
        string model = Backends.DemoModel(Store).Replace("      - { name: Largest Sale", Mean, StringComparison.Ordinal);
        string mdx = $"WITH MEMBER [Measures].[It] AS {formula} SELECT [Measures].[It] ON 0, {rows} ON 1 FROM Sales {slicer}";
        string expected = Report(Load(model, pushDown: false), mdx);

        Assert.That(Report(Load(model), mdx), Is.EqualTo(expected));
        Assert.That(Groupings, Has.Length.InRange(1, 3));
    }

    [Test]
    public void Distinct_values_too_many_to_fetch_are_counted_set_by_set()
    {
        AssertSameAsInMemory(LoadDemo(new MdxLimits { MaxQueryBytes = 100_000 }), """
            WITH MEMBER [Measures].[It] AS Aggregate(LastPeriods(2), [Measures].[Customer Count])
            SELECT [Measures].[It] ON 0, Head([Time].[Quarter].Members, 6) ON 1 FROM Sales
            """);

        Assert.That(Groupings, Has.Length.EqualTo(1), "only the count of the values groups by anything");
    }

    [Test]
    public void A_cuboid_too_large_for_a_query_is_refused()
    {
        MdxEngine engine = LoadDemo(new MdxLimits { MaxQueryBytes = 200_000 });

        MdxLimitException refusal = Assert.Throws<MdxLimitException>(() => engine.Evaluate("Sum([Customers].[Name].Members, Sum([Time].[Day].Members, [Measures].[Unit Sales]))"));

        Assert.That(refusal.Message, Does.StartWith("MDX5106").And.Contain("[Customers].[Name] and [Time].[Day]").And.Contain("MaxQueryBytes"));
        Assert.That(Statements.Single(), Does.Contain(" LIMIT "));
    }

    private static void AssertSameAsInMemory(MdxEngine engine, string mdx) => Assert.That(Report(engine, mdx), Is.EqualTo(Report(Demo.Engine, mdx)));
}
