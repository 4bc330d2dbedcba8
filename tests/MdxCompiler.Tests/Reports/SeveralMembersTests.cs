using MdxCompiler.Catalog;
using MdxCompiler.Reports;
using MdxCompiler.Tests.Support;
using static MdxCompiler.Tests.Reports.DemoFacts;

namespace MdxCompiler.Tests.Reports;

/// <summary>Formulas that navigate, under a total or a page filter.</summary>
[DefaultFloatingPointTolerance(1e-7)]
internal sealed class SeveralMembersTests
{
    private const string Open = "[Measures].[Open issues]";
    private const string Created = "[Measures].[Issues created]";
    private const string Resolved = "[Measures].[Resolved]";
    private const string InPeriod = "[Measures].[In period]";
    private const string Projects = "[Issue].[Project]";
    private const string Q1 = "[Time].[2020].[Q1 2020]";
    private const string Q2 = "[Time].[2020].[Q2 2020]";
    private const string Q4 = "[Time].[2020].[Q4 2020]";
    private const string June = $"{Q2}.[Jun 2020]";
    private const string Leaves = "Descendants([Issue].CurrentMember, [Issue].[Issue])";

    [Test]
    public void Descendants_of_a_total_and_of_a_page_are_those_of_their_members()
    {
        Assert.That(Of(Resolved, Projects).Run().Column(0), Is.EqualTo([206, 381, 208, 795]));
        ReportDefinition paged = Of(Resolved, "[Time].DefaultMember") with { Pages = [new("[Issue].[APP]", "[Issue].[OPS]")] };
        Assert.That(paged.Run().Column(0), Is.EqualTo([589, 589]));
    }

    [Test]
    public void A_balance_is_that_at_the_end_of_the_periods()
    {
        Assert.That(Of(Open, "[Time].[2020].Children").Run().LastRow(), Is.EqualTo([107]));
        Assert.That((Of(Open, Projects) with { Pages = [new(Q2, Q1)] }).Run().Column(0), Is.EqualTo([12, 34, 21, 67]));
    }

    [Test]
    public void A_date_in_a_gap_is_not_in_the_total() =>
        Assert.That(Of(InPeriod, Q1, Q4).Run().Column(0), Is.EqualTo([111, 68, 179]));

    [Test]
    public void A_total_without_a_meaning_is_empty_and_says_why()
    {
        CellSet cells = Of(Open, Q1, Q4).Run();
        Assert.That(cells.LastRow(), Is.EqualTo(new double?[] { null }));
        Assert.That(cells.Warnings.Single().ToString(), Does.StartWith("MDX7021").And.Contain("PreviousPeriods").And.Contain("gap"));
    }

    [Test]
    public void A_page_without_a_meaning_fails_its_cells() =>
        Assert.That((Of(Open, Projects) with { Pages = [new(Q1, Q4)] }).Run()[0, 0].Value.Error.Code, Is.EqualTo("MDX3101"));

    [Test]
    public void An_aggregate_of_the_user_stands_for_its_set_too_and_so_it_does_in_the_reports_query()
    {
        const string Half = "[Time].[Half]";
        ReportDefinition report = Of(Open, Half) with { Members = [new("Half", $"Aggregate({Q1}:{Q2})") { Dimension = "Time" }], TotalRow = false };
        ReportResult result = Runner.Run(report);
        Assert.That(result.Cells.Column(0), Is.EqualTo([67]));
        Assert.That(Demo.Engine.Execute(result.Mdx).Column(0), Is.EqualTo([67]));
        Assert.That((report with { Rows = [new(Projects)], Pages = [new(Half)] }).Run().Column(0), Is.EqualTo([12, 34, 21]));
    }

    [Test]
    public void A_month_as_the_page_picks_the_weeks_that_touch_it()
    {
        CellSet cells = (Of(Open, "[Time.Weekly].[Week]") with { Pages = [new(June)] }).Run();
        int[] open = [.. Enumerable.Range(1, 5).Select(week => Issues.Count(issue => issue.IsOpenBefore(new DateTime(2020, 6, 1).AddDays(7 * week))))];
        Assert.That(cells.Headings()[0], Is.EqualTo("W23, Jun 01 2020"));
        Assert.That(cells.Column(0), Is.EqualTo(open.Append(open[^1])));
        Assert.That(cells.Warnings.Single().Code, Is.EqualTo("MDX7022"));
    }

