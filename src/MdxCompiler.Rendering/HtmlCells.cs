using System.Collections.Concurrent;
using System.Net;

namespace MdxCompiler.Rendering;

/// <summary>Turns single cells of one result into HTML that is safe to put into a page. Thread-safe.</summary>
/// <param name="cells">The result. A sparkline bar is scaled against the other bars in its column.</param>
public sealed class HtmlCells(CellSet cells)
{
    private readonly CellSet cells = cells ?? throw new ArgumentNullException(nameof(cells));
    private readonly ConcurrentDictionary<int, ValueRange> barRanges = new();

    private int ColumnCount => cells.Axes.Count == 0 ? 1 : cells.Axes[0].Count;

    /// <summary>
    /// The content of a cell: filtered Markdown or HTML, a sparkline as SVG, <c>#ERROR</c> with the message as its
    /// tooltip, or else the formatted value, escaped.
    /// </summary>
    /// <param name="ordinal">The cell's number, where axis 0 runs fastest.</param>
    public string Render(int ordinal)
    {
        Cell cell = cells.GetCell(ordinal);
        if (cell.Value.Error is { } error)
        {
            string title = WebUtility.HtmlEncode(error.Heading);
            return $"""<span class="mdx-error" title="{title}">{Pivot.ErrorText}</span>""";
        }

        return cell.Kind switch
        {
            CellKind.Markdown => RichText.FromMarkdown(cell.FormattedValue),
            CellKind.Html => RichText.FromHtml(cell.FormattedValue),
            not CellKind.Plain and var kind when SparklineSeries.Read(cell.Value) is { } points =>
                Draw(kind, points, ordinal % ColumnCount),
            _ => WebUtility.HtmlEncode(cell.FormattedValue),
        };
    }

    private static double? LastValueOf(SparklinePoint[]? points) =>
        points?.LastOrDefault(point => point.Value is not null).Value;

    private string Draw(CellKind kind, SparklinePoint[] points, int column) => (kind, LastValueOf(points)) switch
    {
        (_, null) => "",
        (CellKind.SparklineBar, double value) => Sparklines.Bar(value, barRanges.GetOrAdd(column, RangeOfBars)),
        (CellKind.SparklineColumn, _) => Sparklines.Columns(points),
        _ => Sparklines.Line(points, isArea: kind == CellKind.SparklineArea),
    };

    private ValueRange RangeOfBars(int column) => Enumerable.Range(0, cells.CellCount / ColumnCount)
        .Select(row => cells.GetCell((row * ColumnCount) + column))
        .Where(cell => cell.Kind == CellKind.SparklineBar)
        .Aggregate(ValueRange.Zero, (range, cell) =>
            range.Including(LastValueOf(SparklineSeries.Read(cell.Value)) ?? 0));
}
