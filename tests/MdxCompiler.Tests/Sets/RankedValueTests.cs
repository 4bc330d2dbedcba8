using MdxCompiler.Tests.Support;
using static MdxCompiler.Tests.Sets.Shorthand;

namespace MdxCompiler.Tests.Sets;

internal sealed class RankedValueTests
{
    // Drink is 15 January, Household 11 January, and Food has no date.
    private const string Date = "IIf($Product IS $Food, NULL, DateSerial(2020, 1, 20 - Len($Product.Name)))";
    private const string Text = "IIf($Product IS $Food, 'a', IIf($Product IS $Drink, 'B', 'b'))";
    private const string Untyped = "CASE WHEN $Product IS $Soda THEN 'none' ELSE $Units END";

    [TestCase($"TopCount($Families, 2, {Date})", "Drink Household")]
    [TestCase($"BottomCount($Families, 2, {Date})", "Food Household")]
    [TestCase($"TopCount($Families, 9, {Text})", "Drink Household Food")]
    [TestCase($"BottomCount($Families, 2, {Text})", "Food Drink")]
    [TestCase($"TopCount($Families, -1, {Text})", "")]
    [TestCase($"TopCount($None, 1, {Text})", "")]
    [TestCase($"TopCount($Families * {{$Online, $Store}}, 3, {Date})", "Drink/Online Drink/Store Household/Online")]
    [TestCase($"TopCount($Families, 2, {Untyped})", "Food Drink")]
    public void The_top_and_the_bottom_go_by_any_type(string set, string expected) =>
        Assert.That(Names(set), Is.EqualTo(expected));

    [TestCase($"Rank($Drink, $Families, {Date})", 1)]
    [TestCase($"Rank([Products].[Household], $Families, {Date})", 2)]
    [TestCase($"Rank($Food, $Families, {Date})", 3)]
    [TestCase($"Rank($Tea, $Families, {Date})", 1)]
    [TestCase($"Rank([Products].[Household], $Families, {Text})", 1)]
    [TestCase($"Rank($Food, $Families, {Text})", 3)]
    [TestCase($"Rank($Drink, $Families, {Untyped})", 2)]
    [TestCase($"Rank($Drink, $None, {Text})", 1)]
    [TestCase($"Rank($Null, $Families, {Text})", null)]
    public void Rank_goes_by_any_type(string formula, int? expected) => Assert.That(Value(formula), Is.EqualTo(expected));

    [Test]
    public void Issues_are_ranked_by_a_date_property_in_every_tier()
    {
        const string Mdx = """
            WITH MEMBER [Measures].[Due] AS [Issue].CurrentHierarchyMember.Get('Due date')
            MEMBER [Measures].[Place] AS Rank([Issue].CurrentMember, [Issue].[Issue].Members, [Measures].[Due])
            SELECT [Measures].[Place] ON 0, TopCount([Issue].[Issue].Members, 3, [Measures].[Due]) ON 1 FROM [Issues]
            """;
        CellSet cells = Demo.Engine.Execute(Mdx);
        Assert.That(cells.Axes[1].Select(tuple => tuple[0].Name), Is.EqualTo(["API-899", "APP-890", "APP-896"]));
        Assert.That(cells.Values(), Is.Ordered.And.Contains(1.0));
        Tiers.OfDemo.AssertSame(Mdx);
    }
}
