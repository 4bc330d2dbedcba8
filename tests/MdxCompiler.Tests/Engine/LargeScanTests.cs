using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Engine;

/// <summary>Enough facts for the fused scan on several threads, and a number of them that leaves a tail.</summary>
public class LargeScanTests
{
    private const int Rows = (1 << 20) + 7;

    private int[] few;
    private int[] many;
    private int[] amounts;
    private MdxEngine engine;

    [OneTimeSetUp]
    public void Load()
    {
        var random = new Random(4);
        (few, many, amounts) = (Draw(0, 9), Draw(0, 700), Draw(-40_000, 40_000));
        engine = new MdxEngine([new CubeBuilder("C").AddDimension("Few").AddDimension("Many")
            .AddMeasure(new("Sum") { Column = "V" })
            .AddMeasure(new("Min") { Column = "V", Aggregator = Aggregator.Min })
            .AddMeasure(new("Count") { Column = "V", Aggregator = Aggregator.Count })
            .BuildFromArrays(new Dictionary<string, Array> { ["Few"] = few, ["Many"] = many, ["V"] = amounts })]);

        int[] Draw(int from, int to) => [.. Enumerable.Range(0, Rows).Select(_ => random.Next(from, to))];
    }

    [Test]
    public void Few_groups_match_linq() => AssertGroups("[Few].[Few].Members", "", row => few[row]);

    [Test]
    public void Many_groups_match_linq() => AssertGroups("[Many].[Many].Members", "", row => many[row]);

    [Test]
    public void Groups_of_two_keys_match_linq() => AssertGroups("[Few].[Few].Members * [Many].[Many].Members", "", row => (few[row] * 700) + many[row]);

    [Test]
    public void Filtered_groups_match_linq() => AssertGroups("[Few].[Few].Members", "WHERE [Many].[5] : [Many].[90]", row => many[row] is >= 5 and <= 90 ? few[row] : null);

    [Test]
    public void A_total_of_some_of_the_few_matches_linq() => AssertGroups("[Many].DefaultMember", "WHERE [Few].[2] : [Few].[4]", row => few[row] is >= 2 and <= 4 ? 0 : null);

    private void AssertGroups(string rows, string slicer, Func<int, int?> groupOf)
    {
        IEnumerable<double> expected = Enumerable.Range(0, Rows).GroupBy(groupOf, row => (long)amounts[row]).Where(group => group.Key is not null)
            .OrderBy(group => group.Key).SelectMany(group => new double[] { group.Sum(), group.Min(), group.Count() });

        Assert.That(engine.Execute($"SELECT [Measures].[Sum] : [Measures].[Count] ON 0, {rows} ON 1 FROM [C] {slicer}").Values(), Is.EqualTo(expected.ToArray()));
    }
}
