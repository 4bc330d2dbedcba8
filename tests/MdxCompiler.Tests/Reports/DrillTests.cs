using MdxCompiler.Catalog;
using MdxCompiler.Reports;
using static MdxCompiler.Tests.Reports.DemoFacts;

namespace MdxCompiler.Tests.Reports;

[DefaultFloatingPointTolerance(1e-9)]
public class DrillTests
{
    private const string Mine = "[Measures].[Mine]";

    [Test]
    public void A_stored_member_opens_to_its_children_and_closes_again()
    {
        ReportDefinition open = Runner.DrillInto(Runner.DrillInto(Report([Units], "[Time].[2019]", "[Time].[2020]"), "[Time].[2019]"), "[Time].[2019].[Q2 2019]");
        Assert.That(open.Run().Headings(), Is.EqualTo(new[] { "2019", "Q1 2019", "Q2 2019", "Apr 2019", "May 2019", "Jun 2019", "Q3 2019", "Q4 2019", "2020" }));
        Assert.That(Runner.Collapse(open, "[Time].[2019]").Run().Headings(), Is.EqualTo(new[] { "2019", "2020" }));
    }

    [Test]
    public void An_aggregate_member_opens_to_its_set()
    {
        CellSet cells = Runner.DrillInto(Report([Units], WestCoast), WestCoast).Run();
        Assert.That(cells.Headings(), Is.EqualTo(new[] { "West coast", "CA", "OR", "WA" }));
        Assert.That(cells.Column(0)[..2], Is.EqualTo(new[] { UnitsOf(sale => sale.IsWestCoast), UnitsOf(sale => sale.State == "CA") }));
    }

    [Test]
    public void An_aggregate_opens_to_all_its_members_although_one_is_shown_already()
    {
        ReportDefinition report = Report([Units], "[Customers].[Country]", "[Customers].[North]") with
        {
            Members = [new("North", "Aggregate({[Customers].[Canada], [Customers].[USA].[WA]})") { Dimension = "Customers" }],
            TotalRow = true,
        };
        CellSet cells = Runner.DrillInto(report, "[Customers].[North]").Run();
        Assert.That(cells.Headings(), Is.EqualTo([.. Support.Demo.Names("[Customers].[Country].Members"), "North", "Canada", "WA", "Total"]));
        Assert.That(cells.LastRow(), Is.EqualTo([UnitsOf(_ => true)]));
    }

    [Test]
    public void Nested_aggregates_open_in_any_order()
    {
        ReportDefinition report = Report([Units]) with
        {
            Members = [new("Pacific", $"Aggregate({{{WestCoast}, [Customers].[Canada].[BC]}})") { Dimension = "Customers" }],
            Rows = [new("[Customers].[Pacific]") { Expanded = ["[Customers].[USA].[OR]", WestCoast, "[Customers].[Gone]", "[Customers].[Pacific]"] }],
        };
        string[] cities = Support.Demo.Names("[Customers].[USA].[OR].Children");
        Assert.That(report.Run().Headings(), Is.EqualTo(["Pacific", "West coast", "CA", "OR", .. cities, "WA", "BC"]));
    }

    [Test]
    public void The_result_says_what_can_be_opened()
    {
        ReportDefinition report = Report([Units], "[Customers].[Sum]", WestCoast, "[Customers].[USA]", "[Customers].[Name].Members.Item(0)") with
        {
            Members = [new("Sum", "[Customers].[USA] + [Customers].[Canada]") { Dimension = "Customers" }],
            ShowEmptyRows = true,
        };
        ReportResult result = Runner.Run(Runner.DrillInto(report, WestCoast));
        DrillOptions[] options = [.. result.Cells.Axes[1].Select(tuple => result.GetDrillOptions(tuple[0]))];
        Assert.That(options.Select(option => option.CanDrillInto), Is.EqualTo(new[] { false, true, true, true, true, true, false }));
        Assert.That(options.Select(option => option.IsExpanded), Is.EqualTo(new[] { false, true, false, false, false, false, false }));
        Assert.That(Refusal(() => Runner.DrillInto(report, "[Customers].[Sum]")), Does.Contain("not an Aggregate"));
        Assert.That(Refusal(() => Runner.DrillInto(report, "[Time].[2019]")), Does.Contain("not on the rows or columns"));
    }

