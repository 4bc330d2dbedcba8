using MdxCompiler.Tests.Reports;
using MdxCompiler.Tests.Support;
using static MdxCompiler.Tests.Sets.Shorthand;

namespace MdxCompiler.Tests.Sets;

internal sealed class SetFunctionTests
{
    [TestCase("Head($Families)", "Drink")]
    [TestCase("Head($Families, NULL)", "")]
    [TestCase("Tail($Families, 2.9)", "Food Household")]
    [TestCase("Subset($Families, 1, 9)", "Food Household")]
    [TestCase("Subset($Families, -1, 2)", "")]
    [TestCase("{$Families.Item(1), $Families.Item(3), $Families.Item(-1)}", "Food")]
    [TestCase("{$Families.Item('Food'), $Families.Item('food')}", "Food")]
    [TestCase("{($Families * $Channels).Item('Food', 'Store')}", "Food/Store")]
    [TestCase("{($Families * $Channels).Item(4).Item(1), ($Families * $Channels).Item(9).Item(1)}", "Store")]
    public void Parts_are_taken_by_position_or_name(string set, string expected) => Assert.That(Names(set), Is.EqualTo(expected));

    [TestCase("Distinct({$Food, $Soda, $Food, $Drink, $Soda})", "Food Soda Drink")]
    [TestCase("Union({$Food, $Food}, $Families)", "Food Drink Household")]
    [TestCase("Union({$Food}, {$Drink, $Food}, ALL)", "Food Drink Food")]
    [TestCase("Except({$Food, $Drink, $Food}, {$Drink})", "Food Food")]
    [TestCase("Except({$Tea, $Drink}, [Products].Members)", "")]
    [TestCase("Intersect({$Food, $Tea, $Drink, $Food}, $Families)", "Food Drink")]
    [TestCase("Intersect({$Food, $Tea, $Food}, $Families, ALL)", "Food Food")]
    [TestCase("Extract({$Food, $Drink} * $Channels * {[Time].[2020]}, [Time], [Products])", "2020/Food 2020/Drink")]
    [TestCase("Generate({$Tea, $Coffee, $Dairy}, {$Product.Parent})", "Drink Food")]
    [TestCase("Filter($Families, $Product NOT IN {$Food, $Tea})", "Drink Household")]
    [TestCase("AddCalculatedMembers({$Dairy}) - {$Soda.Parent}", "Dairy Soda")]
    [TestCase("StripCalculatedMembers({$Soda, $Tea} * {$Store})", "Tea/Store")]
    [TestCase("NativizeSet(Cache({$Food, $Drink}))", "Food Drink")]
    public void Sets_combine_in_the_order_given(string set, string expected) => Assert.That(Names(set), Is.EqualTo(expected));

    [TestCase("({$Drink, $Food}, {$Store})", "Drink/Store Food/Store")]
    [TestCase("CrossJoin({$Drink}, {$Store, $Online}, {[Time].[2020]})", "Drink/Store/2020 Drink/Online/2020")]
    [TestCase("{$Food, $Tea} + $Families", "Food Tea Drink Household")]
    [TestCase("$Families - {$Food}", "Drink Household")]
    [TestCase("$Families - $Food + $Tea", "Drink Household Tea")]
    [TestCase("NonEmpty({[Time].[2021].Children})", "Q1 2021")]
    [TestCase("NonEmpty({[Time].[2021].Children}, {$Units} * $Channels)", "Q1 2021")]
    [TestCase("NonEmpty({[Time].[2021].Children}, $None)", "")]
    public void The_habits_of_SSAS_are_understood(string set, string expected) => Assert.That(Names(set), Is.EqualTo(expected));

    [TestCase("Descendants($All, [Products].[Family])", "Drink Food Household")]
    [TestCase("Descendants($Drink, [Products].[Category], SELF_AND_BEFORE)", "Drink Coffee Juice Tea")]
    [TestCase("Descendants($Drink, 1, BEFORE)", "Drink")]
    [TestCase("Descendants($Tea, [Products].[Family])", "")]
    [TestCase("Descendants($Drink, $Dairy)", "Coffee Juice Tea")]
    [TestCase("Descendants($Drink, [Products].[Category], LEAVES)", "")]
    [TestCase("Descendants([Channel].DefaultMember, , LEAVES)", "Online Store Wholesale")]
    [TestCase("Descendants([Channel], 0, AFTER)", "Online Store Wholesale")]
    [TestCase("Descendants({$Drink, $Tea, $Dairy}, [Products].[Category])", "Coffee Juice Tea Dairy")]
    [TestCase("Descendants($Soda)", "Soda")]
    [TestCase("Descendants($Null)", "")]
    [TestCase("Head(Ascendants($Soda), 2)", "Soda Drink")]
    public void Descendants_follow_their_flag(string set, string expected) => Assert.That(Names(set), Is.EqualTo(expected));

