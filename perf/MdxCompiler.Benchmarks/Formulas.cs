using BenchmarkDotNet.Attributes;
using MdxCompiler.Benchmarks.Data;

namespace MdxCompiler.Benchmarks;

/// <summary>
/// Five typical formulas through <see cref="CompiledFormula"/>, beside loops written by hand over arrays of the same
/// layout.
/// </summary>
public class Formulas
{
    private const int Products = 2_000;
    private const int Brands = Products / SalesData.ProductsPerBrand;
    private const int Customers = 10_000;

    private static readonly Dictionary<string, string> Texts = new()
    {
        ["Margin"] = "IIf([Measures].[Sales] > 0, ([Measures].[Sales] - [Measures].[Cost]) / [Measures].[Sales], NULL)",
        ["Growth"] = "[Measures].[Sales] - ([Measures].[Sales], [Time].CurrentMember.PrevMember)",
        ["ShareOfParent"] = "[Measures].[Sales] / ([Measures].[Sales], [Product].CurrentMember.Parent)",
        ["YearToDate"] = "Sum(YTD(), [Measures].[Sales])",
        ["LeafFilter"] =
            "Count(Filter(Descendants([Customer].CurrentMember, [Customer].[Customer]), [Measures].[Sales] > 30))",
    };

    private CompiledFormula compiled;
    private MemberId[] coordinates;
    private (int Month, int Item)[] plainCoordinates;
    private int[] brandOfProduct;
    private double[] sales;
    private double[] cost;
    private double[] brandSales;
    private double[] customerSales;
    private double[] results;

    public static IEnumerable<string> Names => Texts.Keys;

    [ParamsSource(nameof(Names))]
    public string Formula { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var data = new SalesData(500_000, Products, Customers);
        brandOfProduct = [.. Enumerable.Range(0, Products).Select(product => product / SalesData.ProductsPerBrand)];
        sales = SalesData.Totals(data.SalesCents, SalesData.Months * Products, row =>
            (data.Month[row] * Products) + data.Product[row]);
        cost = SalesData.Totals(data.CostCents, SalesData.Months * Products, row =>
            (data.Month[row] * Products) + data.Product[row]);
        brandSales = SalesData.Totals(data.SalesCents, SalesData.Months * Brands, row =>
            (data.Month[row] * Brands) + brandOfProduct[data.Product[row]]);
        customerSales = SalesData.Totals(
            data.SalesCents,
            SalesData.Months * SalesData.Families * Customers,
            row =>
                (((data.Month[row] * SalesData.Families) + data.FamilyOf(data.Product[row])) * Customers)
                + data.Customer[row]);

        compiled = new MdxEngine([data.BuildCube()]).Compile("Sales", Texts[Formula], "[Time]", "[Product]");
        MemberId[] months = compiled.FindMembers("[Time].[Month]");
        MemberId[] items = compiled.FindMembers(Formula == "LeafFilter" ? "[Product].[Family]" : "[Product].[Product]");
        plainCoordinates = [.. Enumerable.Range(0, months.Length)
            .SelectMany(month => Enumerable.Range(0, items.Length).Select(item => (month, item)))];
        coordinates = [.. plainCoordinates.SelectMany(cell => new[] { months[cell.Month], items[cell.Item] })];
        results = new double[plainCoordinates.Length];
        Answers.RequireSame([.. ByHand()], Compiled());
    }

    [Benchmark(Baseline = true)]
    public double[] ByHand() => Formula switch
    {
        "Margin" => Margin(),
        "Growth" => Growth(),
        "ShareOfParent" => ShareOfParent(),
        "YearToDate" => YearToDate(),
        _ => LeafFilter(),
    };

    [Benchmark]
    public double[] Compiled()
    {
        compiled.Evaluate(coordinates, results);
        return results;
    }

    private double[] Margin()
    {
        for (int cell = 0; cell < results.Length; cell++)
        {
            int at = (plainCoordinates[cell].Month * Products) + plainCoordinates[cell].Item;
            results[cell] = sales[at] > 0 ? (sales[at] - cost[at]) / sales[at] : double.NaN;
        }

        return results;
    }

    private double[] Growth()
    {
        for (int cell = 0; cell < results.Length; cell++)
        {
            (int month, int product) = plainCoordinates[cell];
            double now = sales[(month * Products) + product];
            double before = month == 0 ? double.NaN : sales[((month - 1) * Products) + product];
            results[cell] = double.IsNaN(before) ? now : double.IsNaN(now) ? -before : now - before;
        }

        return results;
    }

    private double[] ShareOfParent()
    {
        for (int cell = 0; cell < results.Length; cell++)
        {
            (int month, int product) = plainCoordinates[cell];
            results[cell] =
                sales[(month * Products) + product] / brandSales[(month * Brands) + brandOfProduct[product]];
        }

        return results;
    }

    private double[] YearToDate()
    {
        for (int cell = 0; cell < results.Length; cell++)
        {
            (int month, int product) = plainCoordinates[cell];
            double total = 0;
            bool hasValue = false;
            for (int earlier = month - (month % 12); earlier <= month; earlier++)
            {
                double value = sales[(earlier * Products) + product];
                if (!double.IsNaN(value))
                {
                    total += value;
                    hasValue = true;
                }
            }

            results[cell] = hasValue ? total : double.NaN;
        }

        return results;
    }

    private double[] LeafFilter()
    {
        for (int cell = 0; cell < results.Length; cell++)
        {
            int count = 0;
            (int month, int family) = plainCoordinates[cell];
            foreach (double value in customerSales.AsSpan(
                ((month * SalesData.Families) + family) * Customers, Customers))
            {
                count += value > 30 ? 1 : 0;
            }

            results[cell] = count;
        }

        return results;
    }
}
