using MdxCompiler.Rendering;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Rendering;

/// <summary>Small results whose values do not depend on the demo data.</summary>
internal static class Results
{
    /// <summary>Two years by two measures across, and two members of each of two hierarchies down. A cell is its year's number or a text.</summary>
    public const string CrossJoins = """
        WITH MEMBER [Measures].[N] AS IIf([Time].CurrentMember IS [Time].[2019], 1234.5, -2), FORMAT_STRING = '#,##0.00'
          MEMBER [Measures].[T] AS [Customers].CurrentMember.Name
        SELECT {[Time].[2019], [Time].[2020]} * {[Measures].[N], [Measures].[T]} ON 0,
          {[Products].[Food], [Products].[Drink]} * {[Customers].[USA], [Customers].[USA].[CA]} ON 1
        FROM [Sales]
        """;

    public static string Literal(string text) => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    public static CellSet OneCell(string formula, string format = "", string name = "It") => Demo.Engine.Execute(
        $"WITH MEMBER [Measures].{MdxName.Quote(name)} AS {formula}, FORMAT_STRING = {Literal(format)} SELECT [Measures].{MdxName.Quote(name)} ON 0 FROM [Sales]");

    public static string HtmlOf(string text, string format) => new HtmlCells(OneCell(Literal(text), format)).Render(0);

    public static string Written(Action<TextWriter> write)
    {
        using var output = new StringWriter { NewLine = "\n" };
        write(output);
        return output.ToString();
    }
}
