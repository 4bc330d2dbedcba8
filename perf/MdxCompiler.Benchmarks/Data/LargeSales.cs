namespace MdxCompiler.Benchmarks.Data;

/// <summary>
/// 20 million facts, made once for all the benchmarks on them, since that takes far longer than timing one. Each of
/// 50,000 customers buys 20 of the 2,000 products: a million groups in a space of a hundred million.
/// </summary>
internal static class LargeSales
{
    public const int Facts = 20_000_000;

    public static SalesData Data => field ??= Draw();

    public static Cube Cube => field ??= Data.BuildCube();

    private static SalesData Draw()
    {
        var data = new SalesData(Facts, 2_000, 50_000);
        for (int row = 0; row < Facts; row++)
        {
            data.Product[row] = ((data.Product[row] % 20 * 100) + data.Customer[row]) % data.Products;
        }

        return data;
    }
}
