using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.EazyBi;

/// <summary>The functions that look at the axes. <c>[N]</c> is a month's number, so that the sums can be done by hand.</summary>
internal sealed class RowFunctionTests
{
    private const string Months = "[Time].[Month].[Feb 2020] : [Time].[Month].[Jun 2020]";
    private const string Gappy = "IIf([Time].CurrentMember.Key = 4, NULL, [Measures].[N])";

    [TestCase("CumulativeSum([Measures].[N])", "2 5 9 14 20")]
    [TestCase($"CumulativeSum({Gappy})", "2 5 5 10 16")]
    [TestCase("CumulativeSum(CumulativeSum([Measures].[N]))", "2 7 16 30 50")]
    [TestCase("CumulativeSum(PreviousRowValue([Measures].[N]))", "_ 2 5 9 14")]
    [TestCase("Max(VisibleRowsSet(), CumulativeSum([Measures].[N]))", "20 20 20 20 20")]
    [TestCase("CumulativeSum(IIf([Measures].[N] = 4, [Time].CurrentMember.Properties('None'), 1))", "1 2 MDX3003 MDX3003 MDX3003")]
    [TestCase("1 + CumulativeSum(PreviousRowValue([Measures].[It]))", "1 2 4 8 16")]
    [TestCase("PreviousRowValue(PreviousRowValue([Measures].[N]))", "_ _ 2 3 4")]
    [TestCase("PreviousRowValue([Measures].[It]) + [Measures].[N]", "2 5 9 14 20")]
    [TestCase("PreviousRowValue(Left([Time].CurrentMember.Name, 3))", "_ Feb Mar Apr May")]
    [TestCase("PreviousRowValue([Time].CurrentMember.StartDate)", "_ 2020-02-01 2020-03-01 2020-04-01 2020-05-01")]
    [TestCase("PreviousRowValue([Measures].[N] > 2)", "_ False True True True")]
    [TestCase("ConstantValue([Measures].[N])", "2 2 2 2 2")]
    [TestCase("IIf([Measures].[N] > 3, ConstantValue([Measures].[N]), 0)", "0 0 4 4 4")]
    [TestCase("[Measures].[N] / ConstantColumnValue(Sum(VisibleRowsSet(), [Measures].[N]))", "0.1 0.15 0.2 0.25 0.3")]
    [TestCase("VisibleRowsSet().Item(0).Item(0).Key", "2 2 2 2 2")]
    [TestCase("Count(VisibleColumnsSet())", "1 1 1 1 1")]
    public void A_formula_sees_the_rows(string formula, string expected) => Assert.That(Cells(formula, Months), Is.EqualTo(expected));

    [Test]
    public void Rows_count_in_the_order_shown() =>
        Assert.That(Cells("CumulativeSum([Measures].[N])", $"Order({Months}, [Measures].[N], BDESC)"), Is.EqualTo("6 11 15 18 20"));

    [Test]
    public void Rows_may_be_tuples() => Assert.That(
        Cells(
            "CumulativeSum([Measures].[N]) + Rank(CurrentTuple(VisibleRowsSet()), VisibleRowsSet()) / 10",
            $"{{[Channel].[Online], [Channel].[Store]}} * Head({Months}, 2)"),
        Is.EqualTo("2.1 5.2 7.3 10.4"));

    [Test]
    public void Each_column_has_its_own_sum_and_constant()
    {
        const string Columns = "{[Channel].[Online], [Channel].[Store]} * {[Measures].[It]}";
        const string Weighted = "[Measures].[N] * Len([Channel].CurrentMember.Name)";

        Assert.That(Cells($"CumulativeSum({Weighted})", $"Head({Months}, 2)", Columns), Is.EqualTo("12 10 30 25"));
        Assert.That(Cells($"ConstantColumnValue({Weighted})", $"Head({Months}, 2)", Columns), Is.EqualTo("12 10 12 10"));
        Assert.That(Cells($"ConstantValue({Weighted})", $"Head({Months}, 2)", Columns), Is.EqualTo("12 12 12 12"));
    }

    [Test]
    public void A_constant_is_one_value_in_every_formula_that_uses_it() => Assert.That(
        Cells(
            "ConstantValue([Measures].[N])", $"Head({Months}, 2)", "{[Measures].[It], [Measures].[Next]}",
            "MEMBER [Measures].[Next] AS ([Measures].[It], [Time].CurrentMember.NextMember)"),
        Is.EqualTo("2 2 2 2"));

