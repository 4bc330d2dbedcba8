using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Storage;

/// <summary>Enough facts for several threads and batches, in a space of cells too large to be dense.</summary>
[Parallelizable]
internal sealed class SparseScanTests
{
    private const int Rows = 1_100_003;
    private const int Keys = 2_500;

    [Test]
    public void Groups_match_linq()
    {
        var random = new Random(9);

        // Half of the facts fall in one range of cells, and the last group first comes in the last batch.
        int[] outer =
            [.. Enumerable.Range(0, Rows).Select(row => random.Next(2) * random.Next(1 + (row / (Rows / Keys))))];
        int[] inner = Array.ConvertAll(outer, key => ((key * 7) + random.Next(4)) % Keys);
        int?[] amounts = Array.ConvertAll(outer, _ => random.Next(3) == 0 ? (int?)null : random.Next(-99, 99));
        Cube cube = new CubeBuilder("C").AddDimension("Outer").AddDimension("Inner")
            .AddMeasure(new("Sum") { Column = "V" })
            .AddMeasure(new("Max") { Column = "V", Aggregator = Aggregator.Max })
            .AddMeasure(new("Distinct") { Column = "V", Aggregator = Aggregator.DistinctCount })
            .BuildFromArrays(new Dictionary<string, Array> { ["Outer"] = outer, ["Inner"] = inner, ["V"] = amounts });
        IEnumerable<double?> expected = Enumerable.Range(0, Rows)
            .GroupBy(row => (outer[row] * Keys) + inner[row], row => amounts[row])
            .OrderBy(group => group.Key)
            .SelectMany(group => new double?[]
            {
                group.Max() is null ? null : group.Sum(),
                group.Max(),
                group.OfType<int>().Distinct().Count(),
                group.Count(),
            });

        CellSet cells = new MdxEngine([cube]).Execute(
            "SELECT [Measures].Members ON 0, "
            + "NON EMPTY [Outer].[Outer].Members * [Inner].[Inner].Members ON 1 FROM [C]");

        Assert.That(cells.Values(), Is.EqualTo(expected.ToArray()));
    }
}
