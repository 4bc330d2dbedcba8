using System.Text.Json;

namespace MdxCompiler.LoadRun;

/// <summary>
/// Generated facts, and what the queries on them must answer. Generation g adds g to every amount, and the measure
/// Scaled is the amount times a factor that edits change; so an answer that mixes two snapshots fits no one generation
/// and factor.
/// </summary>
internal sealed class Orders
{
    public const int Count = 200_000;
    public const int Regions = 20;
    private const int Products = 50;

    private readonly int[] regions = new int[Count];
    private readonly int[] products = new int[Count];
    private readonly int[] amounts = new int[Count];
    private readonly (long Amount, long Orders)[,] sums = new (long, long)[Regions, Products];

    public Orders()
    {
        var random = new Random(7);
        for (int row = 0; row < Count; row++)
        {
            regions[row] = random.Next(Regions);
            products[row] = random.Next(Products);
            amounts[row] = random.Next(1, 1_000);
            ref (long Amount, long Orders) sum = ref sums[regions[row], products[row]];
            sum = (sum.Amount + amounts[row], sum.Orders + 1);
        }
    }

    public static string Formula(int factor) => $"[Measures].[Amount] * {factor}";

    /// <summary>
    /// The products of one region, each with its amount, the scaled amount, the running sum of that, and the
    /// generation.
    /// </summary>
    public static string Query(int region) => $$"""
        WITH MEMBER [Measures].[Running] AS Sum([Product].[Product].Members.Item(0) : [Product].CurrentMember, [Measures].[Scaled])
        SELECT {[Measures].[Amount], [Measures].[Scaled], [Measures].[Running], [Measures].[Generation]} ON 0, NON EMPTY [Product].[Product].Members ON 1
        FROM [Orders] WHERE [Region].[{{region}}]
        """;

    public Cube Build(int generation) => new CubeBuilder("Orders")
        .AddDimension("Region")
        .AddDimension("Product")
        .AddMeasure(new MeasureSpec("Amount"))
        .AddMeasure(new MeasureSpec("Generation") { Aggregator = Aggregator.Max })
        .BuildFromArrays(new Dictionary<string, Array>
        {
            ["Region"] = regions,
            ["Product"] = products,
            ["Amount"] = Array.ConvertAll(amounts, amount => amount + generation),
            ["Generation"] = Enumerable.Repeat(generation, Count).ToArray(),
        });

    /// <summary>
    /// The generation and the factor that every cell of an answer agrees with, or null if there are none.
    /// </summary>
    public (int Generation, int Factor)? Match(int region, JsonElement answer)
    {
        double[] values =
            [.. answer.GetProperty("values")
                .EnumerateArray()
                .Select(value => value.ValueKind == JsonValueKind.Number ? value.GetDouble() : double.NaN)];
        if (values is not [var amount, var scaled, _, var stamp, ..])
        {
            return null;
        }

        int generation = (int)stamp;
        int factor = (int)(scaled / amount);
        return values.SequenceEqual(Expected(region, generation, factor)) ? (generation, factor) : null;
    }

    private IEnumerable<double> Expected(int region, int generation, int factor)
    {
        double running = 0;
        for (int product = 0; product < Products; product++)
        {
            double amount = sums[region, product].Amount + (generation * sums[region, product].Orders);
            yield return amount;
            yield return amount * factor;
            yield return running += amount * factor;
            yield return generation;
        }
    }
}
