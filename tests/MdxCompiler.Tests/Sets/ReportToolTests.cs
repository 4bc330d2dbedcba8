using static MdxCompiler.Tests.Sets.Shorthand;

namespace MdxCompiler.Tests.Sets;

/// <summary>Combinations of functions that report tools write.</summary>
internal sealed class ReportToolTests
{
    private const string Family = "Ancestor($Product, [Products].[Family]).OrderKey";

    [TestCase($"{Family}, ASC, $Units, BDESC", "Coffee Tea Juice Dairy")]
    [TestCase($"{Family}, DESC, $Units, BASC", "Dairy Juice Tea Coffee")]
    public void An_ancestors_key_leaves_its_tuples_to_the_next_key(string keys, string expected) =>
        Assert.That(Products($"Order({{$Juice, $Dairy, $Tea, $Coffee}} * {{[Channel].DefaultMember}}, {keys})"), Is.EqualTo(expected));

    [TestCase("ASC", "Drink Coffee Tea Food")]
    [TestCase("DESC", "Food Tea Coffee Drink")]
    public void One_of_several_order_keys_follows_the_hierarchy_or_its_reverse(string direction, string expected) =>
        Assert.That(Products($"Order({{$Tea, $Food, $Drink, $Coffee}} * {{$Online}}, $Product.OrderKey, {direction}, $Units, BASC)"), Is.EqualTo(expected));

    [Test]
    public void The_key_of_no_member_comes_first() =>
        Assert.That(Products($"Order({{$Tea, $All}} * {{$Online}}, {Family}, ASC, $Units, BASC)"), Is.EqualTo("All Products Tea"));

    [TestCase("WHERE $Drink")]
    [TestCase("WHERE {$Drink, $Food}")]
    public void A_non_empty_cross_join_sets_aside_the_slicer_of_its_own_hierarchies(string slicer) =>
        Assert.That(Value("Count(NonEmptyCrossJoin($Families, Filter($Channels, $Units > 11000)))", slicer), Is.EqualTo(3));

    [Test]
    public void A_non_empty_cross_join_keeps_the_slicer_of_other_hierarchies() =>
        Assert.That(Value("Count(NonEmptyCrossJoin({[Time].[2020]}, Filter($Channels, $Units > 11000)))", "WHERE $Drink"), Is.EqualTo(0));

    [Test]
    public void A_non_empty_cross_join_keeps_the_current_member_of_a_dimension_with_several_hierarchies() =>
        Assert.That(Value("NonEmptyCrossJoin({[Time].CurrentMember}, $Channels).Item(0).Item(0).Name", "WHERE [Time].[2020]"), Is.EqualTo("2020"));

    [Test]
    public void A_level_of_another_hierarchy_stands_for_its_depth() =>
        Assert.That(Names("Descendants([Time.Fiscal].[FY2021].FirstChild, [Time].[Month])"), Is.EqualTo("Apr 2020 May 2020 Jun 2020"));

    [TestCase("$Food", 4)]
    [TestCase("$Tea", 0)]
    public void A_member_is_ranked_by_the_first_tuple_that_starts_with_it(string member, int expected) =>
        Assert.That(Value($"Rank({member}, $Families * $Channels)"), Is.EqualTo(expected));

    private static string Products(string tuples) => Names($"Generate({tuples}, {{$Product}})");
}
