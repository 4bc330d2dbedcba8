using System.Collections;

namespace MdxCompiler.Shards;

/// <summary>A query, and how to work out its cells from the sales by plain loops.</summary>
internal sealed record Report(string Name, string Mdx, Func<IEnumerable<Sale>, IEnumerable<double?>> Expected)
{
    private const int Months = 48;

    public static Report[] All { get; } =
    [
        new("Two measures by month and category",
            "SELECT {[Measures].[Units], [Measures].[Amount]} ON 0, "
            + "[Time].[Month].Members * [Products].[Category].Members ON 1 FROM Sales",
            sales =>
                Totals(sales, Months * 25, sale => (MonthOf(sale) * 25) + sale.Category).SelectMany(total =>
                    new[] { total.Units, total.Amount })),
        new("Year to date by month and product",
            """
            WITH MEMBER [Measures].[YTD] AS Sum(YTD(), [Measures].[Units])
            SELECT [Time].[Month].Members ON 0, [Products].[Product].Members ON 1 FROM Sales WHERE [Measures].[YTD]
            """,
            sales => Totals(sales, Sale.Products * Months, sale =>
                (((sale.Category * 40) + (sale.Product / 25)) * Months) + MonthOf(sale))
                .Chunk(12)
                .SelectMany(year =>
                    year.Select((_, month) =>
                        year[..(month + 1)].Sum(total => total.Units) is > 0 and double units
                            ? units
                            : (double?)null))),
        new("Top 20 of 100,000 customers",
            "SELECT [Measures].[Amount] ON 0, TopCount([Customers].[Customer].Members, 20, "
            + "[Measures].[Amount]) ON 1 FROM Sales",
            sales =>
                Totals(sales, Sale.Customers, sale => sale.Customer).Select(total => total.Amount)
                    .OrderDescending()
                    .Take(20)),
        new("One country in one year, by category",
            "SELECT [Measures].[Amount] ON 0, [Products].[Category].Members ON 1 FROM Sales WHERE ([Time].[2019], "
            + "[Customers].[C7])",
            sales =>
                Totals(sales.Where(sale => sale.Country == 7 && sale.Day.Year == 2019), 25, sale =>
                    sale.Category).Select(total => total.Amount)),
        new("Distinct customers by category",
            "SELECT [Measures].[Buyers] ON 0, [Products].[Category].Members ON 1 FROM Sales",
            sales => Buyers(sales, 25, sale => sale.Category).Select(CountOf)),
        new("Distinct customers of a category over a moving quarter",
            """
            WITH MEMBER [Measures].[Recent] AS Aggregate(LastPeriods(3), [Measures].[Buyers])
            SELECT [Measures].[Recent] ON 0, [Time].[Month].Members ON 1 FROM Sales WHERE [Products].[Category].&[3]
            """,
            sales => Buyers(sales.Where(sale => sale.Category == 3), Months, MonthOf) is var months
                ? months.Select((_, month) =>
                    CountOf(
                        months[Math.Max(0, month - 2)..(month + 1)].Aggregate(
                            new BitArray(Sale.Customers), (all, one) => all.Or(one))))
                : []),
    ];

    private static int MonthOf(Sale sale) => ((sale.Day.Year - Sale.FirstDay.Year) * 12) + sale.Day.Month - 1;

    private static double? CountOf(BitArray seen) =>
        seen.Cast<bool>().Count(isSeen => isSeen) is > 0 and int count ? count : null;

    private static IEnumerable<(double? Units, double? Amount)> Totals(
        IEnumerable<Sale> sales, int cells, Func<Sale, int> cellOf)
    {
        var totals = new (long Units, long Cents)[cells];
        foreach (Sale sale in sales)
        {
            ref (long Units, long Cents) total = ref totals[cellOf(sale)];
            total = (total.Units + sale.Units, total.Cents + sale.Cents);
        }

        return totals.Select(total => total.Units == 0 ? default : ((double?)total.Units, (double?)total.Cents / 100));
    }

    private static BitArray[] Buyers(IEnumerable<Sale> sales, int cells, Func<Sale, int> cellOf)
    {
        BitArray[] seen = [.. Enumerable.Range(0, cells).Select(_ => new BitArray(Sale.Customers))];
        foreach (Sale sale in sales)
        {
            seen[cellOf(sale)][sale.Customer] = true;
        }

        return seen;
    }
}
