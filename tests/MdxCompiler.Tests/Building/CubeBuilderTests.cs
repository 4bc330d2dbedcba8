using System.Data;
using CsCheck;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Building;

internal sealed class CubeBuilderTests
{
    private const string Measures = "{[Measures].[Sum] : [Measures].[Avg]}";

    private static readonly Aggregator[] Aggregators = [Aggregator.Sum, Aggregator.Count, Aggregator.DistinctCount, Aggregator.Min, Aggregator.Max, Aggregator.Avg];

    private static IEnumerable<Array> SameNumbers =>
    [
        new decimal?[] { 0.1m, 0.20m, null, 0.2m, -4 },
        new decimal?[] { 0.1000000000000000000000000m, 0.2m, null, 0.2m, -4 },
        new double?[] { 0.1, 0.2, null, 0.2, -4 },
        new float?[] { 0.1f, 0.2f, null, 0.2f, -4 },
        new[] { "0.1", "0.2", "", "0.2", "-4" },
    ];

    [TestCaseSource(nameof(SameNumbers))]
    public void AggregatesExactlyWhateverTheType(Array numbers)
    {
        var columns = new Dictionary<string, Array> { ["A"] = new int[5], ["B"] = new long[5], ["V"] = numbers };
        object[] expected = [-3.5, 4.0, 3.0, -4.0, 0.2, -0.875];
        using DataTableReader reader = TableOf(columns).CreateDataReader();
        foreach (Cube cube in new[] { Describe().BuildFromArrays(columns), Describe().Build(reader) })
        {
            Assert.That(new MdxEngine([cube]).Execute($"SELECT {Measures} ON 0 FROM [C]").Values(), Is.EqualTo(expected));
        }
    }

    [TestCase(new[] { 1e300, 1e300 }, 2e300)]
    [TestCase(new[] { 0.5, 1.0 / 3 }, 0.5 + (1.0 / 3))]
    [TestCase(new[] { 9e14, 0.00001 }, 9e14 + 0.00001)]
    public void TurnsToFloatsWhereNoScaleFits(double[] numbers, double sum)
    {
        Cube cube = new CubeBuilder("C").AddMeasure(new MeasureSpec("V")).BuildFromArrays(new Dictionary<string, Array> { ["V"] = numbers });
        Assert.That(new MdxEngine([cube]).Execute("SELECT FROM [C]").Values().Single(), Is.EqualTo(sum));
    }

    [TestCase("W", "1", "MDX5002: The data has no column 'V'.")]
    [TestCase("V", "x", "MDX5003: Column 'V' holds 'x' in row 2, which is not a number.")]
    public void RefusesBadData(string column, string value, string message)
    {
        CubeBuilder builder = new CubeBuilder("C").AddMeasure(new MeasureSpec("V"));
        Assert.That(() => builder.BuildFromArrays(new Dictionary<string, Array> { [column] = new[] { "1", value } }), Throws.TypeOf<MdxException>().With.Message.StartsWith(message));
    }

    [Test]
    public void RefusesArraysOfUnequalLength() => Assert.That(
        () => Describe().BuildFromArrays(new Dictionary<string, Array> { ["A"] = new int[2], ["B"] = new int[2], ["V"] = new int[3] }),
        Throws.TypeOf<MdxException>().With.Message.Contains("Column 'V' has 3 values"));

    [Test]
    public void DoesNotBoxTheValuesOfArrays()
    {
        const int Rows = 200_000;
        var columns = new Dictionary<string, Array> { ["V"] = Enumerable.Range(0, Rows).Select(row => (decimal?)(row % 100 / 4m)).ToArray() };
        CubeBuilder builder = new CubeBuilder("C").AddMeasure(new MeasureSpec("V"));
        long before = GC.GetAllocatedBytesForCurrentThread();
        builder.BuildFromArrays(columns);
        Assert.That((GC.GetAllocatedBytesForCurrentThread() - before) / Rows, Is.LessThan(16));
    }

