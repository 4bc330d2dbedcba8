using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.EazyBi;

internal sealed class PeriodTests
{
    [TestCase("[Time.Weekly].[2020].StartDate", "2019-12-30")]
    [TestCase("[Time.Weekly].[2020].NextStartDate", "2021-01-04")]
    [TestCase("DateInPeriod('2021-01-02', [Time.Weekly].[2020])", true)]
    [TestCase("[Time.Weekly].[Year].DateMember('2021-01-02').Name", "2020")]
    public void A_weekly_year_spans_its_own_weeks(string formula, object? expected) => Assert.That(Demo.Engine.ValueOf(formula), Is.EqualTo(expected));

    [TestCase("DateBeforePeriodEnd('9999-12-31T23:59:59.9999999', [Time].[All Times])", true)]
    [TestCase("DateInPeriod('0001-01-01', [Time].[All Times])", true)]
    [TestCase("DateBeforePeriodEnd(NULL, [Time].[All Times])", false)]
    [TestCase("DateAfterPeriodEnd('9999-12-31', [Time].[All Times])", false)]
    public void All_holds_every_date(string formula, bool expected) => Assert.That(Demo.Value(formula), Is.EqualTo(expected));

    [Test]
    public void Several_members_in_the_slicer_span_from_the_first_to_the_last() => Assert.That(
        Demo.Value(
            "DateDiffDays([Time].CurrentHierarchyMember.StartDate, [Time].CurrentHierarchyMember.NextStartDate)",
            "{[Time].[Month].[Jan 2020], [Time].[Month].[Mar 2020]}"),
        Is.EqualTo(31 + 29 + 31));

    [TestCase("[Time].[Month]", "'2020-01-31 23:00', '2020-03-01'", "Jan 2020|Feb 2020|Mar 2020")]
    [TestCase("[Time].[Day]", "'2020-02-28 18:00', '2020-03-01 06:00:00'", "Feb 28 2020|Feb 29 2020|Mar 01 2020")]
    [TestCase("[Time].[Day]", "'2020-02-28 18:00', '2020-02-28'", "Feb 28 2020")]
    [TestCase("[Time.Weekly].[Week]", "'2020-01-05', '2020-01-06'", "W01, Dec 30 2019|W02, Jan 06 2020")]
    [TestCase("[Time].[Year]", "'1900', '2018-01-01'", "2018")]
    [TestCase("[Time].[Month]", "'2020-03-20', '2020-03-10'", "")]
    [TestCase("[Time].[Month]", "NULL, 'today'", "")]
    [TestCase("[Time].[Month]", "'2030', '2031'", "")]
    [TestCase("[Customers].[City]", "'2019', '2020'", "")]
    public void Members_between_two_dates_include_both_days(string level, string dates, string expected) =>
        Assert.That(string.Join('|', Demo.Names($"{level}.DateMembersBetween({dates})")), Is.EqualTo(expected));

    [TestCase("[Time].[Loop].StartDate")]
    [TestCase("Count(CascadingChildrenSet([Time].[Loop]))")]
    public void A_member_that_aggregates_itself_is_an_error(string formula) => Assert.That(
        Fixtures.Plain(Demo.Engine.Execute($"WITH MEMBER [Time].[Loop] AS Aggregate({{[Time].[Loop]}}) "
            + $"MEMBER [Measures].[It] AS {formula} SELECT [Measures].[It] ON 0 FROM Sales").Values()[0]),
        Is.EqualTo("MDX3005"));

    [Test]
    public void Descendants_of_overlapping_parts_come_once() => Assert.That(
        Demo.Engine.Execute("""
            WITH MEMBER [Time].[Both] AS Aggregate({[Time].[2020].[Q1 2020], [Time].[Month].[Feb 2020], [Time].[Last 3 months]})
            SELECT DescendantsSet([Time].[Both], [Time].[Month]) ON 0 FROM Sales
            """).Axes[0].Select(tuple => tuple[0].Name),
        Is.EqualTo(new[] { "Jan 2020", "Feb 2020", "Mar 2020", "Dec 2020", "Jan 2021", "Feb 2021" }));
}