    [Test]
    public void A_measure_is_split_by_a_level_and_the_others_stay_whole()
    {
        ReportDefinition split = Runner.DrillInto(Report([Units, Customers], "[Time].[2019]"), Units, "[Products].[Family]");
        IEnumerable<double> families = Sales.Where(In2019).GroupBy(sale => sale.Family).OrderBy(group => group.Key).Select(group => group.Sum(sale => sale.Units));
        Assert.That(split.Run().LastRow(), Is.EqualTo(families.Prepend(UnitsOf(In2019)).Append(CustomersOf(In2019))));
        Assert.That(Runner.Collapse(split, Units).Run().Headings(0), Is.EqualTo(new[] { "Unit Sales", "Customer Count" }));

        static bool In2019(Sale sale) => sale.Date.Year == 2019;
    }

    [Test]
    public void Drilling_across_breaks_a_cell_down_by_another_hierarchy()
    {
        ReportDefinition report = Report([Units, Margin], "[Customers].[Canada]", WestCoast) with { Pages = [new("[Time].[2020]")] };
        CellSet cells = Runner.DrillAcross(report, [WestCoast, Margin], "[Channel].[Channel]").Run();
        string[] channels = [.. Sales.Select(sale => sale.Channel).Distinct().Order()];
        Assert.That(cells.Headings(), Is.EqualTo(channels.Select(channel => $"West coast/{channel}")));
        Assert.That(cells.Column(0), Is.EqualTo(channels.Select(channel => MarginOf(sale => sale.IsWestCoast && sale.Date.Year == 2020 && sale.Channel == channel))));
        Assert.That(Refusal(() => Runner.DrillAcross(report, [WestCoast], "[Customers].[City]")), Does.Contain("in the report already"));
    }

    [Test]
    public void Drilling_through_lists_the_detail_members_of_a_cell()
    {
        var report = new ReportDefinition { Cube = "Issues", Columns = [new("[Measures].[Issues resolved]")], Rows = [new("[Issue].[Project]"), new("[Time].[Year]")] };
        CellSet cells = Runner.DrillThrough(report, ["[Issue].[OPS]", "[Time].[2020]"], "[Issue].[Issue]").Run();
        Assert.That(cells.Headings(), Is.EquivalentTo(Issues.Where(issue => issue.Project == "OPS" && issue.Resolved?.Year == 2020).Select(issue => issue.Key)));
    }

    [Test]
    public void A_calculated_measure_is_evaluated_for_each_detail_member_of_an_aggregate()
    {
        CellSet cells = Runner.DrillThrough(Report([Units, Margin], WestCoast), [Margin, WestCoast], "[Customers].[Name]").Run();
        IEnumerable<string> customers = Sales.Where(sale => sale.IsWestCoast).Select(sale => sale.Customer).Distinct();
        Assert.That(cells.Column(0).Order(), Is.EqualTo(customers.Select(customer => MarginOf(sale => sale.Customer == customer)).Order()));
    }

    [Test]
    public void Drilling_through_a_total_covers_all_its_rows()
    {
        ReportDefinition report = Report([Units], "[Time].[2018]", "[Time].[2020]") with { TotalRow = true };
        CellSet cells = Runner.DrillThrough(report, [Units, report.Run().Axes[1][2][0].UniqueName], "[Products].[Product]").Run();
        Assert.That(cells.Column(0).Sum(), Is.EqualTo(UnitsOf(sale => sale.Date.Year is 2018 or 2020)));
    }