    // Few keys give a dense cuboid; thousands by thousands give a sparse one, and many rows one of many ranges, on several threads.
    [TestCase(4, 0, 60, 10)]
    [TestCase(100_000, 3000, 4000, 2)]
    [TestCase(1_500, 280_000, 280_000, 1)]
    public void AggregatesAsLinqDoes(int keys, int minRows, int maxRows, int iterations)
    {
        Gen<decimal?> amount = Gen.Select(Gen.Int[-5000, 5000], Gen.Int[0, 4], (digits, kind) => kind == 0 ? null : (decimal?)digits / (kind == 1 ? 1000 : kind == 2 ? 1 : 100));
        Gen<(int A, int B, decimal? V)[]> tables = Gen.Select(Gen.Int[0, keys], Gen.Int[0, keys], amount).Array[minRows, maxRows];
        var random = new PCG(1, 20);
        for (int iteration = 0; iteration < iterations; iteration++)
        {
            (int A, int B, decimal? V)[] some = tables.Generate(random, null, out _);
            AssertLikeLinq([.. some, .. some.Take(20).Select(row => row with { V = 7 })]);
        }
    }

    private static void AssertLikeLinq((int A, int B, decimal? V)[] rows)
    {
        var engine = new MdxEngine([Describe().BuildFromArrays(new Dictionary<string, Array>
        {
            ["A"] = rows.Select(row => row.A).ToArray(),
            ["B"] = rows.Select(row => row.B).ToArray(),
            ["V"] = rows.Select(row => row.V).ToArray(),
        })]);
        var groups = rows.GroupBy(row => (row.A, row.B), row => row.V).Take(50).ToArray();
        string tuples = string.Join(", ", groups.Select(group => $"([A].[{group.Key.A}], [B].[{group.Key.B}])"));
        IEnumerable<double?> expected = groups.SelectMany(group => Expected([.. group.OfType<decimal>()]));
        Assert.That(engine.Execute($"SELECT {Measures} ON 0, {{{tuples}}} ON 1 FROM [C]").Values(), Is.EqualTo(expected.ToArray()).Within(1e-9));
        if (rows.Length > 0)
        {
            Assert.That(
                engine.Evaluate("Sum(NonEmptyCrossJoin([A].[A].Members, [B].[B].Members), [Measures].[DistinctCount])", cube: "C").Value.Number,
                Is.EqualTo(rows.Where(row => row.V is not null).Distinct().Count()));
            Assert.That(engine.Execute("SELECT [Measures].[Sum] ON 0 FROM [C]").Values().Single(), Is.EqualTo((double?)rows.Sum(row => row.V)));
        }

        // As in SQL, facts that all lack a value have counts of 0 and no other aggregate.
        static double?[] Expected(decimal[] values) => values.Length == 0
            ? [null, 0, 0, null, null, null]
            : [(double)values.Sum(), values.Length, values.Distinct().Count(), (double)values.Min(), (double)values.Max(), (double)values.Average()];
    }

    private static CubeBuilder Describe() => Aggregators.Aggregate(
        new CubeBuilder("C").AddDimension("A").AddDimension("B"),
        (builder, aggregator) => builder.AddMeasure(new MeasureSpec(aggregator.ToString()) { Column = "V", Aggregator = aggregator }));

    private static DataTable TableOf(Dictionary<string, Array> columns)
    {
        var table = new DataTable();
        foreach ((string name, Array values) in columns)
        {
            Type type = values.GetType().GetElementType();
            table.Columns.Add(name, Nullable.GetUnderlyingType(type) ?? type);
        }

        for (int row = 0; row < columns["V"].Length; row++)
        {
            table.Rows.Add([.. columns.Values.Select(values => values.GetValue(row) ?? DBNull.Value)]);
        }

        return table;
    }
}
