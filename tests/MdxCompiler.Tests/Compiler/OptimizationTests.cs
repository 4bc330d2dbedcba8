using CsCheck;
using MdxCompiler.Tests.Conformance;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Compiler;

/// <summary>Optimisations and tiers may change how long a query takes, and nothing else.</summary>
[Parallelizable(ParallelScope.All)]
public class OptimizationTests
{
    private static readonly MdxEngine Plain = Demo.NewEngine(Demo.Options with { Optimizes = false, Tier = ExecutionTier.Interpret });
    private static readonly MdxEngine PlainCompiled = Demo.NewEngine(Demo.Options with { Optimizes = false, Tier = ExecutionTier.Compile });

    [Test]
    public void Random_queries_give_the_same_cells_with_optimisations_on_and_off() => CheckAll(QueryGenerator.Query, 24);

    [Test]
    public void Non_empty_by_occupied_cells_keeps_the_same_rows_as_evaluating_them_all() => CheckAll(QueryGenerator.SparseQuery, 8);

    [Test]
    public void A_loop_over_occupied_cells_gives_what_one_over_the_whole_product_does() => CheckAll(QueryGenerator.ProductLoopQuery, 4);

    [Test]
    public void Turns_in_lanes_give_the_very_same_numbers() => CheckAll(QueryGenerator.ArithmeticQuery, 12, (x, y) => x.Equals(y));

    [Test]
    public void A_query_answers_the_same_before_and_after_it_gets_hot()
    {
        const string Query = "SELECT [Measures].[Margin %] * [Channel].Members ON 0, [Time].[Day].Members ON 1 FROM [Sales]";
        MdxEngine engine = Demo.NewEngine(Demo.Options with { WorkUntilHot = 7_000, Tier = ExecutionTier.Compile });

        Assert.That(Enumerable.Range(0, 6).Select(_ => QueryOutcome.Of(engine, Query)), Is.All.EqualTo(QueryOutcome.Of(Plain, Query)));
    }

    [Test]
    public void An_aggregate_in_the_slicer_gives_the_same_cells_as_a_filter_of_the_scan(
        [Values(
            "[Time].[2019].Children", "{[Time].[2019], [Time].[2019].Children}", "Head([Time].[Year].Members, 0)", "{StrToMember('[Time].[' || 'None]')}",
            "{[Time].[Last 3 months], [Time].[2018].FirstChild}", "[Best]", "[Time].[2019].Children * {[Channel].[Store]}", "Filter([Time].[Month].Members, [Measures].[Unit Sales] > 9)")] string set)
    {
        string mdx = $$"""
            WITH SET [Best] AS TopCount([Time].[Month].Members, 3, [Measures].[Unit Sales]) MEMBER [Time].[Pick] AS Aggregate({{set}})
              MEMBER [Measures].[Ever] AS ([Measures].[Unit Sales], [Time].DefaultMember)
            SELECT {[Measures].[Profit], [Measures].[Customer Count], [Measures].[Largest Sale], [Measures].[Ever]} ON 0,
              NON EMPTY [Customers].[City].Members * [Products].Members ON 1 FROM [Sales] WHERE [Time].[Pick]
            """;

        Assert.That(QueryOutcome.Of(Demo.Engine, mdx), Is.EqualTo(QueryOutcome.Of(Plain, mdx)).Using<double, double>(QueryOutcome.AreClose).And.Length.GreaterThan(100));
    }

    [Test]
    public void Non_empty_follows_the_facts_under_an_aggregate_of_relative_dates()
    {
        MdxEngine engine = Demo.NewEngine(Demo.Options with { Limits = new() { MaxSetSize = 2_000 } });

        CellSet cells = engine.Execute("""
            WITH MEMBER [Time].[Lately] AS Aggregate([Time].[Day].DateMembersBetween('90 days ago', 'today'))
            SELECT [Measures].[Unit Sales] ON 0, NON EMPTY [Customers].[Name].Members * [Products].[Product].Members ON 1 FROM [Sales] WHERE [Time].[Lately]
            """);

        Assert.That(cells.CellCount, Is.Positive);
    }