    [TestCase("")]
    [TestCase("-- annotations.drill_through_non_empty=false\n")]
    public void Drilling_through_a_balance_lists_what_makes_it_up(string annotation)
    {
        var report = new ReportDefinition { Cube = "Issues", Columns = [new(Mine)], Rows = [new("[Issue].[Project]"), new("[Time].[Month]")], Members = [new("Mine", $"{annotation}[Measures].[Open issues]")] };
        CellSet cells = Runner.DrillThrough(report, ["[Issue].[API]", "[Time].[2020].[Q2 2020].[Jun 2020]", Mine], "[Issue].[Issue]").Run();
        IEnumerable<Issue> open = Issues.Where(issue => issue.Project == "API" && issue.IsOpenBefore(new DateTime(2020, 7, 1)));
        Assert.That(cells.Headings(), Has.Length.EqualTo(12).And.EquivalentTo(open.Select(issue => issue.Key)));
        Assert.That(cells.Column(0), Has.All.EqualTo(1));
    }

    [TestCase("", "1", false)]
    [TestCase("", "[Issue].CurrentMember.Name", false)]
    [TestCase("-- annotations.drill_through_non_empty=false\n", "1", true)]
    public void Only_members_with_facts_in_the_cell_are_tried_unless_an_annotation_says_otherwise(string annotation, string formula, bool triesAll)
    {
        var report = new ReportDefinition { Cube = "Issues", Columns = [new(Mine)], Rows = [new("[Time].[Year]")], Members = [new("Mine", annotation + formula)] };
        CellSet cells = Runner.DrillThrough(report, ["[Time].[2020]", Mine], "[Issue].[Issue]").Run();
        IEnumerable<Issue> expected = Issues.Where(issue => triesAll || issue.Created.Year == 2020 || issue.Resolved?.Year == 2020);
        Assert.That(cells.Headings(), Is.EquivalentTo(expected.Select(issue => issue.Key)));
    }

    [TestCase("disable_drill_into", false, true, true)]
    [TestCase("disable_drill_across", true, false, true)]
    [TestCase("disable_drill_through", true, true, false)]
    [TestCase("disable_drill", false, false, false)]
    public void Annotations_disable_drills(string annotation, bool into, bool across, bool through)
    {
        const string Group = "[Customers].[Group]";
        MemberFormula group = new("Group", $"-- annotations.{annotation}=true\nAggregate({{[Customers].[USA]}})") { Dimension = "Customers" };
        ReportDefinition report = Report([Units], Group) with { Members = [group] };
        ReportResult result = Runner.Run(report with { Rows = [new(Group) { Expanded = [Group] }] });
        Assert.That(result.GetDrillOptions(result.Cells.Axes[1][0][0]), Is.EqualTo(new DrillOptions(into, into, across, through)));
        Assert.That(result.Cells.Axes[1], Has.Count.EqualTo(into ? 2 : 1));
        Assert.That(() => Runner.DrillInto(report, Group), Allowed(into));
        Assert.That(() => Runner.DrillAcross(report, [Group], "[Time].[Year]"), Allowed(across));
        Assert.That(() => Runner.DrillThrough(report, [Group], "[Customers].[Name]"), Allowed(through));

        static NUnit.Framework.Constraints.IResolveConstraint Allowed(bool isAllowed) =>
            isAllowed ? Throws.Nothing : Throws.InstanceOf<MdxException>().With.Message.Contain("an annotation");
    }

    [Test]
    public void A_drill_through_that_makes_no_sense_is_refused()
    {
        ReportDefinition report = Report([Units, Margin], "[Time].[Quarter]");
        Assert.That(Refusal(() => Runner.DrillThrough(report, [], "[Customers].[Name]")), Does.Contain("several measures"));
        Assert.That(Refusal(() => Runner.DrillThrough(report, [Units, "[Time].[2019].[Q1 2019]"], "[Time].[Year]")), Does.Contain("below [Time].[Year]"));
        Assert.That(Refusal(() => Runner.DrillThrough(report, [Units, Margin], "[Customers].[Name]")), Does.Contain("more than one member"));
        Assert.That(Refusal(() => Runner.DrillThrough(report, [Units], "[Customers].[USA]")), Does.Contain("Expected a level"));
    }
}
