namespace MdxCompiler.Benchmarks.Data;

/// <summary>
/// Seeded random sales over three years, as plain arrays and as a cube. Members are numbered from 0, and each one has a
/// fact.
/// </summary>
internal sealed class SalesData
{
    public const int Months = 36;
    public const int ProductsPerBrand = 10;
    public const int Families = 4;

    public SalesData(int facts, int products, int customers)
    {
        Products = products;
        Customers = customers;
        var random = new Random(1);
        Product = Draw(products);
        Customer = Draw(customers);
        Month = Draw(Months);
        SalesCents = Array.ConvertAll(Draw(5_000), cents => cents + 100);
        CostCents = Array.ConvertAll(SalesCents, cents => random.Next(50, cents));

        int[] Draw(int count) => [.. Enumerable.Range(0, facts).Select(row => row < count ? row : random.Next(count))];
    }

    public int Products { get; }

    public int Customers { get; }

    public int[] Product { get; }

    public int[] Customer { get; }

    public int[] Month { get; }

    public int[] SalesCents { get; }

    public int[] CostCents { get; }

    public int FamilyOf(int product) => product * Families / Products;

    public Cube BuildCube() => new CubeBuilder("Sales")
        .AddTimeDimension("Time", "Date")
        .AddDimension("Product", [new("Family"), new("Brand"), new("Product")])
        .AddDimension("Customer")
        .AddMeasure(new("Sales"))
        .AddMeasure(new("Cost"))
        .AddMeasure(new("Largest") { Column = "Sales", Aggregator = Aggregator.Max })
        .AddMeasure(new("Buyers") { Column = "Customer", Aggregator = Aggregator.DistinctCount })
        .BuildFromArrays(new Dictionary<string, Array>
        {
            ["Date"] = Array.ConvertAll(Month, month => new DateTime(2020 + (month / 12), 1 + (month % 12), 15)),
            ["Family"] = Array.ConvertAll(Product, FamilyOf),
            ["Brand"] = Array.ConvertAll(Product, product => product / ProductsPerBrand),
            ["Product"] = Product,
            ["Customer"] = Customer,
            ["Sales"] = Array.ConvertAll(SalesCents, cents => cents / 100.0),
            ["Cost"] = Array.ConvertAll(CostCents, cents => cents / 100.0),
        });

    public static string QueryOf(string formula) =>
        $"WITH MEMBER [Measures].[It] AS {formula} SELECT [Measures].[It] ON 0 FROM [Sales]";

    /// <summary>The totals of some cents by cell, in currency units; NaN where a cell has no fact.</summary>
    public static double[] Totals(int[] cents, int cells, Func<int, int> cellOfRow)
    {
        long[] totals = new long[cells];
        for (int row = 0; row < cents.Length; row++)
        {
            totals[cellOfRow(row)] += cents[row];
        }

        return Array.ConvertAll(totals, total => total == 0 ? double.NaN : total / 100.0);
    }
}