    [Test]
    public void Narrowing_a_filter_by_date_keeps_the_same_members(
        [Values("[Issue].[Issue].Members", "[Issue].Members", "Order([Issue].[Issue].Members, [Measures].[Minutes spent], BDESC)")] string issues,
        [Values("DateInPeriod({0}, [Time].CurrentMember)", "DateBetween({0}, [Time].CurrentMember.StartDate, '2020-06-30') AND [Measures].[Fact Count] > 0")] string test)
    {
        string filter = $"Filter({issues}, {test.Replace("{0}", "[Issue].CurrentMember.Get('Resolved at')", StringComparison.Ordinal)})";
        string mdx = $"WITH MEMBER [Measures].[It] AS SetToStr({filter}) SELECT [Measures].[It] ON 0, Head([Time].Members, 60) ON 1 FROM [Issues]";

        Assert.That(Demo.Engine.Explain(mdx).Ir, Does.Contain("DatedMembers"));
        Assert.That(QueryOutcome.Of(Demo.Engine, mdx), Is.EqualTo(QueryOutcome.Of(Plain, mdx)).And.Some.Matches<object>(value => value is string { Length: > 100 }));
        Tiers.OfDemo.AssertSame(mdx);
    }

    [Test]
    public void Looking_dates_up_in_their_order_loses_no_member([Values(0, 1, 1_500)] int skipped)
    {
        var random = new Random(5);
        DateTime?[] dates = [.. Enumerable.Range(0, 9_000).Select(item => item is > 3_000 and < 5_500 ? null : (DateTime?)new DateTime(2020, 1, 1).AddDays((item / 30) + random.Next(9)))];
        var engine = new MdxEngine([new CubeBuilder("C").AddTimeDimension("Time", "Due").AddDimension("Item", [new("Item") { Properties = [new("Due")] }]).AddMeasure(new("Item count") { Column = "Item" })
            .BuildFromArrays(new Dictionary<string, Array> { ["Item"] = Enumerable.Range(0, dates.Length).ToArray(), ["Due"] = dates })]);

        CellSet cells = engine.Execute($"""
            WITH MEMBER [Measures].[Due] AS Count(Filter(Subset([Item].[Item].Members, {skipped}), DateInPeriod([Item].CurrentMember.Get('Due'), [Time].CurrentMember)))
            SELECT [Time].[Day].Members ON 0 FROM [C] WHERE [Measures].[Due]
            """);

        Assert.That(cells.Values().Where(count => count is not 0.0), Is.EqualTo(dates.Skip(skipped).OfType<DateTime>().Order().CountBy(day => day).Select(day => day.Value)));
    }

    [Test]
    public void Recorded_reports_match_without_optimisations()
    {
        RecordedCase[] sample = [.. RecordedCase.Demo.Where((_, index) => index % 12 == 0)];

        Assert.That(sample.Where(recorded => recorded.DifferenceOn(PlainCompiled) != recorded.DifferenceOn(Demo.Engine)), Is.Empty);
    }

    // One generator with one seed, since a seed that is passed to Sample fixes only its first case.
    private static void CheckAll(Gen<string> queries, int count, Func<double, double, bool> areSame = null)
    {
        var random = new PCG(1, 20_210_317);
        int iterations = Fuzzing.Iterations(count);
        int answered = 0;
        for (int iteration = 0; iteration < iterations; iteration++)
        {
            string mdx = queries.Generate(random, null, out _);
            object[] expected = QueryOutcome.Of(Plain, mdx);
            Assert.That(QueryOutcome.Of(Tiers.OfDemo.Engine, mdx), Is.EqualTo(expected).Using<double, double>(areSame ?? QueryOutcome.AreClose), mdx);
            Tiers.OfDemo.AssertSame(mdx);
            answered += expected.Any(value => value is double) ? 1 : 0;
        }

        Assert.That(answered, Is.GreaterThan(iterations / 2), "Most queries should have values.");
    }
}
