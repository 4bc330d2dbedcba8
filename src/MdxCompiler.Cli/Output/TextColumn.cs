using MdxCompiler.Rendering;
using Spectre.Console;

namespace MdxCompiler.Cli.Output;

/// <summary>
/// One column of a pivot table as text that is safe to print: a line for each band of headings, and one for each row.
/// </summary>
internal sealed record TextColumn(string[] Headings, string[] Lines, bool AlignsRight)
{
    // One long text must not pad every other row to its own length.
    private const int MaxWidth = 200;

    public int Width { get; } = Math.Clamp(Headings.Concat(Lines).Max(WidthOf), 1, MaxWidth);

    public static int WidthOf(string text) => System.Text.Ascii.IsValid(text) ? text.Length : text.GetCellWidth();

    /// <summary>A band of row headings, indented by depth, with each outer member named once.</summary>
    public static TextColumn OfMembers(Pivot pivot, int band)
    {
        PivotEdge rows = pivot.Rows;
        string[] headings =
        [
            .. Enumerable.Repeat("", Math.Max(0, pivot.Columns.BandCount - 1)),
            TerminalText.Escape(rows.TitleOf(band))
        ];
        return new(headings, [.. Enumerable.Range(0, rows.Count).Select(LineOf)], AlignsRight: false);

        string LineOf(int row) =>
            rows.Repeats(row, band)
                ? ""
                : new string(' ', 2 * rows.IndentOf(row, band)) + TerminalText.Escape(rows[row, band].Caption);
    }

    /// <summary>
    /// A column of cells. It has all its headings, so that it can stand first in a part of a wide table.
    /// </summary>
    public static TextColumn OfCells(Pivot pivot, int column)
    {
        IEnumerable<Cell> cells = Enumerable.Range(0, pivot.Rows.Count).Select(row => pivot[column, row]);
        string[] headings = [.. Enumerable.Range(0, pivot.Columns.BandCount)
            .Select(band => TerminalText.Escape(pivot.Columns[column, band].Caption))
            .DefaultIfEmpty(Pivot.ValueHeading)];
        string[] lines = [.. cells.Select(cell =>
            cell.Value.Kind == CellValueKind.Error ? Pivot.ErrorText : TerminalText.Escape(cell.FormattedValue))];
        return new(
            headings,
            lines,
            AlignsRight: cells.Any(cell => cell.Value.Kind == CellValueKind.Number)
                || cells.All(cell => cell.Value.Kind != CellValueKind.Text));
    }
}
