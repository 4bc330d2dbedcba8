using MdxCompiler.Reports;
using static MdxCompiler.Tests.Reports.DemoFacts;

namespace MdxCompiler.Tests.Reports;

[DefaultFloatingPointTolerance(1e-7)]
public class CalculationTests
{
    private static readonly double[] Quarters = [.. Enumerable.Range(0, 4).Select(quarter => UnitsIn(2019, quarter))];

    private static readonly ReportDefinition ByQuarter = Report([Units], "[Time].[2019].Children");

    [Test]
    public void Statistics_are_repeated_down_the_rows()
    {
        Assert.That(Calculate(CalculationKind.Average), Has.Length.EqualTo(4).And.All.EqualTo(Quarters.Average()));
        Assert.That(Calculate(CalculationKind.Median), Has.All.EqualTo(Quarters.Order().Skip(1).Take(2).Average()));
        Assert.That(Calculate(CalculationKind.Min), Has.All.EqualTo(Quarters.Min()));
        Assert.That(Calculate(CalculationKind.Max), Has.All.EqualTo(Quarters.Max()));
    }

    [Test]
    public void Each_column_has_its_own_percentages()
    {
        ReportDefinition report = ByQuarter with { Columns = [new("[Products].[Drink]", "[Products].[Food]"), new(Units)] };
        CellSet cells = Runner.AddCalculation(report, new(CalculationKind.PercentOfTotal, Units)).Run();
        double[] food = [.. Enumerable.Range(0, 4).Select(quarter => UnitsOf(sale => sale.Family == "Food" && sale.Date.Year == 2019 && (sale.Date.Month - 1) / 3 == quarter))];
        Assert.That(cells.Column(3), Is.EqualTo(food.Select(units => units / food.Sum())));
        Assert.That((cells.Headings(0)[3], cells[3, 0].FormatString), Is.EqualTo(("Food/% of total Unit Sales", "0.00%")));
    }

    [Test]
    public void A_cumulative_sum_may_run_through_empty_rows()
    {
        ReportDefinition report = Report([Units], "[Time].[2019].[Q1 2019]", "[Time].[Gap]", "[Time].[2019].[Q2 2019]") with
        {
            Members = [new("Gap", "NULL") { Dimension = "Time" }],
            ShowEmptyRows = true,
        };
        Assert.That(Calculate(CalculationKind.CumulativeSum, report), Is.EqualTo(new double?[] { Quarters[0], null, Quarters[0] + Quarters[1] }));
        Assert.That(Calculate(CalculationKind.CumulativeSumThroughEmpty, report), Is.EqualTo(new[] { Quarters[0], Quarters[0], Quarters[0] + Quarters[1] }));
    }

    [Test]
    public void The_linear_trend_is_the_least_squares_line()
    {
        double[] offsets = [-1.5, -0.5, 0.5, 1.5];
        double slope = offsets.Zip(Quarters, (x, y) => x * y).Sum() / offsets.Sum(x => x * x);
        Assert.That(Calculate(CalculationKind.LinearTrend), Is.EqualTo(offsets.Select(x => Quarters.Average() + (slope * x))));
    }

    [Test]
    public void Time_ago_looks_at_the_previous_period_or_further_back()
    {
        double[] yearAgo = [.. Enumerable.Range(0, 4).Select(quarter => UnitsIn(2018, quarter))];
        Assert.That(Calculate(CalculationKind.TimeAgo), Is.EqualTo(Quarters[..3].Prepend(yearAgo[3])));
        Assert.That(Calculate(new StandardCalculation(CalculationKind.TimeAgo, Units) { Periods = 4 }), Is.EqualTo(yearAgo));
        Assert.That(Calculate(new StandardCalculation(CalculationKind.TimeAgoChange, Units) { Period = "year" }), Is.EqualTo(Quarters.Zip(yearAgo, (now, then) => now - then)));
        Assert.That(Calculate(new StandardCalculation(CalculationKind.TimeAgoPercentChange, Units) { Period = "Year" }), Is.EqualTo(Quarters.Zip(yearAgo, (now, then) => (now / then) - 1)));
    }

    [Test]
    public void There_is_no_change_without_an_earlier_value()
    {
        ReportDefinition first = Report([Units], "[Time].[2018]");
        Assert.That(Calculate(CalculationKind.TimeAgoChange, first), Is.EqualTo(new double?[] { null }));
        Assert.That(Calculate(CalculationKind.TimeAgoPercentChange, first), Is.EqualTo(new double?[] { null }));
    }