    [TestCase("DrilldownLevel({$Drink, $Food}, [Products].[Family])", "Drink Coffee Juice Tea Food Bakery Dairy Snacks")]
    [TestCase("DrilldownLevel({$Drink, $Tea}, [Products].[Family])", "Drink Tea")]
    [TestCase("DrilldownLevel({($Store, $Drink)}, , 1)", "Store/Drink Store/Coffee Store/Juice Store/Tea")]
    [TestCase("DrilldownLevel({$Soda.Parent}, , , INCLUDE_CALC_MEMBERS)", "Drink Coffee Juice Tea Soda")]
    [TestCase("DrilldownLevelTop({$Drink, $Food}, 2, , $Units)", "Drink Coffee Tea Food Dairy Bakery")]
    [TestCase("DrilldownLevelBottom({$Drink, $Tea}, 1, [Products].[Family])", "Drink Juice Tea")]
    [TestCase("Tail(DrilldownMember({$All}, {$All, $Food}), 3)", "Drink Food Household")]
    [TestCase("Subset(DrilldownMember({$All}, {$All, $Food}, RECURSIVE), 1)", "Drink Food Bakery Dairy Snacks Household")]
    [TestCase("ToggleDrillState({$Drink, $Tea, $Food}, $Families)", "Drink Food Bakery Dairy Snacks")]
    public void Drilling_puts_children_after_their_parent(string set, string expected) => Assert.That(Names(set), Is.EqualTo(expected));

    [TestCase("Exists({$Families, $Tea, $Dairy}, {$Drink})", "Drink Tea")]
    [TestCase("Exists($Families, {$Tea, $Dairy})", "Drink Food")]
    [TestCase("Exists($Families, {$Store})", "Drink Food Household")]
    [TestCase("Exists($Families * $Channels, {($Store, $Tea), ($Online, $Dairy)})", "Drink/Store Food/Online")]
    [TestCase("Exists({$Drink, $Tea, $Dairy} * {$Store, $Online}, {($Coffee, [Channel].DefaultMember), ($All, $Online)})", "Drink/Store Drink/Online Tea/Online Dairy/Online")]
    [TestCase("CachedExists({$Drink, $Tea, $Dairy} * {$Store}, $Drink, 'k')", "Drink/Store Tea/Store")]
    public void Existence_is_decided_by_the_hierarchies(string set, string expected) => Assert.That(Names(set), Is.EqualTo(expected));

    [TestCase("", 8)]
    [TestCase("WHERE $Food", 3)]
    [TestCase("WHERE {$Food, $Tea}", 4)]
    [TestCase("WHERE {($Food, $Store), ($Tea, $Online)}", 4)]
    public void Existing_follows_the_slicer(string where, int expected) => Assert.That(Value("Count(EXISTING $Categories)", where), Is.EqualTo(expected));

    [TestCase("SetToStr({$Tea, $Food} * {$Store})", "{([Products].[Drink].[Tea], [Channel].[Store]), ([Products].[Food], [Channel].[Store])}")]
    [TestCase("SetToStr($None)", "{}")]
    [TestCase("TupleToStr($Food)", "[Products].[Food]")]
    [TestCase("TupleToStr(($Null, $Store))", "")]
    [TestCase("TupleToStr(($Families * $Channels).Item(99))", "([Products].[#null], [Channel].[#null])")]
    [TestCase("Generate($Families, '-', $Product.Name)", "-Food-Household-")]
    public void Sets_turn_into_text(string formula, string expected) => Assert.That(Value(formula), Is.EqualTo(expected));

    [TestCase("Count(NonEmptyCrossJoin([Customers].[Name].Members, NonEmptyCrossJoin([Time].[Day].Members, $Families)))")]
    [TestCase("Count(NonEmpty([Customers].[Name].Members * [Time].[Day].Members * $Families, {$Units} * $Channels))")]
    public void Only_the_combinations_with_facts_are_kept(string formula)
    {
        // The set limit is far below the cross product, which therefore cannot have been made.
        MdxEngine engine = Demo.NewEngine(Demo.Options with { Limits = new MdxLimits { MaxSetSize = 20_000 } });
        CellSet cells = Query($"WITH MEMBER [Measures].[It] AS {formula} + 0 * $Units SELECT [Measures].[It] ON 0 FROM [Sales]", engine);
        Assert.That(cells.Values().Single(), Is.EqualTo(DemoFacts.Sales.DistinctBy(sale => (sale.Customer, sale.Date, sale.Family)).Count()));
    }

    [TestCase("Order($Families, $Units, BASC, DESC)", "a direction must follow a key")]
    [TestCase("Union($Families, $Channels)", "must have same hierarchy")]
    [TestCase("Extract($Families * $Channels, [Time])", "[Time] is not a hierarchy of the set")]
    [TestCase("Extract($Families * $Channels, [Channel], [Channel])", "more than once")]
    [TestCase("Descendants($Families * $Channels, 1)", "MDX2100")]
    [TestCase("Descendants($Drink, , AFTER)", "unless the flag is LEAVES")]
    [TestCase("VisualTotals($Families * $Channels)", "MDX2100")]
    [TestCase("AddCalculatedMembers($Families * $Channels)", "MDX2100")]
    [TestCase("{($Families * $Channels).Item('Food')}", "one name for each")]
    [TestCase("DrilldownLevelTop($Families, 1, [Time].[Year])", "MDX3100")]
    [TestCase("TopSum($Families, 5)", "TopSum(set, target, value)")]
    public void Mistakes_are_explained(string set, string message) => Assert.That(() => Names(set), Throws.InstanceOf<MdxException>().With.Message.Contains(message));
}
