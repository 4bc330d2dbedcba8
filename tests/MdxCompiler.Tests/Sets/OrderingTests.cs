using CsCheck;
using static MdxCompiler.Tests.Sets.Shorthand;

namespace MdxCompiler.Tests.Sets;

internal sealed class OrderingTests
{
    private const string Extremes = "CASE $Product.Name WHEN 'Coffee' THEN 1 / 0 WHEN 'Juice' THEN 0 / 0 WHEN 'Tea' THEN -1 / 0 WHEN 'Drink' THEN 5 END";

    [TestCase("Order($Categories, $Units)", "Cleaning Paper Juice Tea Coffee Snacks Bakery Dairy")]
    [TestCase("Order({$Tea, $Drink, $Coffee, $Dairy, $Food}, $Units, DESC)", "Food Dairy Drink Coffee Tea")]
    [TestCase("Order({$Tea, $Soda, $Coffee, $Drink}, $Units, DESC)", "Drink Coffee Soda Tea")]
    [TestCase("Order({$Tea, $Coffee, $Tea}, 1, DESC)", "Coffee Tea Tea")]
    [TestCase("Order({$Drink, $Food} * {$Online, $Store}, $Units, DESC)", "Food/Store Food/Online Drink/Store Drink/Online")]
    [TestCase("Order({$Drink, $Food} * {$Store, $Online}, $Product.Name, DESC, $Units, ASC)", "Food/Online Food/Store Drink/Online Drink/Store")]
    [TestCase("Order({$Food, $Drink} * {$Store, $Online}, 1)", "Food/Store Food/Online Drink/Store Drink/Online")]
    public void Order_keeps_the_hierarchy(string set, string expected) => Assert.That(Names(set), Is.EqualTo(expected));

    [TestCase("Order($Categories, $Units, BDESC)", "Dairy Bakery Coffee Tea Paper Snacks Cleaning Juice")]
    [TestCase("Order({$Tea, $Dairy, $Coffee}, 1, BDESC)", "Tea Dairy Coffee")]
    [TestCase("Order($Categories, Len($Product.Name), BASC, $Units, BDESC)", "Tea Dairy Paper Juice Bakery Coffee Snacks Cleaning")]
    [TestCase("Order($Families, IIf($Product IS $Food, 'same start, B', IIf($Product IS $Drink, 'SAME START, c', 'Same start, a')), BASC)", "Household Food Drink")]
    [TestCase("Order($Families, IIf($Product IS $Food, NULL, $Product.Name), BASC)", "Food Drink Household")]
    [TestCase("Order($Families, DateSerial(2020, 1, 20 - Len($Product.Name)), BASC)", "Household Drink Food")]
    [TestCase("Order({$Soda, $Drink.Children}, $Product.OrderKey, BASC)", "Coffee Juice Tea Soda")]
    [TestCase($"Order({{$Drink.Children, $Drink, $Food}}, {Extremes}, BASC)", "Food Tea Drink Juice Coffee")]
    public void Order_breaks_the_hierarchy(string set, string expected) => Assert.That(Names(set), Is.EqualTo(expected));

    [TestCase("Hierarchize({$Dairy, $Tea, $Food, $Coffee, $Drink, $Tea})", "Drink Coffee Tea Tea Food Dairy")]
    [TestCase("Hierarchize({$Dairy, $Tea, $Food, $Coffee, $Drink}, POST)", "Coffee Tea Drink Dairy Food")]
    [TestCase("Hierarchize({$Food, $Soda, $Tea, $Drink})", "Drink Tea Soda Food")]
    [TestCase("Hierarchize({$Drink, $Soda} * {$Store, $Online}, POST)", "Soda/Online Soda/Store Drink/Online Drink/Store")]
    [TestCase("Unorder({$Food, $Drink})", "Food Drink")]
    public void Hierarchize_follows_the_tree(string set, string expected) => Assert.That(Names(set), Is.EqualTo(expected));

