using System.Text.RegularExpressions;

namespace MdxCompiler.Sources.Files.Rows;

/// <summary>Recognizes the lines of text that people put under a table: sources, footnotes, a count of rows.</summary>
internal static partial class Notes
{
    private const int WordsOfASentence = 4;

    /// <summary>Whether a record is too empty to be plainly a row. Only such a one can be a note.</summary>
    public static bool IsSparse(RecordReader record, TableLayout layout)
    {
        int width = layout.Names.Length - layout.FirstColumn;
        int extent = record.Extent - layout.FirstColumn;
        return width > 1 && extent != width && (extent <= width / 2 || IsMarked(record[layout.FirstColumn]));
    }

    /// <summary>Whether a record has one cell, or is sparse and starts as only a note does.</summary>
    public static bool IsNoRow(RecordReader record, TableLayout layout) =>
        IsSparse(record, layout) && (record.Extent <= layout.FirstColumn + 1 || IsMarked(record[layout.FirstColumn]));

    /// <summary>Whether a record has nothing but one text.</summary>
    public static bool IsLoneText(Record record) =>
        record.Filled == 1 && CellText.HasLetter(FirstOf(record)) && !IsValue(FirstOf(record));

    /// <summary>The line on which the notes under the table start, or null. It takes a pass over the records.</summary>
    public static int? FindFirstLine(IEnumerable<RecordReader> records, TableLayout layout)
    {
        int? firstLine = null;
        bool followsRow = false;
        foreach (RecordReader record in records)
        {
            bool isSparse = IsSparse(record, layout);
            if (isSparse && followsRow && MayOpenNotes(record, layout))
            {
                firstLine ??= record.Line;
            }
            else if (firstLine is null)
            {
                followsRow = followsRow || !isSparse || HasValues(record.ToRecord(), layout);
            }
            else if ((!isSparse || HasValues(record.ToRecord(), layout)) && SuspectRow.Of(record, layout) is null)
            {
                // The table goes on, so the text above was a heading or a row.
                firstLine = null;
            }
        }

        return firstLine;
    }

    /// <summary>Whether a sparse record reads as a note, and not as a row that lacks its numbers.</summary>
    public static bool MayOpenNotes(RecordReader reader, TableLayout layout)
    {
        // In a large file with many sparse rows, this is where nearly all of them end.
        ReadOnlySpan<char> first = reader[layout.FirstColumn];
        if (!reader.FollowsBlank && !first.IsEmpty && reader.Extent > layout.FirstColumn + 1 && !IsMarked(first))
        {
            return false;
        }

        Record record = reader.ToRecord();
        string text = FirstOf(record);
        bool hasValues = HasValues(record, layout);
        if (IsMarked(text))
        {
            // A comma in a note that has no quotes splits it.
            return !hasValues || reader.Count != layout.Names.Length;
        }

        bool isSentence = text.AsSpan().Count(' ') >= WordsOfASentence - 1
            && (layout.Names.Length > 2 || text.EndsWith('.'));
        bool isText = !hasValues && record.Cells.Any(cell => CellText.HasLetter(cell)) && !DateText.IsDate(text);
        return (isText && reader.FollowsBlank)
            || (IsLoneText(record) && (isSentence || text.Contains(": ", StringComparison.Ordinal)));
    }

    [GeneratedRegex("""
        ^(?: [*†‡©¹²³] | ``` | \(\w\)\s | \[\d\]\s | \d\)\s | \(\d+\s\w+[\w\s]*\)$
           | (?: sources? | notes? | n\.?b\.? | remarks? | quellen? | anmerkung(?:en)? | hinweise? | stand | remarques?
               | fuentes? | fonte | notas? | bron | opmerking | källa | kilde | lähde | źródło | uwag[ai] | zdroj
               | forrás | avots | источник | примечание | джерело ) \s? : )
        """, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Mark();

    private static bool IsMarked(ReadOnlySpan<char> text) => Mark().IsMatch(text);

    private static bool HasValues(Record record, TableLayout layout) =>
        record.Cells.Skip(layout.FirstColumn + 1).Any(IsValue);

    private static bool IsValue(string cell) => NumberText.IsNumber(cell) || DateText.IsDate(cell);

    private static string FirstOf(Record record) => Array.Find(record.Cells, cell => cell.Length > 0) ?? "";
}
