using MdxCompiler.Rendering;
using Spectre.Console;

namespace MdxCompiler.Cli.Output;

/// <summary>A result as a pivot table for people to read.</summary>
internal sealed class TextTable
{
    // A column's two spaces of padding and its border.
    private const int FrameWidth = 3;

    private readonly TextColumn[] members;
    private readonly TextColumn[] values;
    private readonly int rowCount;

    public TextTable(CellSet cells)
    {
        var pivot = new Pivot(cells);
        members = [.. Enumerable.Range(0, pivot.Rows.BandCount).Select(band => TextColumn.OfMembers(pivot, band))];
        values = [.. Enumerable.Range(0, pivot.Columns.Count).Select(column => TextColumn.OfCells(pivot, column))];
        rowCount = pivot.Rows.Count;
    }

    /// <summary>
    /// Writes one line for each row, however wide, without borders or colours: for files, pipes and pagers.
    /// </summary>
    public void WritePlain(TextWriter output)
    {
        TextColumn[] columns = [.. members, .. values];
        if (columns.Length == 0)
        {
            return;
        }

        for (int band = 0; band < columns[0].Headings.Length; band++)
        {
            WriteLine(column => column.Headings[band]);
        }

        WriteLine(column => new string('-', column.Width));
        for (int row = 0; row < rowCount; row++)
        {
            WriteLine(column => column.Lines[row]);
        }

        void WriteLine(Func<TextColumn, string> textOf) =>
            output.WriteLine(string.Join("  ", columns.Select(column => Pad(textOf(column), column))).TrimEnd());
    }

    /// <summary>
    /// Draws the table in as many parts as the terminal's width calls for, each with the row headings.
    /// </summary>
    public void Draw(IAnsiConsole console)
    {
        int room = console.Profile.Width - 1 - members.Sum(column => column.Width + FrameWidth);
        List<TextColumn> part = [];
        int used = 0;
        foreach (TextColumn column in values)
        {
            if (part.Count > 0 && used + column.Width + FrameWidth > room)
            {
                DrawPart(console, [.. members, .. part]);
                part = [];
                used = 0;
            }

            part.Add(column);
            used += column.Width + FrameWidth;
        }

        DrawPart(console, [.. members, .. part]);
    }

    private static string Pad(string text, TextColumn column)
    {
        string padding = new(' ', Math.Max(0, column.Width - TextColumn.WidthOf(text)));
        return column.AlignsRight ? padding + text : text + padding;
    }

    private void DrawPart(IAnsiConsole console, TextColumn[] columns)
    {
        if (columns.Length == 0)
        {
            return;
        }

        Table table = new Table().RoundedBorder().BorderColor(Color.Grey);
        foreach (TextColumn column in columns)
        {
            var heading = new Text(string.Join('\n', column.Headings), new Style(decoration: Decoration.Bold));
            table.AddColumn(new TableColumn(heading) { Alignment = column.AlignsRight ? Justify.Right : Justify.Left });
        }

        for (int row = 0; row < rowCount; row++)
        {
            table.AddRow(
                columns.Select(column =>
                    new Text(
                        column.Lines[row], column.Lines[row] == Pivot.ErrorText ? new Style(Color.Red) : Style.Plain)));
        }

        console.Write(table);
    }
}
