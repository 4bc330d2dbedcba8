using System.Globalization;
using MdxCompiler.Storage;

namespace MdxCompiler.Tests.Storage;

/// <summary>
/// Seeded facts with all that makes aggregates hard: gaps in values and dates, negative money, floats, sums too large
/// for a double, and measures on a date of their own.
/// </summary>
internal sealed class AwkwardFacts
{
    public static readonly string[] Measures =
    [
        "Money", "Rare", "Least", "Most", "Mean", "Valued", "Float", "Float least", "Float mean", "Huge", "Kinds",
        "Items", "Closed", "Closed most", "Fact Count",
    ];

    public AwkwardFacts(int rows, int items)
    {
        var random = new Random(rows);
        int[] itemOfRow = Draw(() => random.Next(items));
        int[] shopOfRow = Draw(() => random.Next(12));
        int?[] centsOfRow = Draw(() => random.Next(5) == 0 ? (int?)null : random.Next(-90_000, 90_000));
        Dictionary<string, Array> columns = new()
        {
            ["Item"] = itemOfRow,
            ["Group"] = Array.ConvertAll(itemOfRow, item => item % 7),
            ["Shop"] = shopOfRow,
            ["Region"] = Array.ConvertAll(shopOfRow, shop => shop / 4),
            ["Twin"] = Array.ConvertAll(itemOfRow, item => (item + random.Next(2)) % items),
            ["Day"] = Draw(() => Day(oneMissingIn: 50)),
            ["Closed on"] = Draw(() => Day(oneMissingIn: 3)),
            ["Money"] = Array.ConvertAll(centsOfRow, cents => cents / 100.0),
            ["Rare"] = Draw(() => random.Next(40) == 0 ? random.Next(3) : (int?)null),
            ["Float"] = Draw(() => random.Next(9) == 0 ? (double?)null : (random.NextDouble() - 0.5) * 1e3),
            ["Huge"] = Draw(() => random.NextInt64((1L << 60) / rows)),
        };
        Cube = new CubeBuilder("C")
            .AddTimeDimension("Time", "Day")
            .AddDimension("Item", [new("Group"), new("Item")])
            .AddDimension("Shop", [new("Region"), new("Shop")])
            .AddDimension("Twin")
            .AddMeasure(new("Money"))
            .AddMeasure(new("Rare"))
            .AddMeasure(new("Least") { Column = "Money", Aggregator = Aggregator.Min })
            .AddMeasure(new("Most") { Column = "Money", Aggregator = Aggregator.Max })
            .AddMeasure(new("Mean") { Column = "Money", Aggregator = Aggregator.Avg })
            .AddMeasure(new("Valued") { Column = "Rare", Aggregator = Aggregator.Count })
            .AddMeasure(new("Float"))
            .AddMeasure(new("Float least") { Column = "Float", Aggregator = Aggregator.Min })
            .AddMeasure(new("Float mean") { Column = "Float", Aggregator = Aggregator.Avg })
            .AddMeasure(new("Huge"))
            .AddMeasure(new("Kinds") { Column = "Shop", Aggregator = Aggregator.DistinctCount })
            .AddMeasure(new("Items") { Column = "Item", Aggregator = Aggregator.DistinctCount })
            .AddMeasure(new("Closed") { Column = "Money", DateColumn = "Closed on" })
            .AddMeasure(new("Closed most") { Column = "Money", DateColumn = "Closed on", Aggregator = Aggregator.Max })
            .BuildFromArrays(columns);

        T[] Draw<T>(Func<T> next) => [.. Enumerable.Range(0, rows).Select(_ => next())];

        DateTime? Day(int oneMissingIn) =>
            random.Next(oneMissingIn) == 0 ? null : new DateTime(2020, 1, 1).AddDays(random.Next(500));
    }

    public static AwkwardFacts Small { get; } = new(rows: 20_001, items: 1_500);

    public static QueryBudget Unlimited => new(new MdxLimits(), CancellationToken.None);

    public Cube Cube { get; }

    /// <summary>The occupied cells of a cuboid with the very bits of their values, and its form.</summary>
    public static string Describe(Cuboid cuboid) => $"{(cuboid.Cells is null ? "dense" : "sparse")} " + string.Join(
        ' ',
        Enumerable.Range(0, cuboid.Values.Length)
            .Where(entry => cuboid.Cells is not null || !double.IsNaN(cuboid.Values[entry]))
            .Select(entry => string.Create(
                CultureInfo.InvariantCulture,
                $"{cuboid.CellAt(entry)}={BitConverter.DoubleToInt64Bits(cuboid.Values[entry]):X}")));

    public CuboidKey KeyOf(string measure, params IEnumerable<string> levels) => new()
    {
        Source = Cube.Facts.SourceOf(Cube.Schema.Measures.MembersNamed(measure).First()),
        Grains =
        [
            .. levels
                .Select(name => Cube.Schema.Hierarchies.SelectMany(one => one.Levels).First(one => one.Name == name))
                .Select(level => new Grain(level.Hierarchy, level.FirstTier)),
        ],
    };
}
