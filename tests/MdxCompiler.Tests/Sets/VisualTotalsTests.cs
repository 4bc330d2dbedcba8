using MdxCompiler.Tests.Reports;
using MdxCompiler.Tests.Support;
using static MdxCompiler.Tests.Sets.Shorthand;

namespace MdxCompiler.Tests.Sets;

internal sealed class VisualTotalsTests
{
    private const string Shown = "VisualTotals({$Drink, $Coffee, $Tea})";

    [TestCase(Shown, new[] { 6372, 3628, 2744 })]
    [TestCase("VisualTotals({$All, $Drink, $Tea, $Food})", new[] { 12682, 2744, 2744, 9938 })]
    [TestCase("VisualTotals({$Tea, $Drink, $Dairy})", new[] { 2744, 8646, 3702 })]
    [TestCase("VisualTotals({$Drink, $Tea, $Soda})", new[] { 5744, 2744, 3000 })]
    [TestCase($"Order({Shown}, $Units, BASC)", new[] { 2744, 3628, 6372 })]
    [TestCase($"Intersect($Families, {Shown})", new[] { 6372 })]
    [TestCase($"Except({Shown}, $Families)", new[] { 3628, 2744 })]
    [TestCase($"Hierarchize(Union({Shown}, {{$Drink, $Juice}}))", new[] { 6372, 3628, 2274, 2744 })]
    public void A_parent_is_the_total_of_what_follows_it(string set, int[] expected) =>
        Assert.That(Query($"WITH MEMBER $Soda AS 3000 SELECT {set} ON 0 FROM [Sales] WHERE $Units").Values(), Is.EqualTo(expected));

    [Test]
    public void The_pattern_names_the_total() => Assert.That(Names("VisualTotals({$Drink, $Tea}, '***: *')"), Is.EqualTo("*Drink: Drink Tea"));

    [Test]
    public void Distinct_counts_and_ratios_are_worked_out_afresh()
    {
        object[] total = Query("SELECT {$Buyers, [Measures].[Margin %]} ON 0, Head(VisualTotals({$All, $Drink, $Food})) ON 1 FROM [Sales]").Values();
        Assert.That(total, Is.EqualTo(new[] { DemoFacts.CustomersOf(IsShown), DemoFacts.MarginOf(IsShown) }).Within(1e-9));

        static bool IsShown(Sale sale) => sale.Family is "Drink" or "Food";
    }
}
