using MdxCompiler.Tests.Support;
using static MdxCompiler.Tests.Sets.Shorthand;

namespace MdxCompiler.Tests.Sets;

/// <summary>Sets as eazyBI's users and report tools write them.</summary>
internal sealed class ForumFormulaTests
{
    private const string Day = "{[Time].[Day].[Jan 01 2021]}";

    [TestCase("FuturePeriods([Time].[2020].[Q3 2020].[Aug 2020])", "Sep 2020 Q4 2020 2021")]
    [TestCase("FuturePeriods([Time].[2021])", "")]
    [TestCase("FuturePeriods($All)", "")]
    [TestCase("FuturePeriods($Null)", "")]
    [TestCase("FuturePeriods($Soda)", "")]
    [TestCase("DescendantsSet({$Dairy, $Drink, $Tea}, [Products].[Category])", "Dairy Coffee Juice Tea")]
    [TestCase("DescendantsSet({[Customers].[West coast], [Customers].[USA].[CA]}, [Customers].[State Province])", "CA OR WA")]
    [TestCase("DescendantsSet($None, [Products].[Category])", "")]
    public void The_periods_after_and_the_descendants_of_a_set(string set, string expected) =>
        Assert.That(Names(set), Is.EqualTo(expected));

    [Test]
    public void Tuples_have_no_descendants() => Assert.That(
        () => Names("DescendantsSet($Families * $Channels, [Products].[Category])"),
        Throws.InstanceOf<MdxException>().With.Message.Contain("not of tuples"));

    [TestCase("NULL : $Food", "Drink Food")]
    [TestCase("$Food : NULL", "Food Household")]
    [TestCase("NULL : $Null", "")]
    [TestCase("$Drink.PrevMember : $Food", "")]
    [TestCase("NULL : [Measures].[Store Sales]", "Unit Sales Store Sales")]
    public void Only_a_literal_null_leaves_a_range_open(string set, string expected) =>
        Assert.That(Names(set), Is.EqualTo(expected));

    [TestCase($"{Day} * $Categories", $"NonEmptyCrossJoin({Day}, $Categories)")]
    [TestCase($"{Day} * {{$All, $Categories}} * {{$Online}}", $"NonEmptyCrossJoin({Day} * {{$All, $Categories}}, {{$Online}})")]
    [TestCase($"{Day} * $Drink.Children", $"{Day} * $Drink.Children")]
    [TestCase("[Time].[Day].Members", "[Time].[Day].Members")]
    public void NativizeSet_reads_a_cross_join_with_a_level_from_the_facts(string set, string same) =>
        Assert.That(Names($"NativizeSet({set})"), Is.EqualTo(Names(same)));

    [TestCase("[s]", new[] { 0, 1, 2 })]
    [TestCase("Tail([s], 2)", new[] { 1, 2 })]
    [TestCase("Filter([s], [s].CurrentOrdinal <> 1)", new[] { 0, 2 })]
    [TestCase("[s] * {$Online, $Store}", new[] { 0, 0, 1, 1, 2, 2 })]
    public void CurrentOrdinal_follows_a_set_on_an_axis(string rows, int[] expected) => Assert.That(
        Query($"WITH SET [s] AS $Families MEMBER [Measures].[At] AS [s].CurrentOrdinal SELECT [Measures].[At] ON 0, {rows} ON 1 FROM [Sales]").Values(),
        Is.EqualTo(expected));

    [Test]
    public void A_case_whose_first_arm_is_a_rank_prints_whole_numbers() => Assert.That(
        Demo.Engine.Evaluate("CASE WHEN 1 = 0 THEN Rank([Time].[2019], [Time].[Year].Members) ELSE 1234.567 END").FormattedValue,
        Is.EqualTo("1,235"));

    [Test]
    public void A_visual_total_that_is_totalled_again_keeps_its_name()
    {
        CellSet cells = Query("SELECT VisualTotals(Head(VisualTotals({$Drink, $Coffee, $Tea}, '* a'), 2), '* b') ON 0 FROM [Sales]");
        Assert.That(cells.Axes[0][0][0].Name, Is.EqualTo("Drink a"));
        Assert.That(cells.Values(), Is.EqualTo([3628, 3628]));
    }
}
