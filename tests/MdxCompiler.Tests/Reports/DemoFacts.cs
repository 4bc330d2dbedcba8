using System.Globalization;
using MdxCompiler.Reports;
using MdxCompiler.Tests.Support;
using Microsoft.VisualBasic.FileIO;

namespace MdxCompiler.Tests.Reports;

internal sealed record Sale(DateTime Date, string Country, string State, string Customer, string Family, string Channel, double Units, double Sales, double Cost)
{
    public bool IsWestCoast => State is "CA" or "OR" or "WA";
}

internal sealed record Issue(string Project, string Key, DateTime Created, DateTime? Resolved)
{
    public bool IsOpenBefore(DateTime end) => Created < end && !(Resolved < end);
}

/// <summary>The rows of the demo's files, read without the engine, and short ways to write and read reports on them.</summary>
internal static class DemoFacts
{
    public const string Units = "[Measures].[Unit Sales]";
    public const string Margin = "[Measures].[Margin %]";
    public const string Customers = "[Measures].[Customer Count]";
    public const string WestCoast = "[Customers].[West coast]";

    public static Sale[] Sales { get; } = [.. Read("sales.csv").Select(row =>
        new Sale(Date(row[0]), row[1], row[2], row[5], row[10], row[14], Number(row[15]), Number(row[16]), Number(row[17])))];

    public static Issue[] Issues { get; } = [.. Read("issues.csv").Select(row => new Issue(row[0], row[1], Date(row[3]), row[4].Length == 0 ? null : Date(row[4])))];

    public static ReportRunner Runner { get; } = new(Demo.Engine);

    public static double UnitsOf(Func<Sale, bool> where) => Sales.Where(where).Sum(sale => sale.Units);

    public static double CustomersOf(Func<Sale, bool> where) => Sales.Where(where).DistinctBy(sale => sale.Customer).Count();

    public static double MarginOf(Func<Sale, bool> where) => 1 - (Sales.Where(where).Sum(sale => sale.Cost) / Sales.Where(where).Sum(sale => sale.Sales));

    public static ReportDefinition Report(string[] measures, params string[] rows) => new() { Cube = "Sales", Columns = [new(measures)], Rows = rows.Length == 0 ? [] : [new(rows)] };

    public static CellSet Run(this ReportDefinition report) => Runner.Run(report).Cells;

    public static string[] Headings(this CellSet cells, int axis = 1) => [.. cells.Axes[axis].Select(tuple => string.Join('/', tuple.Select(member => member.Name)))];

    public static double?[] Column(this CellSet cells, int column) => [.. Enumerable.Range(0, cells.Axes[1].Count).Select(row => NumberIn(cells[column, row]))];

    public static double?[] LastRow(this CellSet cells) => [.. Enumerable.Range(0, cells.Axes[0].Count).Select(column => NumberIn(cells[column, cells.Axes[1].Count - 1]))];

    public static string Refusal(Action action) => Assert.Catch<MdxException>(() => action()).Message;

    private static double? NumberIn(Cell cell) => cell.Value.IsEmpty ? null : cell.Value.Number ?? throw new InvalidOperationException(cell.Value.ToString());

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static DateTime Date(string text) => DateTime.Parse(text, CultureInfo.InvariantCulture);

    private static IEnumerable<string[]> Read(string file)
    {
        using var parser = new TextFieldParser(Repository.PathOf($"samples/demo/{file}")) { Delimiters = [","] };
        parser.ReadFields();
        while (parser.ReadFields() is { } row)
        {
            yield return row;
        }
    }
}