    [Test]
    public void An_expanded_parent_is_counted_and_its_children_are_not() => Assert.That(
        Calculate(CalculationKind.Average, Runner.DrillInto(Report([Units], "[Time].[2019]"), "[Time].[2019]")), Has.All.EqualTo(Quarters.Sum()));

    [Test]
    public void A_saved_formula_still_sees_every_visible_row()
    {
        ReportDefinition report = Report([Units, "[Measures].[Mean]"], "[Time].[2019]") with
        {
            Members = [new("Mean", $"ConstantColumnValue(Avg(VisibleRowsSet(), {Units}))")],
        };
        Assert.That(Runner.DrillInto(report, "[Time].[2019]").Run().Column(1), Has.All.EqualTo(2 * Quarters.Sum() / 5));
    }

    [Test]
    public void Expanding_a_row_changes_no_share_and_its_children_run_up_to_its_sum()
    {
        ReportDefinition report = Runner.DrillInto(Report([Units], "[Time].[2018]", "[Time].[2019]", "[Time].[2020]"), "[Time].[2019]");
        double before = UnitsOf(sale => sale.Date.Year == 2018);
        double all = UnitsOf(sale => sale.Date.Year <= 2020);
        IEnumerable<double> running = Enumerable.Range(1, 4).Select(count => before + Quarters[..count].Sum());
        Assert.That(Calculate(CalculationKind.CumulativeSum, report), Is.EqualTo([before, before + Quarters.Sum(), .. running, all]));
        Assert.That(Calculate(CalculationKind.PercentOfTotal, report)[1..3], Is.EqualTo([Quarters.Sum() / all, Quarters[0] / all]));
    }

    [Test]
    public void Aggregates_that_overlap_in_part_count_each_fact_once()
    {
        ReportDefinition report = Report([Units], WestCoast, "[Customers].[North]") with
        {
            Members = [new("North", "Aggregate({[Customers].[Canada], [Customers].[USA].[WA]})") { Dimension = "Customers" }],
        };
        double west = UnitsOf(sale => sale.IsWestCoast);
        double both = west + UnitsOf(sale => sale.Country == "Canada");
        Assert.That(Calculate(CalculationKind.CumulativeSum, report), Is.EqualTo([west, both]));
        Assert.That(Calculate(CalculationKind.PercentOfTotal, report)[0], Is.EqualTo(west / both));
    }

    [Test]
    public void The_total_is_not_one_of_the_rows()
    {
        ReportDefinition report = ByQuarter with { TotalRow = true };
        Assert.That(Calculate(CalculationKind.Max, report), Is.EqualTo(Quarters.Select(_ => (double?)Quarters.Max()).Append(null)));
        Assert.That(Calculate(CalculationKind.PercentOfTotal, report), Is.EqualTo(Quarters.Select(units => units / Quarters.Sum()).Append(1)));
        Assert.That(Calculate(CalculationKind.CumulativeSum, report)[3..], Has.All.EqualTo(Quarters.Sum()));
    }

    [Test]
    public void A_second_calculation_of_a_kind_gets_another_name()
    {
        var average = new StandardCalculation(CalculationKind.Average, Units);
        Assert.That(
            Runner.AddCalculation(Runner.AddCalculation(ByQuarter, average), average).Run().Headings(0),
            Is.EqualTo(new[] { "Unit Sales", "Average Unit Sales", "Average Unit Sales (2)" }));
    }

    [Test]
    public void A_calculation_that_does_not_fit_is_refused()
    {
        Assert.That(Refusal(() => Calculate(CalculationKind.TimeAgo, Report([Units], WestCoast))), Does.Contain("no time dimension"));
        Assert.That(Refusal(() => Calculate(CalculationKind.Average, Report(["[Time].[Year]"], Units))), Does.Contain("measures on the columns"));
        Assert.That(Refusal(() => Calculate(new StandardCalculation(CalculationKind.Max, WestCoast))), Does.Contain("not a measure"));
        Assert.That(Refusal(() => Calculate(new StandardCalculation(CalculationKind.TimeAgo, Units) { Period = "Week" })), Does.Contain("no level 'Week'"));
        Assert.That(Refusal(() => Calculate(new StandardCalculation(CalculationKind.Max, Units) { Name = "Profit" })), Does.Contain("already taken"));
    }

    private static double UnitsIn(int year, int quarter) => UnitsOf(sale => sale.Date.Year == year && (sale.Date.Month - 1) / 3 == quarter);

    private static double?[] Calculate(CalculationKind kind, ReportDefinition report = null) => Calculate(new StandardCalculation(kind, Units), report);

    private static double?[] Calculate(StandardCalculation calculation, ReportDefinition report = null) => Runner.AddCalculation(report ?? ByQuarter, calculation).Run().Column(1);
}
