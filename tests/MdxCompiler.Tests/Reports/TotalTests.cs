using MdxCompiler.Catalog;
using MdxCompiler.Reports;
using MdxCompiler.Tests.Support;
using static MdxCompiler.Tests.Reports.DemoFacts;

namespace MdxCompiler.Tests.Reports;

[DefaultFloatingPointTolerance(1e-9)]
public class TotalTests
{
    private const string Visits = "[Measures].[Visits]";

    private static readonly MemberFormula SummedCustomers = new("Visits", $"-- annotations.total=sum\n{Customers}");

    [Test]
    public void Ratios_extremes_and_distinct_counts_are_worked_out_afresh()
    {
        ReportResult result = Runner.Run(Report([Units, Margin, Customers, "[Measures].[Largest Sale]"], "[Time].[2018]", "[Time].[2020]") with { TotalRow = true });
        Assert.That(result.Cells.Headings(), Is.EqualTo(new[] { "2018", "2020", "Total" }));
        Assert.That((result.TotalRowCount, result.TotalColumnCount, result.Cells[1, 2].FormatString), Is.EqualTo((1, 0, "0.0%")));
        Assert.That(result.Cells.LastRow(), Is.EqualTo(new[] { UnitsOf(Shown), MarginOf(Shown), CustomersOf(Shown), Sales.Where(Shown).Max(sale => sale.Sales) }));

        static bool Shown(Sale sale) => sale.Date.Year is 2018 or 2020;
    }

    [Test]
    public void An_expanded_parent_counts_once()
    {
        ReportDefinition report = Runner.DrillInto(Report([Units], "[Customers].[Country]") with { TotalRow = true }, "[Customers].[USA]");
        Assert.That(report.Run().LastRow(), Is.EqualTo(new[] { UnitsOf(_ => true) }));
    }

    [TestCase("[Customers].[USA]", "[Customers].[USA].[CA]")]
    [TestCase(WestCoast, "[Customers].[USA]")]
    [TestCase(WestCoast, "[Customers].[USA].Children", "[Customers].[USA].[CA].Children")]
    [TestCase("[Customers].[USA].Children", "[Customers].[USA].[CA].FirstChild")]
    public void Rows_that_overlap_count_once(params string[] rows) => Assert.That(
        (Report([Units, Customers], rows) with { TotalRow = true }).Run().LastRow(),
        Is.EqualTo(new[] { UnitsOf(sale => sale.Country == "USA"), CustomersOf(sale => sale.Country == "USA") }));

    [Test]
    public void Nested_rows_are_totalled_within_the_pages()
    {
        ReportDefinition report = Report([Units, Customers]) with
        {
            Rows = [new(WestCoast, "[Customers].[Canada]"), new("[Time].[2019]", "[Time].[2020]") { Expanded = ["[Time].[2019]"] }],
            Pages = [new("[Products].[Food]", "[Products].[Drink]")],
            TotalRow = true,
        };
        Assert.That(report.Run().LastRow(), Is.EqualTo(new[] { UnitsOf(Shown), CustomersOf(Shown) }));

        static bool Shown(Sale sale) => (sale.IsWestCoast || sale.Country == "Canada") && sale.Date.Year is 2019 or 2020 && sale.Family is "Food" or "Drink";
    }

    // Some 100 billion combinations, which would not be visited within the time limit.
    [Test]
    public void The_total_of_large_nested_levels_visits_only_what_has_facts()
    {
        int[] numbers = [.. Enumerable.Range(1, 5_000)];
        Cube cube = new CubeBuilder("Sparse").AddDimension("A").AddDimension("B").AddDimension("C").AddMeasure(new MeasureSpec("N"))
            .BuildFromArrays(new Dictionary<string, Array> { ["A"] = numbers, ["B"] = numbers, ["C"] = numbers, ["N"] = numbers });
        var report = new ReportDefinition { Cube = "Sparse", Rows = [new("[A].[A]"), new("[B].[B]"), new("[C].[C]")], TotalRow = true };
        Assert.That(new ReportRunner(new MdxEngine([cube])).Run(report).Cells.LastRow(), Is.EqualTo(new[] { numbers.Sum() }));
    }

