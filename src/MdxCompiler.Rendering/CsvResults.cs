using System.Buffers;
using System.Text;

namespace MdxCompiler.Rendering;

/// <summary>Writes results as comma-separated values that are safe to open in a spreadsheet.</summary>
public static class CsvResults
{
    /// <summary>
    /// Writes a line of headings and a line for each row. Values are unformatted, in the invariant culture.
    /// Text that a spreadsheet would run as a formula gets an apostrophe in front.
    /// </summary>
    public static void Write(TextWriter output, CellSet cells)
    {
        ArgumentNullException.ThrowIfNull(output);
        ArgumentNullException.ThrowIfNull(cells);
        Write(new CsvLines(utf8 => WriteDecoded(output, utf8), output.NewLine), cells);
    }

    /// <summary>
    /// Writes the same as <see cref="Write(TextWriter, CellSet)"/> in UTF-8, with no byte order mark. Lines end in
    /// <see cref="Environment.NewLine"/>.
    /// </summary>
    public static void WriteUtf8(IBufferWriter<byte> output, CellSet cells)
    {
        ArgumentNullException.ThrowIfNull(output);
        ArgumentNullException.ThrowIfNull(cells);
        Write(new CsvLines(utf8 => output.Write(utf8), Environment.NewLine), cells);
    }

    private static void Write(CsvLines lines, CellSet cells)
    {
        var pivot = new Pivot(cells);
        if (pivot.Rows.BandCount + pivot.Columns.Count == 0)
        {
            return;
        }

        WriteHeadings(ref lines, pivot);
        var cursor = new CellCursor(cells);
        for (int row = 0; row < pivot.Rows.Count; row++)
        {
            for (int band = 0; band < pivot.Rows.BandCount; band++)
            {
                lines.Add(pivot.Rows[row, band].Caption);
            }

            for (int column = 0; column < pivot.Columns.Count && cursor.MoveNext(); column++)
            {
                lines.Add(cursor.Value);
            }

            lines.EndLine();
        }

        lines.End();
    }

    private static void WriteHeadings(ref CsvLines lines, Pivot pivot)
    {
        for (int band = 0; band < pivot.Rows.BandCount; band++)
        {
            lines.Add(pivot.Rows.TitleOf(band));
        }

        for (int column = 0; column < pivot.Columns.Count; column++)
        {
            lines.Add(HeadingOf(pivot.Columns, column));
        }

        lines.EndLine();
    }

    private static string HeadingOf(PivotEdge columns, int column) =>
        columns.BandCount == 0
            ? Pivot.ValueHeading
            : string.Join(" / ", Enumerable.Range(0, columns.BandCount).Select(band => columns[column, band].Caption));

    private static void WriteDecoded(TextWriter output, ReadOnlySpan<byte> utf8)
    {
        char[] characters = ArrayPool<char>.Shared.Rent(utf8.Length);
        output.Write(characters, 0, Encoding.UTF8.GetChars(utf8, characters));
        ArrayPool<char>.Shared.Return(characters);
    }
}
