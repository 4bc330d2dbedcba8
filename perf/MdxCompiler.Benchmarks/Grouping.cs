using BenchmarkDotNet.Attributes;
using DuckDB.NET.Data;
using MdxCompiler.Benchmarks.Data;
using MdxCompiler.Storage;

namespace MdxCompiler.Benchmarks;

/// <summary>
/// An uncached grouping of 20 million facts, beside DuckDB in process on the same threads, over a table of narrow
/// integers.
/// </summary>
public class Grouping
{
    // Loaded once for all the cases, since that takes far longer than timing them.
    private static readonly Lazy<DuckDBConnection> Database = new(Load);

    private static readonly Dictionary<string, (string Measure, string[] Levels, string Sql)> Cases = new()
    {
        ["Small: 36 groups"] = ("Sales", ["Month"], "SELECT month, sum(sales) / 100 AS v FROM facts GROUP BY month"),
        ["Small: 4, wide key"] =
            ("Sales", ["Family"], "SELECT family, sum(sales) / 100 AS v FROM facts GROUP BY family"),
        ["Medium: 7,200"] = (
            "Sales", ["Month", "Brand"], "SELECT month, brand, sum(sales) / 100 AS v FROM facts GROUP BY month, brand"),
        ["Sparse: 1M"] = (
            "Sales",
            ["Product", "Customer"],
            "SELECT product, customer, sum(sales) / 100 AS v FROM facts GROUP BY product, customer"),
        ["Distinct: 144"] = (
            "Buyers",
            ["Month", "Family"],
            "SELECT month, family, count(DISTINCT customer) AS v FROM facts GROUP BY month, family"),
    };

    public static IEnumerable<string> Names => Cases.Keys;

    [ParamsSource(nameof(Names))]
    public string Groups { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        double[] values = [.. ((Cuboid)Scan()).Values.Where(value => !double.IsNaN(value))];
        Answers.RequireSame(DuckDb(), [values.Length, values.Sum(), values.Max()]);
    }

    /// <summary>Only a digest of the groups leaves DuckDB, so that it is not charged for handing them over.</summary>
    [Benchmark(Baseline = true)]
    public double[] DuckDb()
    {
        using DuckDBCommand command = Database.Value.CreateCommand();
        command.CommandText = $"SELECT count(*)::DOUBLE, sum(v)::DOUBLE, max(v)::DOUBLE FROM ({Cases[Groups].Sql})";
        using DuckDBDataReader reader = command.ExecuteReader();
        reader.Read();
        return [reader.GetDouble(0), reader.GetDouble(1), reader.GetDouble(2)];
    }

    [Benchmark]
    public object Scan() => Cuboids.Scan(LargeSales.Cube, Cases[Groups].Measure, Cases[Groups].Levels);

    private static DuckDBConnection Load()
    {
        SalesData data = LargeSales.Data;
        var database = new DuckDBConnection("Data Source=:memory:");
        database.Open();
        using DuckDBCommand create = database.CreateCommand();
        create.CommandText = $"SET threads = {Environment.ProcessorCount}; "
            + "CREATE TABLE facts (month UTINYINT, family UTINYINT, brand UTINYINT, product USMALLINT, "
            + "customer USMALLINT, sales SMALLINT)";
        create.ExecuteNonQuery();
        using (DuckDBAppender rows = database.CreateAppender("facts"))
        {
            for (int row = 0; row < LargeSales.Facts; row++)
            {
                int product = data.Product[row];
                rows.CreateRow().AppendValue((byte)data.Month[row]).AppendValue((byte)data.FamilyOf(product))
                    .AppendValue((byte)(product / SalesData.ProductsPerBrand))
                    .AppendValue((ushort)product)
                    .AppendValue((ushort)data.Customer[row])
                    .AppendValue((short)data.SalesCents[row])
                    .EndRow();
            }
        }

        return database;
    }
}
