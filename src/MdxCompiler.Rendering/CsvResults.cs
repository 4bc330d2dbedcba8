using System.Buffers;
using System.Globalization;

namespace MdxCompiler.Rendering;

/// <summary>Writes results as comma-separated values that are safe to open in a spreadsheet.</summary>
public static class CsvResults
{
    // Semicolons and tabs too, because spreadsheets in many regions split lines at those.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");
    private static readonly SearchValues<char> FormulaStarts = SearchValues.Create("=+-@＝＋－＠");

    /// <summary>
    /// Writes a line of headings and a line for each row. Values are unformatted, in the invariant culture.
    /// Text that a spreadsheet would run as a formula gets an apostrophe in front.
    /// </summary>
    public static void Write(TextWriter output, CellSet cells)
    {
        ArgumentNullException.ThrowIfNull(output);
        ArgumentNullException.ThrowIfNull(cells);
        var pivot = new Pivot(cells);
        IEnumerable<int> bands = Enumerable.Range(0, pivot.Rows.BandCount);
        IEnumerable<int> columns = Enumerable.Range(0, pivot.Columns.Count);
        if (pivot.Rows.BandCount + pivot.Columns.Count == 0)
        {
            return;
        }

        WriteLine(
            output,
            bands.Select(pivot.Rows.TitleOf).Concat(columns.Select(column => HeadingOf(pivot.Columns, column))));
        for (int row = 0; row < pivot.Rows.Count; row++)
        {
            WriteLine(
                output,
                bands.Select(band => pivot.Rows[row, band].Caption)
                    .Concat(columns.Select(column => TextOf(pivot[column, row].Value))));
        }
    }

    private static string HeadingOf(PivotEdge columns, int column) =>
        columns.BandCount == 0
            ? Pivot.ValueHeading
            : string.Join(" / ", Enumerable.Range(0, columns.BandCount).Select(band => columns[column, band].Caption));

    private static string TextOf(CellValue value) =>
        value.Kind == CellValueKind.Error ? Pivot.ErrorText : value.ToString();

    private static void WriteLine(TextWriter output, IEnumerable<string> fields)
    {
        // Readers skip a blank line, and would lose the row.
        string line = string.Join(',', fields.Select(field => Quote(Defuse(field))));
        output.WriteLine(line.Length == 0 ? "\"\"" : line);
    }

    private static string Defuse(string field)
    {
        ReadOnlySpan<char> text = field.AsSpan().TrimStart();
        bool looksLikeFormula = field is ['\t' or '\r' or '\n', ..]
            || (!text.IsEmpty && FormulaStarts.Contains(text[0]) && !IsNegativeNumber(field));
        return looksLikeFormula ? $"'{field}" : field;
    }

    private static bool IsNegativeNumber(string field) =>
        field is ['-', >= '0' and <= '9', ..]
        && double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    private static string Quote(string field) =>
        field.AsSpan().ContainsAny(NeedQuotes) ? $"\"{field.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : field;
}
