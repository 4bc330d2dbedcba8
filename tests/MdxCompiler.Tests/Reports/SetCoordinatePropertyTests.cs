using MdxCompiler.Catalog;
using MdxCompiler.Reports;
using MdxCompiler.Tests.Support;
using static MdxCompiler.Tests.Reports.DemoFacts;

namespace MdxCompiler.Tests.Reports;

/// <summary>The laws of several members as one coordinate, over members and reports that are drawn from a seed.</summary>
internal sealed class SetCoordinatePropertyTests
{
    private const string Now = "[Time].CurrentHierarchyMember";
    private const string Created = "[Measures].[Issues created]";
    private const string Leaves = "Descendants([Issue].CurrentHierarchyMember, [Issue].[Issue])";
    private const string ResolvedAt = "[Issue].CurrentMember.Get('Resolved at')";

    // These mean the same for a year or a quarter as for its children together.
    private static readonly string[] LevelFree =
    [
        "[Measures].[Open issues]",
        $"Count(Filter({Leaves}, DateInPeriod({ResolvedAt}, {Now})))",
        $"Count(Filter({Leaves}, [Measures].[Issues resolved] > 0))",
        $"Count(Filter({Leaves}, DateBeforePeriodEnd({ResolvedAt}, {Now})))",
        $"Count(Filter({Leaves}, DateAfterPeriodEnd({ResolvedAt}, {Now})))",
        $"Sum(FuturePeriods({Now}), {Created})",
        $"Sum(PreviousPeriods({Now}), {Created})",
        $"{Now}.StartDate",
        $"{Now}.NextStartDate",
        $"Count(Descendants({Now}, [Time].[Day]))",
        $"Count(Descendants({Now}, , LEAVES))",
        $"Count(DescendantsSet({Now}, [Time].[Month]))",
        "Count(EXISTING [Time].[Day].Members)",
        $"Count(Exists([Time].[Day].Members, {{{Now}}}))",
        $"Count(CachedExists([Time].[Day].Members, {Now}, 'days'))",
        $"OpeningPeriod([Time].[Day], {Now}).Name",
        $"ClosingPeriod([Time].[Day], {Now}).Name",
        $"({Created}, Ancestor({Now}, [Time].[Year]))",
        $"({Created}, ParallelPeriod([Time].[Year], 1, {Now}))",
        $"Sum(Ytd({Now}), {Created})",
        $"Sum(PeriodsToDate([Time].[Year], {Now}), {Created})",
        $"Sum(NULL : {Now}, {Created})",
        $"Sum({Now} : NULL, {Created})",
    ];

    private static readonly string[] ByLevel =
    [
        $"({Created}, {Now}.PrevMember)",
        $"([Measures].[Open issues], {Now}.Lead(2))",
        $"({Created}, {Now}.Parent)",
        $"({Created}, Cousin({Now}, [Time].[2019]))",
        $"Sum({Now}.Siblings, {Created})",
        $"Sum(LastPeriods(3, {Now}), {Created})",
        $"Sum(Qtd({Now}), {Created})",
        $"Count({Now}.Children)",
        $"Count(Descendants({Now}))",
        $"Count(Ascendants({Now}))",
        $"Count(Ancestors({Now}, [Time].[Year]))",
        $"{Now}.FirstChild.Name",
        $"{Now}.LastSibling.Name",
    ];

    private static readonly MdxEngine Optimized = Tiers.OfDemo.Engine;
    private static readonly MdxEngine Plain = Demo.NewEngine(Demo.Options with { Tier = ExecutionTier.Interpret, Optimizes = false });

    private static IEnumerable<int> Seeds => Enumerable.Range(1, Fuzzing.Iterations(4));

    [TestCaseSource(nameof(Seeds))]
    public void A_set_of_one_member_is_that_member(int seed)
    {
        var random = new Random(seed);
        string member = random.OneOf(MembersOf(random.OneOf(["Year", "Quarter", "Month", "Day"])));
        string[] formulas = [.. LevelFree, .. ByLevel];
        Assert.That(AtAggregate(formulas, member), Is.EqualTo(InWhere(formulas, member)), member);

        formulas = [.. formulas, $"{Now}.Name", $"{Now}.Level.Name"];
        Assert.That(InTotal(formulas, member), Is.EqualTo(InWhere(formulas, member)), member);
    }

    [TestCaseSource(nameof(Seeds))]
    public void All_the_children_are_their_parent(int seed)
    {
        var random = new Random(seed);
        string parent = random.OneOf(MembersOf(seed % 2 == 0 ? "Year" : "Quarter")[..^1]);
        string children = $"Order({parent}.Children, {Created}, BDESC)";
        object[] expected = InWhere(LevelFree, parent);
        Assert.That(InWhere(LevelFree, children), Is.EqualTo(expected), $"WHERE, {parent}");
        Assert.That(InWhere(LevelFree, $"{parent}.Children * [Issue].[Project].Members"), Is.EqualTo(expected), $"Product, {parent}");
        Assert.That(AtAggregate(LevelFree, children), Is.EqualTo(expected), $"Aggregate, {parent}");
        Assert.That(InTotal(LevelFree, children), Is.EqualTo(expected), $"Total, {parent}");
        Assert.That(InPage(LevelFree, children), Is.EqualTo(expected), $"Page, {parent}");
    }