    [TestCase("TopCount($Categories, 3, $Units)", "Dairy Bakery Coffee")]
    [TestCase("BottomCount($Categories, 2, $Units)", "Juice Cleaning")]
    [TestCase("TopCount($Families, 2)", "Drink Food")]
    [TestCase("BottomCount($Families, 2)", "Food Household")]
    [TestCase("TopCount($Families, -1, $Units)", "")]
    [TestCase("TopSum($Categories, 7353, $Units)", "Dairy Bakery")]
    [TestCase("TopSum($Categories, 7354, $Units)", "Dairy Bakery Coffee")]
    [TestCase("BottomSum($Families, 1, IIf($Product IS $Food, NULL, $Units))", "Food Household")]
    [TestCase("TopPercent($Families, 50, $Units)", "Food Drink")]
    [TestCase("BottomPercent($Families, 20, $Units)", "Household")]
    [TestCase("TopPercent($Families, 100, IIf($Product IS $Food, 1, NULL))", "Food Drink Household")]
    [TestCase("TopPercent($Categories, 25, NULL)", "Coffee Juice")]
    public void Top_and_bottom_take_the_extremes(string set, string expected) => Assert.That(Names(set), Is.EqualTo(expected));

    [Test]
    public void Sorting_is_that_of_a_stable_sort_at_any_length()
    {
        Gen<int[]> lists = Gen.Int[-20, 20].Array[1, 700];
        var random = PCG.Parse("0000000000a1");
        for (int round = 0; round < 12; round++)
        {
            int[] values = lists.Generate(random, null, out _);
            MdxEngine engine = EngineOver(values);
            int[] ascending = [.. Enumerable.Range(0, values.Length).OrderBy(index => values[index])];
            int[] descending = [.. Enumerable.Range(0, values.Length).OrderByDescending(index => values[index])];

            Assert.That(Keys(engine, "Order([Id].[Id].Members, [Measures].[V], BASC)"), Is.EqualTo(ascending));
            Assert.That(Keys(engine, "Order([Id].[Id].Members, [Measures].[V], DESC)"), Is.EqualTo(descending));
            Assert.That(Keys(engine, "Order([Id].[Id].Members, 'a long prefix ' || Format([Measures].[V] + 50, '00'), BDESC)"), Is.EqualTo(descending));
            Assert.That(Keys(engine, "TopCount([Id].[Id].Members, 25, [Measures].[V])"), Is.EqualTo(descending.Take(25)));
            Assert.That(Keys(engine, "BottomCount([Id].[Id].Members, 3, [Measures].[V])"), Is.EqualTo(ascending.Take(3)));
        }
    }

    [Test]
    public void The_extremes_of_a_long_set_are_the_ends_of_its_order([Values("Top", "Bottom")] string end, [Values(2, 30, 150)] int count)
    {
        const string Odd = "CASE [Measures].[V] WHEN 1 THEN 1 / 0 WHEN 2 THEN -1 / 0 WHEN 3 THEN 0 / 0 WHEN 4 THEN -(0 / 0) WHEN 5 THEN -0 WHEN 6 THEN NULL ELSE [Measures].[V] END";
        var random = new Random(3);
        MdxEngine engine = EngineOver([.. Enumerable.Range(0, 900).Select(_ => random.Next(-9, 10))]);

        Assert.That(
            Keys(engine, $"{end}Count([Id].[Id].Members, {count}, {Odd})"),
            Is.EqualTo(Keys(engine, $"Order([Id].[Id].Members, {Odd}, {(end == "Top" ? "BDESC" : "BASC")})").Take(count)));
    }

    private static MdxEngine EngineOver(int[] values) => new([new CubeBuilder("C")
        .AddDimension("Id")
        .AddMeasure(new MeasureSpec("V"))
        .BuildFromArrays(new Dictionary<string, Array> { ["Id"] = Enumerable.Range(0, values.Length).ToArray(), ["V"] = values })]);

    private static IEnumerable<int> Keys(MdxEngine engine, string set) =>
        engine.Execute($"SELECT {set} ON 0 FROM [C]").Axes[0].Select(tuple => int.Parse(tuple[0].Name, System.Globalization.CultureInfo.InvariantCulture));
}