    [TestCase("[Customers]", "[Time]")]
    [TestCase("[Time]", "[Customers]")]
    public void A_formula_can_leave_or_open_either_of_two_nested_totals(string left, string opened)
    {
        ReportDefinition report = Report(["[Measures].[Left]", Margin, "[Measures].[Largest Sale]"]) with
        {
            Rows = [new(WestCoast, "[Customers].[Canada]"), new("[Time].[2019]", "[Time].[2020]")],
            Members = [new("Left", $"({Units}, {left}.DefaultMember)"), new("Parts", $"Count(ChildrenSet({opened}.CurrentMember))")],
            TotalRow = true,
        };
        double rest = UnitsOf(left == "[Time]" ? InPlaces : InYears);
        Assert.That(report.Run().LastRow(), Is.EqualTo(new[] { rest, MarginOf(Shown), Sales.Where(Shown).Max(sale => sale.Sales) }));
        Assert.That((report with { Columns = [new("[Measures].[Parts]")] }).Run().LastRow(), Is.EqualTo(new[] { 2 }));
        Assert.That((report with { Columns = [new("[Measures].[Parts]", "[Measures].[Left]")] }).Run().LastRow(), Is.EqualTo(new[] { 2, rest }));

        static bool InPlaces(Sale sale) => sale.IsWestCoast || sale.Country == "Canada";

        static bool InYears(Sale sale) => sale.Date.Year is 2019 or 2020;

        static bool Shown(Sale sale) => InPlaces(sale) && InYears(sale);
    }

    [Test]
    public void The_corner_of_two_nested_axes_totals_both()
    {
        ReportDefinition report = Report([]) with
        {
            Columns = [new("[Time].[2019]", "[Time].[2020]"), new("[Channel].[Store]", "[Channel].[Online]"), new(Units, Customers)],
            Rows = [new("[Customers].[Name]"), new("[Products].[Food].Children")],
            TotalRow = true,
            TotalColumn = true,
        };
        Assert.That(report.Run().LastRow()[^2..], Is.EqualTo(new[] { UnitsOf(Shown), CustomersOf(Shown) }));

        static bool Shown(Sale sale) => sale is { Date.Year: 2019 or 2020, Channel: "Store" or "Online", Family: "Food" };
    }

    [Test]
    public void The_total_of_a_top_list_is_that_of_the_rows_shown_in_every_column()
    {
        ReportDefinition report = Report(["[Time].[2018]", "[Time].[2019]"], $"TopCount([Customers].[Name].Members, 3, {Units})") with { TotalRow = true, ShowEmptyRows = true };
        CellSet cells = report.Run();
        Assert.That(cells.LastRow(), Is.EqualTo(new[] { cells.Column(0)[..3].Sum(), cells.Column(1)[..3].Sum() }));
    }

    [Test]
    public void Total_sum_adds_up_the_outermost_rows()
    {
        ReportDefinition report = Report([Customers, Visits], "[Time].[2018]", "[Time].[2019]") with { Members = [SummedCustomers], TotalRow = true };
        double[] expected = [CustomersOf(sale => sale.Date.Year <= 2019), CustomersOf(sale => sale.Date.Year == 2018) + CustomersOf(sale => sale.Date.Year == 2019)];
        Assert.That(expected[1], Is.GreaterThan(expected[0]));
        Assert.That(report.Run().LastRow(), Is.EqualTo(expected));
        Assert.That(Runner.DrillInto(report, "[Time].[2019]").Run().LastRow(), Is.EqualTo(expected));
    }

    [Test]
    public void Total_sum_counts_the_children_of_a_parent_without_a_value()
    {
        MemberFormula quarters = new("Quarters", "-- annotations.total=sum\nCASE WHEN [Time].CurrentMember.Level IS [Time].[Quarter] THEN 1 END");
        ReportDefinition report = Report([Units, "[Measures].[Quarters]"], "[Time].[2019]") with { Members = [quarters], TotalRow = true };
        Assert.That(Runner.DrillInto(report, "[Time].[2019]").Run().LastRow()[1], Is.EqualTo(4));
    }

