using MdxCompiler.Catalog;
using MdxCompiler.Reports;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Linting;

public class ReportWarningTests
{
    private static readonly ReportRunner Runner = new(Demo.Engine);

    private static readonly ReportDefinition Plain = new()
    {
        Cube = "Sales",
        Columns = [new("[Measures].[Store Sales]")],
        Rows = [new("[Time].[Year]"), new("[Channel].[Channel]")],
        TotalRow = true,
    };

    [Test]
    public void A_warning_has_its_place_in_the_members_own_formula()
    {
        Diagnostic warning = Run("1 +\n  IIf([Measures].[Profit] = NULL, 1, 0)").Warnings.Single();
        Assert.That(warning.ToString(), Does.StartWith("MDX7007 [Measures].[Own] (2,27): "));
    }

    [Test]
    public void So_has_the_error_of_a_cell() => Assert.That(
        Run("1 +\n  CInt('one')").GetCell(0).Value.ToString(),
        Is.EqualTo("MDX3120 [Measures].[Own] (2,3): 'CInt' cannot read 'one' as a number."));

    [Test]
    public void What_a_report_writes_itself_has_no_warning([Values] CalculationKind kind)
    {
        ReportDefinition report = Runner.AddCalculation(Plain, new(kind, "[Measures].[Store Sales]"));
        Assert.That(Runner.Run(report).Cells.Warnings, Is.Empty);
    }

    [Test]
    public void A_parameter_of_a_page_filter_has_its_use()
    {
        ReportDefinition report = Plain with
        {
            Pages = [new("Head([Customers].[Country].Members, Parameter('top', NUMERIC, 1))")],
        };
        var options = new QueryOptions { Parameters = new Dictionary<string, object> { ["top"] = 2, ["other"] = 1 } };
        Assert.That(Runner.Run(report, options).Cells.Warnings.Single().Message, Does.Contain("'other'"));
    }

    private static CellSet Run(string formula)
    {
        MemberFormula[] members = [new("First", "1"), new("Own", formula)];
        return Runner.Run(Plain with { Columns = [new("[Measures].[Own]")], Members = members }).Cells;
    }
}