    [TestCaseSource(nameof(Seeds))]
    public void Any_months_hold_their_own_dates_whether_optimised_or_not(int seed)
    {
        var random = new Random(seed);
        DateTime[] months = [.. Enumerable.Range(0, 4).Select(_ => new DateTime(2020, random.Next(1, 4 * seed % 12 + 2), 1))];
        string set = string.Join(", ", months.Distinct().Select(month => FormattableString.Invariant($"[Time].[Month].[{month:MMM yyyy}]")));
        int resolved = Issues.Count(issue => issue.Resolved is DateTime date && months.Contains(new DateTime(date.Year, date.Month, 1)));
        string[] formulas = [.. LevelFree, .. ByLevel];
        object[] values = AtAggregate(formulas, set);
        Assert.That(values[1..3], Has.All.EqualTo(resolved), set);
        Assert.That(AtAggregate(formulas, set, Plain), Is.EqualTo(values), set);
        Assert.That(InWhere(formulas, set), Is.EqualTo(values), set);
    }

    [Test]
    public void Every_tier_agrees_on_a_set() =>
        Tiers.OfDemo.AssertSame(AggregateQuery([.. LevelFree[..3], .. ByLevel[..3]], "[Time].[2020].[Q1 2020], [Time].[2020].[Q4 2020]"));

    [TestCaseSource(nameof(Seeds))]
    public void Swapping_the_axes_only_transposes(int seed)
    {
        var random = new Random(seed);
        ReportSelection[] selections =
        [
            new("[Customers].[Country]", WestCoast) { Expanded = [random.OneOf(["[Customers].[USA]", WestCoast])] },
            new("[Time].[2019]", "[Time].[2020]") { Expanded = [random.OneOf(["[Time].[2019]", "[Time].[2018]"])] },
            new("[Products].[Family]"),
        ];
        random.Shuffle(selections);
        int onRows = random.Next(1, 3);
        var runner = new ReportRunner(Optimized);
        string measure = random.OneOf([Units, Customers, Margin]);
        ReportDefinition report = Report([]) with
        {
            Rows = selections[..onRows],
            Columns = [.. selections[onRows..].Take(random.Next(2)), new(measure)],
            TotalRow = true,
            TotalColumn = true,
        };
        report = Enum.GetValues<CalculationKind>().Where(kind => kind < CalculationKind.TimeAgo)
            .Aggregate(report, (grown, kind) => runner.AddCalculation(grown, new(kind, measure)));

        CellSet cells = runner.Run(report).Cells;
        CellSet swapped = runner.Run(report with { Rows = report.Columns, Columns = report.Rows }).Cells;
        IEnumerable<object> transposed =
            from column in Enumerable.Range(0, cells.Axes[0].Count)
            from row in Enumerable.Range(0, cells.Axes[1].Count)
            select cells[column, row].Value.ToObject();
        Assert.That(swapped.Headings(0), Is.EqualTo(cells.Headings(1)));
        Assert.That(swapped.Values(), Is.EqualTo(transposed).And.None.InstanceOf<Diagnostic>());
    }

    private static string[] MembersOf(string level) =>
        [.. Optimized.Execute($"SELECT [Time].[{level}].Members ON 0 FROM [Issues]").Axes[0].Select(tuple => tuple[0].UniqueName)];

    private static object[] InWhere(string[] formulas, string set) =>
        Outcome(Optimized.Execute($"WITH {Define(formulas)} SELECT {{{Measures(formulas)}}} ON 0 FROM [Issues] WHERE {{{set}}}"));

    private static object[] AtAggregate(string[] formulas, string set, MdxEngine engine = null) =>
        Outcome((engine ?? Optimized).Execute(AggregateQuery(formulas, set)));

    private static string AggregateQuery(string[] formulas, string set) => $$"""
        -- aggregates=sets
        WITH MEMBER [Time].[Set] AS Aggregate({{{set}}}) {{Define(formulas)}}
        SELECT {{{Measures(formulas)}}} ON 0, [Time].[Set] ON 1 FROM [Issues]
        """;

    private static object[] InTotal(string[] formulas, string set) =>
        Run(ReportOf(formulas) with { Rows = [new(set)], TotalRow = true })[^formulas.Length..];

    private static object[] InPage(string[] formulas, string set) => Run(ReportOf(formulas) with { Pages = [new(set)] });

    private static object[] Run(ReportDefinition report) => Outcome(new ReportRunner(Optimized).Run(report).Cells);

    private static ReportDefinition ReportOf(string[] formulas) => new()
    {
        Cube = "Issues",
        Columns = [new($"{{{Measures(formulas)}}}")],
        Members = [.. formulas.Select((formula, index) => new MemberFormula($"m{index}", formula))],
    };

    private static string Define(string[] formulas) =>
        string.Concat(formulas.Select((formula, index) => $"MEMBER [Measures].[m{index}] AS {formula}\n"));

    private static string Measures(string[] formulas) => string.Join(", ", formulas.Select((_, index) => $"[Measures].[m{index}]"));

    private static object[] Outcome(CellSet cells) => [.. cells.Values().Select(value => (value as Diagnostic)?.Message ?? value)];
}
