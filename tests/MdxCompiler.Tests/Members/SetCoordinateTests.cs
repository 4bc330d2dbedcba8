using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Members;

/// <summary>What each function makes of several members in WHERE, and of an Aggregate member in plain MDX.</summary>
internal sealed class SetCoordinateTests
{
    private const string Now = "[Time].CurrentHierarchyMember";
    private const string Q1 = "[Time].[2020].[Q1 2020]";
    private const string Q2 = "[Time].[2020].[Q2 2020]";
    private const string Q3 = "[Time].[2020].[Q3 2020]";
    private const string April = $"{Q2}.[Apr 2020]";
    private const string Middle = $"{{{Q3}, {Q2}}}";
    private const string Apart = $"{{{Q1}, {Q3}}}";
    private const string Mixed = $"{{{Q1}, {April}}}";
    private const string Winter = $"{{[Time].[2019].[Q4 2019], {Q1}}}";

    [TestCase($"{Now}.Children", Apart, "Jan 2020|Feb 2020|Mar 2020|Jul 2020|Aug 2020|Sep 2020")]
    [TestCase($"Descendants({Now}, [Time].[Month])", $"{{{April}, {Q2}}}", "Apr 2020|May 2020|Jun 2020")]
    [TestCase($"{{{Now}.FirstChild, {Now}.LastChild}}", Middle, "Apr 2020|Sep 2020")]
    [TestCase($"PreviousPeriods({Now})", Middle, "2018|2019|Q1 2020")]
    [TestCase($"FuturePeriods({Now})", Mixed, "May 2020|Jun 2020|Q3 2020|Q4 2020|2021")]
    [TestCase($"ChildrenSet({Now}.PrevMember)", Apart, "Q4 2019|Q2 2020")]
    [TestCase($"ChildrenSet({Now}.Lead(2))", $"{{{Q2}, [Time].[2020].[Q4 2020]}}", "Q4 2020")]
    [TestCase($"ChildrenSet(ParallelPeriod([Time].[Year], 1, {Now}))", Mixed, "Q1 2019|Apr 2019")]
    [TestCase($"ChildrenSet(Cousin({Now}, [Time].[2018]))", Middle, "Q2 2018|Q3 2018")]
    [TestCase($"ChildrenSet({Now}.Parent)", Winter, "2019|2020")]
    [TestCase($"{{{Now}.Parent, Ancestor({Now}, 2)}}", Apart, "2020|All Times")]
    [TestCase($"{Now}.Siblings", Apart, "Q1 2020|Q2 2020|Q3 2020|Q4 2020")]
    [TestCase($"Ytd({Now})", Middle, "Q1 2020|Q2 2020|Q3 2020")]
    [TestCase($"{Now} : NULL", Middle, "Q2 2020|Q3 2020|Q4 2020|Q1 2021")]
    public void A_step_from_a_set_gives_members(string set, string where, string expected) =>
        Assert.That(Demo.Value($"Generate({set}, [Time].CurrentHierarchyMember.Name, '|')", where), Is.EqualTo(expected));

    [TestCase($"PreviousPeriods({Now})", Apart, "'PreviousPeriods'.*gap")]
    [TestCase($"FuturePeriods({Now})", Apart, "'FuturePeriods'.*gap")]
    [TestCase($"Ytd({Now})", Winter, "'Ytd'.*same start")]
    [TestCase($"Ytd({Now})", Apart, "'Ytd'.*gap")]
    [TestCase($"LastPeriods(3, {Now})", Middle, "'LastPeriods'")]
    [TestCase($"{Now}.Lag(2) : {Now}", Middle, "':'")]
    [TestCase($"{{{Now}.PrevMember}}", Mixed, "'PrevMember'.*different levels")]
    [TestCase($"{{{Now}.PrevMember.Lag(1)}}", Middle, "'Lag'.*shifted")]
    [TestCase($"{{Ancestor({Now}, [Time].[Month])}}", Mixed, "'Ancestor'.*only some")]
    [TestCase($"{Now}.Children", $"{{({Q1}, [Channel].[Store]), ({Q2}, [Channel].[Online])}}", "'Children'.*pairs")]
    public void A_step_without_a_meaning_fails_by_name(string set, string where, string expected) =>
        Assert.That(Demo.Value($"Count({set})", where).ToString(), Does.Match($"^MDX3101.*{expected}"));

    [Test]
    public void A_running_total_that_recurs_does_not_count_periods_twice() => Assert.That(
        Demo.Value($"[Measures].[Unit Sales] + ([Measures].[It], {Now}.PrevMember)", Middle).ToString(),
        Does.StartWith("MDX3101"));

    [TestCase("2020-03-31 23:59:59", true)]
    [TestCase("2020-04-01", false)]
    [TestCase("2020-06-30 23:59:59", false)]
    [TestCase("2020-07-01", true)]
    [TestCase("2020-10-01", false)]
    public void A_gap_holds_no_date(string date, bool expected) =>
        Assert.That(Demo.Value($"DateInPeriod('{date}', {Now})", Apart), Is.EqualTo(expected));

    [TestCase("Count(Descendants([Customers].CurrentMember, [Customers].[City]))", "Descendants")]
    [TestCase("Count([Customers].CurrentMember.Children)", "Children")]
    [TestCase("Count({[Customers].CurrentMember.PrevMember})", "PrevMember")]
    [TestCase("Count(PreviousPeriods([Customers].CurrentMember))", "PreviousPeriods")]
    public void In_plain_MDX_an_aggregate_keeps_Mondrians_answer_with_a_warning(string formula, string function)
    {
        CellSet cells = Query(formula, "[Customers].[West coast]");
        Assert.That(cells.Values(), Is.EqualTo([0]));
        Assert.That(cells.Warnings.Single().ToString(), Does.Match($"^MDX7020.*'{function}'.*West coast.*DescendantsSet"));
    }

    [TestCase("Count(DescendantsSet([Customers].CurrentMember, [Customers].[City]))", "[Customers].[West coast]")]
    [TestCase("Count([Customers].CurrentMember.Children)", "[Customers].[USA]")]
    public void A_step_that_misses_nothing_gets_no_warning(string formula, string row) =>
        Assert.That(Query(formula, row).Warnings, Is.Empty);

    private static CellSet Query(string formula, string row) =>
        Demo.Engine.Execute($"WITH MEMBER [Measures].[It] AS {formula} SELECT [Measures].[It] ON 0, {row} ON 1 FROM [Sales]");
}
