using CsCheck;
using MdxCompiler.CodeGen;
using MdxCompiler.Runtime;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Compiler;

/// <summary>Loops and NON EMPTY that follow the facts give what visiting every member does, errors included.</summary>
[Parallelizable(ParallelScope.All)]
public class ShortlistTests
{
    private const string Issues = "Descendants([Issue].CurrentMember, [Issue].[Issue])";

    private static readonly MdxEngine Plain = new([SparseTracker.Cube], Demo.Options with { Optimizes = false, Tier = ExecutionTier.Interpret });
    private static readonly Tiers Optimized = new([SparseTracker.Cube], Demo.Options);

    [Test]
    public void Random_loops_give_the_same_cells_with_optimisations_on_and_off() => CheckAll(TrackerQueries.Loop, 40);

    [Test]
    public void Random_measures_keep_the_same_rows_with_optimisations_on_and_off() => CheckAll(TrackerQueries.Axis, 16);

    [Test]
    public void Random_rankings_give_the_same_cells_with_optimisations_on_and_off() => CheckAll(TrackerQueries.Ranking, 16);

    [Test]
    public void Solve_order_that_is_settled_beforehand_gives_the_same_cells() => CheckAll(TrackerQueries.Dispatch, 24);

    [TestCase($"Sum(Filter({Issues}, DateInPeriod([Issue].CurrentMember.Get('Resolved at'), [Time].CurrentMember)), ([Measures].[Created], [Time].DefaultMember))")]
    [TestCase($"Count(Filter({Issues}, ([Measures].[Created], [Time].DefaultMember) > 0 AND IsEmpty([Issue].CurrentMember.Get('Resolved at'))))")]
    [TestCase($"Count(Filter({Issues}, DateBeforePeriodEnd([Issue].CurrentMember.Get('Created at'), [Time].CurrentMember) AND NOT DateBeforePeriodEnd([Issue].CurrentMember.Get('Resolved at'), [Time].CurrentMember)))")]
    [TestCase($"Count(Filter({Issues}, Sum(YTD(), [Measures].[Cost] - ([Measures].[Cost], [Status].[Done])) <> 0))")]
    [TestCase($"Count(Filter({Issues}, [Issue].CurrentMember.Get('Labels') = IIf([Time].CurrentMember.Name > 'J', 'ui', 'debt')))")]
    public void Derived_orders_and_sums_give_the_very_same_cells(string formula)
    {
        Cube cube = SparseTracker.Build(1_500);
        string mdx = $"""
            WITH MEMBER [Measures].[It] AS {formula}
            SELECT Head([Assignee].[Assignee].Members, 3) ON 0, Head([Time].[Month].Members, 14) * Head([Issue].Members, 2) ON 1 FROM [Issues] WHERE [Measures].[It]
            """;
        var engine = new MdxEngine([cube], Optimized.Engine.Options);

        object[] expected = QueryOutcome.Of(new MdxEngine([cube], Plain.Options), mdx);

        Assert.That(expected, Has.Some.Matches<object>(value => value is double and > 1.0));
        Assert.That(QueryOutcome.Of(engine, mdx), Is.EqualTo(expected));
        Assert.That(QueryOutcome.Of(engine, mdx), Is.EqualTo(expected), "With what the first run derived.");
    }

    [TestCase("IIf([Measures].[Hours] > 0, [Measures].[Cost] / [Measures].[Hours], 0)")]
    [TestCase("IIf([Measures].[Hours] > 1, [Measures].[Cost], 0)")]
    public void A_sum_of_arithmetic_that_is_zero_without_facts_is_the_same_in_both_tiers(string step) =>
        Optimized.AssertSame($"""
            WITH MEMBER [Measures].[It] AS Sum([Issue].[Issue].Members, {step})
            SELECT Head([Time].[Month].Members, 14) ON 0 FROM [Issues] WHERE [Measures].[It]
            """);

    [Test]
    public void A_loop_with_several_needs_names_them_all_in_generated_code() =>
        Assert.That(
            new CSharpNames().Literal(typeof(LoopNeeds), LoopNeeds.OneOther | LoopNeeds.ShortListOnly),
            Is.EqualTo("LoopNeeds.OneOther | LoopNeeds.ShortListOnly"));

