using MdxCompiler.Storage;
using MdxCompiler.Tests.Schemas;
using MdxCompiler.Tests.Support;
using static MdxCompiler.Tests.Storage.AwkwardFacts;

namespace MdxCompiler.Tests.Storage;

internal sealed class RollUpTests : SchemaFixture
{
    private const string ShopsByGroups = "[Shop].[Shop].Members * [Item].[Group].Members";

    private static readonly string[][] Sets =
    [
        ["[Time].DefaultMember", "[Time].[Year].Members", "[Time].[Month].Members", "[Time.Weekly].[Week].Members"],
        ["[Shop].DefaultMember", "[Shop].[Region].Members", "[Shop].[Shop].Members"],
        ["[Item].DefaultMember", "[Item].[Group].Members"],
    ];

    private static readonly string[][] Slicers =
    [
        [
            "{[Time].[2020].FirstChild, [Time].[2021]}",
            "{[Time].[Month].Members.Item(1), [Time].[2021]}",
            "[Time].[2020]",
        ],
        ["{[Shop].[0], [Shop].[2]}", "{[Shop].[0].[1], [Shop].[1]}", "{[Shop].DefaultMember, [Shop].[1]}"],
        ["{[Item].[1], [Item].[3]}"],
    ];

    [Test]
    public void Random_reports_have_the_same_bits_whatever_is_cached()
    {
        var random = new Random(14);
        var engine = new MdxEngine([Small.Cube]);
        var plain = new MdxEngine([Small.Cube], new() { Optimizes = false });
        for (int iteration = Fuzzing.Iterations(150); iteration > 0; iteration--)
        {
            int sliced = random.Next(Sets.Length * 2);
            string rows = string.Join(" * ", Sets.Where((_, index) => index != sliced).Select(random.OneOf));
            string where = sliced < Sets.Length ? $"WHERE {random.OneOf(Slicers[sliced])}" : "";
            string measures = string.Join(", ", random.GetItems(Measures, 3).Select(name => $"[Measures].[{name}]"));
            string mdx = $"SELECT {{{measures}}} ON 0, Head({rows}, 60) ON 1 FROM [C] {where}";

            Assert.That(Tiers.Outcome(engine, mdx), Is.EqualTo(Tiers.Outcome(plain, mdx)).And.Length.AtLeast(6), mdx);
        }

        Assert.That(engine.Snapshot.Cuboids.RollUps, Is.GreaterThan(30));
        Assert.That(plain.Snapshot.Cuboids.RollUps, Is.Zero);
    }

    [TestCase("Money", true)]
    [TestCase("Rare", true)]
    [TestCase("Least", true)]
    [TestCase("Most", true)]
    [TestCase("Valued", true)]
    [TestCase("Fact Count", true)]
    [TestCase("Float least", true)]
    [TestCase("Float", false)]
    [TestCase("Mean", false)]
    [TestCase("Kinds", false)]
    [TestCase("Huge", false)]
    public void A_measure_rolls_up_only_if_that_is_exact(string measure, bool expected) => Assert.That(
        RollsUp(Small.Cube, measure, "[Shop].[Shop].Members", "[Shop].[Region].Members"), Is.EqualTo(expected));

    [TestCase("Money", "[Time].[Month].Members", "[Time].[Year].Members", true)]
    [TestCase("Money", "[Time].[Month].Members", "[Time].DefaultMember", false)]
    [TestCase("Closed", "[Time].[Month].Members", "[Time].DefaultMember", true)]
    [TestCase("Money", "[Shop].[Shop].Members", "[Shop].DefaultMember", true)]
    [TestCase("Money", "[Time].[Year].Members", "[Time].[Month].Members", false)]
    public void A_total_rolls_up_only_from_cells_that_have_all_its_facts(
        string measure, string first, string second, bool expected) =>
        Assert.That(RollsUp(Small.Cube, measure, first, second), Is.EqualTo(expected));

    [TestCase("{[Shop].[0].[1], [Shop].[2]}", true)]
    [TestCase("{([Shop].[0], [Item].[1]), ([Shop].[1].[5], [Item].[2])}", true)]
    [TestCase("{[Item].[1].FirstChild, [Item].[2]}", false)]
    public void A_filter_applies_to_cells_that_it_does_not_cut_through(string slicer, bool expected) => Assert.That(
        RollsUp(Small.Cube, "Money", ShopsByGroups, "[Twin].DefaultMember", $"WHERE {slicer}"),
        Is.EqualTo(expected));

    [Test]
    public void A_cuboid_of_about_as_many_cells_as_facts_is_not_rolled_up() => Assert.That(
        RollsUp(Small.Cube, "Money", "[Shop].[Shop].Members * [Item].[Item].Members", "[Shop].[Region].Members"),
        Is.False);

    [Test]
    public void A_sparse_cuboid_rolls_up_to_another()
    {
        CuboidKey finer = Small.KeyOf("Money", "Twin", "Shop", "Item");
        CuboidKey key = Small.KeyOf("Money", "Item", "Region", "Twin");

        Cuboid rolledUp = RollUp.Build(finer, finer.Source.Build(finer, Unlimited), key, Unlimited);

        Assert.That(Describe(rolledUp), Is.EqualTo(Describe(key.Source.Build(key, Unlimited))).And.StartWith("sparse"));
    }

    [TestCase("[D].[Al].[Bo].DataMember", "[D].[Al]", true)]
    [TestCase("[D].[Al].[Bo].[Cy]", "[D].[Al]", false)]
    [TestCase("[D].[Al].[Bo]", "[D].DefaultMember", false)]
    [TestCase("[D].[Al]", "[D].DefaultMember", true)]
    public void A_generation_lacks_the_facts_of_those_above_it(string first, string second, bool expected)
    {
        Write("shop.csv", "shop_id,boss,name\n1,,Al\n2,1,Bo\n3,2,Cy");
        IEnumerable<string> sales = Enumerable.Range(0, 300).Select(row => $"{1 + (row % 3)},{row}");
        Write("sales.csv", "shop_id,amount\n" + string.Join('\n', sales));
        const string Level =
            """<Level name="L" column="shop_id" nameColumn="name" parentColumn="boss" uniqueMembers="true"/>""";
        Cube cube = Load(WriteSchema(Cube(Sales + OnShop(Level) + Amount))).Cubes[0];

        Assert.That(RollsUp(cube, "Amount", first, second), Is.EqualTo(expected));
    }

    // Also asserts that the second query's answer is the one that a new engine gives.
    private static bool RollsUp(Cube cube, string measure, string first, string second, string slicer = "")
    {
        var engine = new MdxEngine([cube]);
        string mdx = $"SELECT [Measures].[{measure}] ON 0, {second} ON 1 FROM [C] {slicer}";
        engine.Execute($"SELECT [Measures].[{measure}] ON 0, {first} ON 1 FROM [C]");

        Assert.That(
            Tiers.Outcome(engine, mdx), Is.EqualTo(Tiers.Outcome(new MdxEngine([cube]), mdx)).And.Length.AtLeast(3));
        return engine.Snapshot.Cuboids.RollUps > 0;
    }
}
