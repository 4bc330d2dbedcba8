using System.Text.Json;
using MdxCompiler.Catalog;
using MdxCompiler.Reports;
using MdxCompiler.Tests.Support;
using static MdxCompiler.Tests.Reports.DemoFacts;

namespace MdxCompiler.Tests.Reports;

[DefaultFloatingPointTolerance(1e-9)]
public class ReportTests
{
    [Test]
    public void A_definition_from_json_runs_as_mdx()
    {
        var report = JsonSerializer.Deserialize<ReportDefinition>(
            """
            {"cube": "Sales", "columns": [{"members": ["[Measures].[Double]"]}],
             "rows": [{"members": ["[Customers].[Country]"]}, {"members": ["[Time].[2019]", "[Time].[2020]"]}],
             "pages": [{"members": ["[Products].[Drink]"]}, {"members": []}],
             "members": [{"name": "Double", "formula": "2 * [Measures].[Unit Sales] -- twice"}]}
            """,
            JsonSerializerOptions.Web);
        var expected = Sales.Where(sale => sale.Family == "Drink" && sale.Date.Year is 2019 or 2020).GroupBy(sale => $"{sale.Country}/{sale.Date.Year}").OrderBy(group => group.Key);
        ReportResult result = Runner.Run(report);
        Assert.That(result.Cells.Headings(), Is.EqualTo(expected.Select(group => group.Key)));
        Assert.That(result.Cells.Column(0), Is.EqualTo(expected.Select(group => 2 * group.Sum(sale => sale.Units))));
        Assert.That(Demo.Engine.Execute(result.Mdx).Values(), Is.EqualTo(result.Cells.Values()));
    }

    [Test]
    public void Either_axis_may_be_left_out()
    {
        Assert.That(new ReportDefinition { Cube = "Sales" }.Run().Values(), Is.EqualTo(new[] { UnitsOf(_ => true) }));
        Assert.That(new ReportDefinition { Cube = "Sales", Rows = [new(Customers, Units)] }.Run().Column(0), Is.EqualTo(new[] { CustomersOf(_ => true), UnitsOf(_ => true) }));
    }

    [Test]
    public void Empty_rows_are_hidden_unless_asked_for()
    {
        ReportDefinition report = Report([Units], "[Time].[None]", "[Time].[2020]") with { Members = [new("None", "NULL") { Dimension = "Time" }] };
        Assert.That(report.Run().Headings(), Is.EqualTo(new[] { "2020" }));
        Assert.That((report with { ShowEmptyRows = true }).Run().Headings(), Is.EqualTo(new[] { "None", "2020" }));
    }

    [TestCase("[Customers].[USA].[CA]", "[Customers].[USA].[OR]", "[Customers].[USA].[WA]")]
    [TestCase(WestCoast, "[Customers].[USA].[CA]", WestCoast)]
    [TestCase("ChildrenSet([Customers].[West coast])", "[Customers].[USA].[CA].Children")]
    public void Several_members_in_a_page_filter_act_as_one(params string[] members)
    {
        CellSet cells = (Report([Units, Margin, Customers], "[Products].[Food]") with { Pages = [new(members), new("[Time].[2019]", "[Time].[2020]")] }).Run();
        Assert.That(cells.LastRow(), Is.EqualTo(new[] { UnitsOf(Chosen), MarginOf(Chosen), CustomersOf(Chosen) }));

        static bool Chosen(Sale sale) => sale.IsWestCoast && sale.Family == "Food" && sale.Date.Year is 2019 or 2020;
    }

    [Test]
    public void A_formula_sees_a_page_filter_as_an_aggregate_member()
    {
        ReportDefinition report = Report(["[Measures].[Chosen]"]) with
        {
            Members = [new("Chosen", "Count(ChildrenSet([Time].CurrentMember))")],
            Pages = [new("[Time].[2018]", "[Time].[2020]")],
        };
        Assert.That(report.Run().Values(), Is.EqualTo(new[] { 2 }));
    }

