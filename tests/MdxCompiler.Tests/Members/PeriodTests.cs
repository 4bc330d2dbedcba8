using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Members;

public class PeriodTests
{
    [TestCase("ParallelPeriod([Time].[Year], 1, [Time].[Month].[May 2020])", "May 2019")]
    [TestCase("ParallelPeriod([Time].[Quarter], -1, [Time].[Month].[May 2020])", "Aug 2020")]
    [TestCase("ParallelPeriod([Time].[Year], 1, [Time].[Day].[Feb 29 2020])")]
    [TestCase("ParallelPeriod([Time].[Month], 1, [Time].[2020])")]
    [TestCase("{OpeningPeriod([Time].[Month], [Time].[2020]), ClosingPeriod([Time].[Day], [Time].[2019])}", "Jan 2020", "Dec 31 2019")]
    [TestCase("ClosingPeriod([Time].[Year], [Time].[Month].[May 2020])")]
    [TestCase("PeriodsToDate([Time].[Quarter], [Time].[Month].[May 2020])", "Apr 2020", "May 2020")]
    [TestCase("Generate({[Time].[Month].[May 2020]}, {ParallelPeriod(), PeriodsToDate()})", "Feb 2020", "Apr 2020", "May 2020")]
    [TestCase("LastPeriods(3, [Time].[2019])", "2018", "2019")]
    [TestCase("LastPeriods(-2, [Time].[2019])", "2019", "2020")]
    [TestCase("LastPeriods(0, [Time].[2019])")]
    [TestCase("Ytd([Time].[Quarter].[Q2 2020])", "Q1 2020", "Q2 2020")]
    [TestCase("Mtd([Time].[Day].[May 02 2020])", "May 01 2020", "May 02 2020")]
    [TestCase("Qtd([Time].[2020])")]
    [TestCase("Ytd([Time].[Last 3 months])")]
    public void PeriodsAreRelativeToAMember(string set, params string[] names) => Assert.That(Demo.Names(set), Is.EqualTo(names));

    // The fiscal year starts in April, and 1 September 2020 was a Tuesday.
    [TestCase("Ytd([Time.Fiscal].[Month].[May 2020])", "Apr 2020", "May 2020")]
    [TestCase("Wtd([Time.Weekly].[Day].[Sep 01 2020])", "Aug 31 2020", "Sep 01 2020")]
    [TestCase("Wtd([Time].[Day].[Sep 01 2020])", "Aug 31 2020", "Sep 01 2020")]
    [TestCase("Wtd([Time].[Month].[Sep 2020])")]
    [TestCase("Generate({[Time.Weekly].[Day].[Sep 01 2020]}, Wtd())", "Aug 31 2020", "Sep 01 2020")]
    public void ToDateFunctionsWorkInTheMembersOwnHierarchy(string set, params string[] names) => Assert.That(Demo.Names(set), Is.EqualTo(names));

    [Test]
    public void ALevelOfAnotherHierarchyIsAnError() =>
        Assert.That(((Diagnostic)Demo.Value("ParallelPeriod([Time.Weekly].[Year], 1, [Time].[2020])")).Code, Is.EqualTo("MDX3008"));
}