    [Test]
    public void Total_sum_does_not_add_an_aggregates_parts_to_it()
    {
        ReportDefinition report = Report([Visits], WestCoast) with { Members = [SummedCustomers], TotalRow = true };
        Assert.That(Runner.DrillInto(report, WestCoast).Run().LastRow(), Is.EqualTo(new[] { CustomersOf(sale => sale.IsWestCoast) }));
    }

    [Test]
    public void Columns_have_a_total_for_each_measure_and_the_corner_has_both()
    {
        ReportResult result = Runner.Run(Report([], "[Products].[Drink]", "[Products].[Food]") with
        {
            Columns = [new("[Time].[2018]", "[Time].[2019]"), new(Customers, Visits)],
            Members = [SummedCustomers],
            TotalRow = true,
            TotalColumn = true,
        });
        Assert.That(result.Cells.Headings(0)[^result.TotalColumnCount..], Is.EqualTo(new[] { "Total/Customer Count", "Total/Visits" }));
        Assert.That(result.Cells.Column(4), Is.EqualTo(new[] { Distinct("Drink"), Distinct("Food"), Distinct("Drink", "Food") }));
        Assert.That(result.Cells.Column(5), Is.EqualTo(new[] { Summed("Drink"), Summed("Food"), Summed("Drink") + Summed("Food") }));

        static double Distinct(params string[] families) => CustomersOf(sale => families.Contains(sale.Family) && sale.Date.Year <= 2019);

        static double Summed(string family) => Sales.Where(sale => sale.Family == family && sale.Date.Year <= 2019).DistinctBy(sale => (sale.Customer, sale.Date.Year)).Count();
    }

    [Test]
    public void A_report_without_rows_can_have_a_total_column()
    {
        CellSet cells = (Report(["[Time].[2018]", "[Time].[2019]"]) with { Pages = [new(Visits)], Members = [SummedCustomers], TotalColumn = true, TotalRow = true }).Run();
        Assert.That(cells.Values()[2], Is.EqualTo(CustomersOf(sale => sale.Date.Year == 2018) + CustomersOf(sale => sale.Date.Year == 2019)));
    }

    [Test]
    public void A_list_of_all_members_does_not_take_in_the_total()
    {
        CellSet cells = (Report([Units], "[Channel].AllMembers") with { TotalRow = true }).Run();
        Assert.That(cells.Headings(), Is.EqualTo(new[] { "All Channels", "Online", "Store", "Wholesale", "Total" }));
        Assert.That(cells.LastRow(), Is.EqualTo(new[] { UnitsOf(_ => true) }));
    }

    [Test]
    public void Visual_totals_have_the_total_that_they_show()
    {
        ReportDefinition report = Report(["[Time].[2018]", "[Time].[2019]"], "VisualTotals({[Customers].[USA], [Customers].[USA].[CA], [Customers].[USA].[OR]})");
        CellSet cells = (report with { TotalRow = true, TotalColumn = true }).Run();
        double both = UnitsOf(sale => sale.State is "CA" or "OR" && sale.Date.Year <= 2019);
        Assert.That(cells.Headings(), Is.EqualTo(new[] { "USA", "CA", "OR", "Total" }));
        Assert.That((cells.Column(2)[0], cells.Column(2)[3]), Is.EqualTo((both, both)));
    }

    [Test]
    public void The_total_hides_no_member_of_its_name()
    {
        ReportDefinition report = Report([Units], "[Time].[Total]", "[Time].[2018]") with { Members = [new("Total", "[Time].[2019]") { Dimension = "Time" }], TotalRow = true };
        Assert.That(report.Run().Headings(), Is.EqualTo(new[] { "Total", "2018", "Total (2)" }));
        Assert.That(report.Run().LastRow(), Is.EqualTo(new[] { UnitsOf(sale => sale.Date.Year <= 2019) }));
    }
}