    [Test]
    public void Stored_measures_alone_heed_both_the_week_and_the_month() => Assert.That(
        (Of(Created, "[Time.Weekly].[Week]") with { Pages = [new(June)] }).Run().LastRow(),
        Is.EqualTo([Issues.Count(issue => issue.Created is { Year: 2020, Month: 6 })]));

    [Test]
    public void A_period_that_a_page_of_weeks_cuts_gives_way_to_its_days() => Assert.That(
        (Of(Open, "[Time].[Month]") with { Pages = [new("[Time.Weekly].[2020].[W27, Jun 29 2020]")] }).Run().Headings(),
        Has.Length.EqualTo(8).And.Contains("Jun 29 2020").And.Contains("Jul 05 2020"));

    [Test]
    public void Two_calendars_on_the_axes_get_a_warning() => Assert.That(
        (Of(Open, June) with { Rows = [new(June), new("[Time.Weekly].[2020]")] }).Run().Warnings.Select(warning => warning.Code),
        Does.Contain("MDX7024"));

    [TestCase("")]
    [TestCase("-- annotations.total=sum\n")]
    public void A_member_that_is_no_aggregate_stays_out_of_a_total_with_others(string annotation)
    {
        ReportDefinition report = Report(["[Measures].[Sold]"], "[Customers].[Country]", "[Customers].[Sum]", "[Customers].[North]") with
        {
            Members =
            [
                new("Sold", annotation + Units),
                new("Sum", "[Customers].[USA].[CA] + [Customers].[USA].[OR]") { Dimension = "Customers" },
                new("North", "Aggregate({[Customers].[Canada], [Customers].[USA].[WA]})") { Dimension = "Customers" },
            ],
            TotalRow = true,
        };
        CellSet cells = report.Run();
        Assert.That(cells.LastRow(), Is.EqualTo([UnitsOf(_ => true)]));
        Assert.That(cells.Warnings.Single().ToString(), Does.StartWith("MDX7023").And.Contain("[Customers].[Sum]"));
        Assert.That((report with { Rows = [new("[Customers].[Sum]")] }).Run().LastRow(), Is.EqualTo([UnitsOf(sale => sale.State is "CA" or "OR")]));
    }

    [Test]
    public void An_axis_can_keep_to_the_combinations_with_facts()
    {
        ReportDefinition report = Report(["[Measures].[More]"]) with
        {
            Rows = [new("[Customers].[Name]"), new("[Time].[2020].[Q1 2020].Children"), new("[Channel].[Channel]")],
            Members = [new("More", $"{Units} + 1")],
            NonEmptyCrossJoinRows = true,
        };
        int combinations = Sales.Where(sale => sale.Date is { Year: 2020, Month: <= 3 }).DistinctBy(sale => (sale.Customer, sale.Date.Month, sale.Channel)).Count();
        ReportDefinition swapped = report with { Rows = [], Columns = [report.Rows[0], .. report.Columns, .. report.Rows.Skip(1)] };
        Assert.That(report.Run().Axes[1], Has.Count.EqualTo(combinations));
        Assert.That((swapped with { NonEmptyCrossJoinColumns = true }).Run().Axes[0], Has.Count.EqualTo(combinations));
        Assert.That(swapped.Run().Axes[0], Has.Count.GreaterThan(combinations));
    }

    [Test]
    public void The_choice_of_facts_only_is_saved_and_only_where_it_is_made()
    {
        const string Stored = """
            { "version": 1, "cubes": [{ "name": "Sales", "reports": [{ "name": "Wide", "nonEmptyCrossJoinRows": true }] }] }
            """;
        CatalogContent content = CatalogFormat.Read(Stored, "store");
        Assert.That(content.Cubes.Single().Reports.Single().NonEmptyCrossJoinRows, Is.True);
        Assert.That(CatalogFormat.Write(content), Does.Contain("nonEmptyCrossJoinRows").And.Not.Contain("nonEmptyCrossJoinColumns"));
    }

    private static ReportDefinition Of(string measure, params string[] rows) => Report([measure], rows) with
    {
        Cube = "Issues",
        TotalRow = true,
        Members =
        [
            new("Resolved", $"Count(Filter({Leaves}, [Measures].[Issues resolved] > 0))"),
            new("In period", $"Count(Filter({Leaves}, DateInPeriod([Issue].CurrentMember.Get('Resolved at'), [Time].CurrentHierarchyMember)))"),
        ],
    };
}
