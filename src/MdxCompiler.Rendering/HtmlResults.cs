using System.Globalization;
using System.Net;

namespace MdxCompiler.Rendering;

/// <summary>Writes results as HTML tables. No name or value can bring a script into the page.</summary>
public static class HtmlResults
{
    // The style sheet has a class for each step up to here.
    private const int MaxIndent = 8;

    /// <summary>The CSS for the classes that tables and cells use.</summary>
    public static string StyleSheet { get; } = ReadStyleSheet();

    /// <summary>
    /// Writes a whole page: the table, its style sheet, and a content security policy that forbids scripts.
    /// </summary>
    public static void WritePage(TextWriter output, CellSet cells, string title)
    {
        ArgumentNullException.ThrowIfNull(output);
        output.Write($"""
            <!DOCTYPE html>
            <html>
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src http: https:">
            <title>{WebUtility.HtmlEncode(title)}</title>
            <style>
            {StyleSheet}</style>
            </head>
            <body>

            """);
        WriteTable(output, cells);
        output.Write("</body>\n</html>\n");
    }

    /// <summary>Writes one <c>table</c> element, with axis 0 across and all other axes down.</summary>
    public static void WriteTable(TextWriter output, CellSet cells)
    {
        ArgumentNullException.ThrowIfNull(output);
        HtmlCells contents = new(cells);
        Pivot pivot = new(cells);
        output.Write("<table class=\"mdx-result\">\n<thead>\n");
        for (int band = 0; band < Math.Max(1, pivot.Columns.BandCount); band++)
        {
            WriteHeadingRow(output, pivot, band);
        }

        output.Write("</thead>\n<tbody>\n");
        for (int row = 0; row < pivot.Rows.Count; row++)
        {
            WriteRow(output, pivot, contents, row);
        }

        output.Write("</tbody>\n</table>\n");
    }

    private static void WriteHeadingRow(TextWriter output, Pivot pivot, int band)
    {
        PivotEdge columns = pivot.Columns;
        PivotEdge rows = pivot.Rows;
        output.Write("<tr>");
        for (int rowBand = 0; band == 0 && rowBand < rows.BandCount; rowBand++)
        {
            WriteHeading(
                output,
                $"scope=\"col\" class=\"mdx-title\"{Span("rowspan", columns.BandCount)}",
                rows.TitleOf(rowBand));
        }

        for (int column = 0, span; column < columns.Count; column += span)
        {
            span = columns.SpanOf(column, band);
            WriteHeading(
                output,
                $"scope=\"col\"{Span("colspan", span)}",
                columns.BandCount == 0 ? Pivot.ValueHeading : columns[column, band].Caption);
        }

        output.Write("</tr>\n");
    }

    private static void WriteRow(TextWriter output, Pivot pivot, HtmlCells contents, int row)
    {
        PivotEdge rows = pivot.Rows;
        output.Write("<tr>");
        foreach (int band in Enumerable.Range(0, rows.BandCount).Where(band => !rows.Repeats(row, band)))
        {
            int indent = Math.Min(rows.IndentOf(row, band), MaxIndent);
            string indentClass = indent == 0
                ? ""
                : string.Create(CultureInfo.InvariantCulture, $" class=\"mdx-indent-{indent}\"");
            WriteHeading(
                output,
                $"scope=\"row\"{indentClass}{Span("rowspan", rows.SpanOf(row, band))}",
                rows[row, band].Caption);
        }

        for (int column = 0; column < pivot.Columns.Count; column++)
        {
            Cell cell = pivot[column, row];
            output.Write(cell.Value.Kind == CellValueKind.Number ? "<td class=\"mdx-number\">" : "<td>");
            output.Write(contents.Render(cell.Ordinal));
            output.Write("</td>");
        }

        output.Write("</tr>\n");
    }

    private static void WriteHeading(TextWriter output, string attributes, string text) =>
        output.Write($"<th {attributes}>{WebUtility.HtmlEncode(text)}</th>");

    private static string Span(string attribute, int count) =>
        count > 1 ? string.Create(CultureInfo.InvariantCulture, $" {attribute}=\"{count}\"") : "";

    private static string ReadStyleSheet()
    {
        using var reader = new StreamReader(typeof(HtmlResults).Assembly.GetManifestResourceStream("results.css")!);
        return reader.ReadToEnd();
    }
}