    [TestCase("a] AS 1 MEMBER [Measures].[b")]
    [TestCase("-- ' \" /*")]
    [TestCase("Trail Mix [XL]")]
    public void Any_name_or_format_is_quoted(string text)
    {
        CellSet cells = (Report([$"[Measures].{MdxName.Quote(text)}"]) with { Members = [new MemberFormula(text, "'x'") { Format = text }] }).Run();
        Assert.That((cells.Headings(0).Single(), cells.GetCell(0).Value.Text, cells.GetCell(0).FormatString), Is.EqualTo((text, "x", text)));
    }

    [TestCase("1) MEMBER [Measures].[Other] AS (2")]
    [TestCase("1) SELECT {} ON 0 FROM [Issues] /*")]
    [TestCase("1, SOLVE_ORDER = 5")]
    public void A_formula_cannot_leave_its_place(string formula)
    {
        Assert.That(Refusal(() => (Report(["[Measures].[Mine]"]) with { Members = [new("Mine", formula)] }).Run()), Does.StartWith("MDX6003"));
        Assert.That(Runner.Run(Report([Units]) with { Members = [new("Unused", formula)] }).Mdx, Does.Not.Contain("MEMBER"));
    }

    [TestCase("[Time].[2019]} ON ROWS FROM [Issues] --", "Syntax error")]
    [TestCase("[Time].[2019], [Time].[2020]", "Syntax error")]
    [TestCase("[Time].[2091]", "not found")]
    [TestCase("1 + 1", "Expected")]
    [TestCase("([Time].[2019], [Products].[Food])", "just one hierarchy")]
    [TestCase("[Measures].[Profit]", "in the report twice")]
    [TestCase(null, "null")]
    public void A_selection_must_be_members_of_one_hierarchy(string? text, string message) =>
        Assert.That(Refusal(() => Report([Units], [text]).Run()), Does.Contain(message));

    [Test]
    public void Other_mistakes_are_named()
    {
        Assert.That(Refusal(() => new ReportDefinition { Cube = "Sale" }.Run()), Does.Contain("Closest match: [Sales]"));
        Assert.That(Refusal(() => new ReportDefinition { Cube = "Sales", Pages = [new(Units, Margin)] }.Run()), Does.Contain("only one measure"));
        Assert.That(Refusal(() => (Report([Units]) with { Members = [new("Unit Sales", "1")] }).Run()), Does.Contain("already taken"));
        Assert.That(Refusal(() => (Report([Units]) with { Rows = [new("[Time].[Year]") { Splits = Units }] }).Run()), Does.Contain("same axis"));
    }

    [Test]
    public void A_member_is_renamed_in_every_spelling_even_in_an_invalid_report()
    {
        ReportDefinition report = Report(["measures.old", "[Measures].[Gone]"]) with { Members = [new("Old", "1 +"), new("User", "[Old] + Len('[Measures].[Old]')")] };
        ReportDefinition renamed = Runner.RenameMember(report, "[Measures].[Old]", "New");
        Assert.That(renamed.Columns[0].Members, Is.EqualTo(new[] { "measures.[New]", "[Measures].[Gone]" }));
        Assert.That(renamed.Members, Is.EqualTo(new MemberFormula[] { new("New", "1 +"), new("User", "[Measures].[New] + Len('[Measures].[Old]')") }));
        Assert.That(Refusal(() => Runner.RenameMember(report, "[Measures].[Old]", "profit")), Does.Contain("already taken"));
        Assert.That(Refusal(() => Runner.RenameMember(report, Units, "Pieces")), Does.Contain("a calculated member"));
    }

    [Test]
    public void A_run_can_be_cancelled() =>
        Assert.That(() => Runner.Run(Report([Units]), cancellationToken: new CancellationToken(canceled: true)), Throws.InstanceOf<OperationCanceledException>());
}