    [TestCase("([Measures].[Created], [Type].[Bug])")]
    [TestCase("([Measures].[Resolved], [Time].CurrentMember.PrevMember)")]
    [TestCase($"({SparseTracker.History}) * 1")]
    [TestCase($"NonZero(Count(Filter({Issues}, [Measures].[Resolved] > 0)))")]
    [TestCase($"Median({Issues}, [Measures].[Hours])")]
    public void Non_empty_does_not_make_the_product_for_a_measure_that_moves(string formula)
    {
        var engine = new MdxEngine([SparseTracker.Cube], Optimized.Engine.Options with { Limits = new() { MaxSetSize = 20_000 } });
        string Query(string rows) => $"""
            WITH MEMBER [Measures].[It] AS {formula}
            SELECT [Measures].[It] ON 0, NON EMPTY {rows} ON 1 FROM [Issues] WHERE [Time].[Month].[Jun 2020]
            """;

        // An issue has one sprint, one assignee and one type.
        object[] all = engine.Execute(Query("[Sprint].[Sprint].Members * [Assignee].Members * [Type].Members * [Issue].[Issue].Members")).Values();
        object[] ofIssues = Plain.Execute(Query("[Issue].[Issue].Members")).Values();

        Assert.That(ofIssues, Is.Not.Empty);
        Assert.That(all.Distinct(), Is.EquivalentTo(ofIssues.Distinct()));
        Assert.That(all, Has.Length.EqualTo(ofIssues.Length * (formula.Contains("[Type]", StringComparison.Ordinal) ? 8 : 4)));
    }

    [Test]
    public void A_measure_with_a_value_everywhere_is_told_to_use_NonEmptyCrossJoin()
    {
        var engine = new MdxEngine([SparseTracker.Cube], Demo.Options with { Limits = new() { MaxSetSize = 20_000 } });
        static string Query(string rows) => $"WITH MEMBER [Measures].[It] AS [Measures].[Created] + 1 SELECT [Measures].[It] ON 0, NON EMPTY {rows} ON 1 FROM [Issues]";

        Assert.That(
            () => engine.Execute(Query("[Sprint].[Sprint].Members * [Issue].[Issue].Members")),
            Throws.TypeOf<MdxLimitException>().With.Message.Contains("Use NonEmptyCrossJoin"));
        Assert.That(
            engine.Execute(Query("NonEmptyCrossJoin([Sprint].[Sprint].Members, [Issue].[Issue].Members)")).CellCount,
            Is.EqualTo(SparseTracker.IssueCount));
    }

    [TestCase("([Measures].[Created], [Time].[2019])", 3)]
    [TestCase("([Measures].[Created], [Time].CurrentMember.PrevMember)", 3)]
    [TestCase("[Measures].[Created] + 1", 1)]
    [TestCase("Sum(YTD(), [Measures].[Created])", 1)]
    public void NonEmptyCrossJoin_keeps_all_of_a_hierarchy_in_which_a_measure_moves(string formula, int rowsOfIssue)
    {
        string mdx = $"""
            WITH MEMBER [Measures].[It] AS {formula}
            SELECT [Measures].[It] ON 0,
              NonEmptyCrossJoin([Time].[Year].Members, [Assignee].[Assignee].Members * [Issue].[Issue].Members) ON 1 FROM [Issues]
            """;
        int years = Plain.GetMembers("Issues", "[Time].[Year]").Count;

        object[] expected = QueryOutcome.Of(Plain, mdx);

        Assert.That(expected, Has.Length.EqualTo(1 + (2 * SparseTracker.IssueCount * Math.Min(years, rowsOfIssue))));
        Assert.That(QueryOutcome.Of(Optimized.Engine, mdx), Is.EqualTo(expected));
    }

    private static void CheckAll(Gen<string> queries, int count)
    {
        var random = new PCG(1, 14);
        int iterations = Fuzzing.Iterations(count);
        int answered = 0;
        for (int iteration = 0; iteration < iterations; iteration++)
        {
            string mdx = queries.Generate(random, null, out _);
            object[] expected = QueryOutcome.Of(Plain, mdx);
            Assert.That(QueryOutcome.Of(Optimized.Engine, mdx), Is.EqualTo(expected).Using<double, double>(QueryOutcome.AreClose), mdx);
            answered += expected.Any(value => value is double) ? 1 : 0;
            if (iteration % 8 == 0)
            {
                Optimized.AssertSame(mdx);
            }
        }

        Assert.That(answered, Is.GreaterThan(iterations / 2), "Most queries should have values.");
    }
}