    [Test]
    public void Rows_that_differ_only_in_their_measure_count_once() =>
        Assert.That(
            Cells("CumulativeSum([Measures].[N])", $"Head({Months}, 3) * {{[Measures].[N], [Measures].[It]}}", "[Channel].[Store]"),
            Is.EqualTo("2 2 3 5 4 9"));

    [Test]
    public void A_repeated_row_is_found_at_its_first_place() =>
        Assert.That(
            Cells("CumulativeSum([Measures].[N])", "{[Time].[Month].[Feb 2020], [Time].[Month].[Mar 2020], [Time].[Month].[Feb 2020], [Time].[Month].[May 2020]}"),
            Is.EqualTo("2 5 2 12"));

    [Test]
    public void Non_empty_is_decided_on_all_rows_and_the_values_on_those_left() =>
        Assert.That(Cells($"IIf(IsEmpty({Gappy}), NULL, Count(VisibleRowsSet()) * 10 + CumulativeSum(1))", $"NON EMPTY {Months}"), Is.EqualTo("41 42 43 44"));

    [TestCase($"Order({Months}, [Measures].[It], BDESC)", "4 3 2 1 0")]
    [TestCase($"Filter({Months}, [Measures].[It] >= 2)", "0 1 2")]
    [TestCase($"Head(Order(Filter({Months}, [Measures].[N] > 3), [Measures].[It], BDESC), 2)", "1 0")]
    [TestCase($"TopCount({Months}, 2, [Measures].[It]) * {{[Channel].[Store]}}", "1 0")]
    [TestCase("[Sorted]", "4 3 2 1 0")]
    public void An_axis_is_sorted_and_filtered_by_its_rows_before_that_and_the_cells_see_those_after(string rows, string expected) => Assert.That(
        Cells("[Measures].[N] - Min(VisibleRowsSet(), [Measures].[N])", rows, more: $"SET [Sorted] AS Order({Months}, [Measures].[It], BDESC)"),
        Is.EqualTo(expected));

    [Test]
    public void Rows_can_be_cut_off_at_a_cumulative_sum() =>
        Assert.That(Cells("CumulativeSum([Measures].[N])", $"Filter({Months}, [Measures].[It] < 10)"), Is.EqualTo("2 5 9"));

    [Test]
    public void An_axis_that_is_made_of_itself_is_empty() => Assert.That(Cells("1", "Tail(VisibleRowsSet(), 2)"), Is.Empty);

    [TestCase("Count(VisibleRowsSet())", 0)]
    [TestCase("CumulativeSum(7)", 7)]
    [TestCase("PreviousRowValue(7)", null)]
    public void A_result_without_rows_is_one_line(string formula, object? expected) => Assert.That(Demo.Value(formula), Is.EqualTo(expected));

    [Test]
    public void A_cumulative_sum_evaluates_each_row_once()
    {
        // The 275,040 rows would take some 38 billion steps if each cell started from the top, far beyond the time limit.
        CellSet cells = Demo.Engine.Execute("""
            WITH MEMBER [Measures].[It] AS CumulativeSum(1 + 0 * [Measures].[Unit Sales])
            SELECT [Measures].[It] ON 0, [Customers].[Name].Members * [Time].[Day].Members ON 1 FROM [Sales]
            """);

        Assert.That(cells.GetCell(cells.CellCount - 1).Value.Number, Is.EqualTo(240 * 1146));
    }

    [TestCase(
        $"SparklineData(Head({Months}, 3), IIf([Time].CurrentMember.Key = 3, NULL, [Time].CurrentMember.Key / 4))",
        """{"labels":["Feb 2020","Mar 2020","Apr 2020"],"values":[0.5,null,1]}""")]
    [TestCase("SparklineData({([Time].[2020], [Channel].[Store])}, 7)", """{"labels":["2020, Store"],"values":[7]}""")]
    [TestCase($"SparklineData({Months}, NULL)", null)]
    public void Sparkline_data_is_json(string formula, string? expected) => Assert.That(Demo.Value(formula), Is.EqualTo(expected));

    private static string Cells(string formula, string rows, string columns = "[Measures].[It]", string more = "") => string.Join(
        ' ',
        Demo.Engine.Execute($"WITH MEMBER [Measures].[N] AS [Time].CurrentMember.Key + 0 MEMBER [Measures].[It] AS {formula} {more} "
                + $"SELECT {columns} ON 0, {rows} ON 1 FROM [Sales]")
            .Values().Select(value => FormattableString.Invariant($"{Fixtures.Plain(value) ?? "_"}")));
}
