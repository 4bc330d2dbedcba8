using MdxCompiler.Reports;
using static MdxCompiler.Tests.Reports.DemoFacts;

namespace MdxCompiler.Tests.Reports;

/// <summary>A hierarchy that is both in a page filter and on an axis.</summary>
public class NarrowingTests
{
    private const string Spring = "[Time].[2020].[Q2 2020]";

    [TestCase("[Time].[Quarter]", new[] { "[Time].[2019]", Spring }, "Q1 2019,Q2 2019,Q3 2019,Q4 2019,Q2 2020")]
    [TestCase("[Time].[Year]", new[] { "[Time].[2019]", Spring }, "2019,Q2 2020")]
    [TestCase("[Time].[Year]", new[] { Spring, "[Time].[2020].[Q1 2020]" }, "Q1 2020,Q2 2020")]
    [TestCase("[Time].CurrentMember.Children", new[] { "[Time].[2020].[Q1 2020]" }, "Jan 2020,Feb 2020,Mar 2020")]
    [TestCase("[Time].[2018]", new[] { Spring }, "")]
    [TestCase("[Customers].[State Province]", new[] { WestCoast }, "CA,OR,WA")]
    [TestCase(WestCoast, new[] { "[Customers].[USA]" }, "West coast")]
    [TestCase(WestCoast, new[] { "[Customers].[USA].[OR]", "[Customers].[Canada]" }, "OR")]
    public void The_axis_shows_what_lies_inside_the_filter(string rows, string[] page, string headings) =>
        Assert.That(string.Join(',', (Report([Units], rows) with { Pages = [new(page)] }).Run().Headings()), Is.EqualTo(headings));

    [TestCase("[Time].[Year]")]
    [TestCase("[Time].[Month]")]
    public void Totals_and_the_details_behind_them_keep_to_the_filter(string rows)
    {
        ReportDefinition report = Report([Units, Customers], rows) with { Pages = [new("[Time].[2019]", Spring), new("[Products].[Food]")], TotalRow = true };
        Assert.That(report.Run().LastRow(), Is.EqualTo(new[] { UnitsOf(Chosen), CustomersOf(Chosen) }));
        Assert.That(Runner.DrillThrough(report, [Units, "[Time].[Total]"], "[Customers].[Name]").Run().Column(0).Sum(), Is.EqualTo(UnitsOf(Chosen)));
        Assert.That(Runner.DrillThrough(report, [Units], "[Time].[Day]").Run().Column(0).Sum(), Is.EqualTo(UnitsOf(Chosen)));

        static bool Chosen(Sale sale) => sale.Family == "Food" && sale.Date is { Year: 2019 } or { Year: 2020, Month: >= 4 and <= 6 };
    }

    [Test]
    public void A_top_list_on_the_other_axis_is_chosen_within_the_filter()
    {
        ReportDefinition report = Report(["[Time].[Quarter]"], $"TopCount([Customers].[Name].Members, 3, {Units})") with { Pages = [new("[Time].[2019]")], TotalColumn = true };
        IEnumerable<double> totals = Sales.Where(sale => sale.Date.Year == 2019).GroupBy(sale => sale.Customer, (_, sales) => sales.Sum(sale => sale.Units));
        Assert.That(report.Run().Column(4), Is.EqualTo(totals.OrderDescending().Take(3)));
    }

    [Test]
    public void A_row_can_be_drilled_across_by_the_hierarchy_of_a_filter()
    {
        ReportDefinition report = Runner.DrillAcross(Report([Units], "[Products].[Family]") with { Pages = [new("[Time].[2020].[Q1 2020]")] }, ["[Products].[Food]"], "[Time].[Month]");
        IEnumerable<double> months = Enumerable.Range(1, 3).Select(month => UnitsOf(sale => sale.Family == "Food" && (sale.Date.Year, sale.Date.Month) == (2020, month)));
        Assert.That(report.Run().Column(0), Is.EqualTo(months));
    }

    [Test]
    public void A_filter_that_is_not_a_set_of_members_is_refused()
    {
        ReportDefinition report = Report([Units], "[Time].[Year]") with { Members = [new("Growth", "[Time].[2020] - [Time].[2019]") { Dimension = "Time" }] };
        Assert.That(Refusal(() => (report with { Pages = [new("[Time].[Growth]")] }).Run()), Does.Contain("not an Aggregate"));
        Assert.That(Refusal(() => (report with { Pages = [new(Spring), new(Spring)] }).Run()), Does.Contain("twice"));
    }
}
