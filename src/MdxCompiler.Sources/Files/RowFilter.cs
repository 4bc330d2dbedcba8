using MdxCompiler.Diagnostics;

namespace MdxCompiler.Sources.Files;

/// <summary>Tells the rows of a table from the other records of its file. Whatever is left out, but for blank lines, is reported.</summary>
internal sealed class RowFilter(string path, TableLayout layout, TotalsRow? totals, LoadMonitor monitor)
{
    private (int Count, int FirstLine) shortRows;
    private (int Count, int FirstLine) repeatedHeaders;

    public bool IsRow(RecordReader record)
    {
        int extent = record.Extent;
        if (extent == 0 || record.Line <= layout.Header.Line)
        {
            return false;
        }

        int width = layout.Names.Length;
        if (extent > width)
        {
            throw new Place(path, record.Line, extent).Error(Problems.MalformedFile(
                $"This line has {extent} values, but the header on line {layout.Header.Line} has {width}."
                + " A value that holds the delimiter needs quotes, and each column needs a heading."));
        }

        if (layout.IsHeader(record))
        {
            Note(ref repeatedHeaders, record.Line);
            return false;
        }

        if (totals != TotalsRow.Keep && width > 1 && TableLayout.IsTotal(record))
        {
            return totals == TotalsRow.Skip ? false : throw new Place(path, record.Line).Error(Problems.AmbiguousData(
                $"This line looks like a total of other rows, which would count twice.{ReadSettings.Advice(path, "'totalsRow: skip', or 'keep' if it is data,")}"));
        }

        if (record.Count < width)
        {
            // What is left of a row once its empty cells are cut off still has more than a note does.
            if (record.Count == 1 && width > 2)
            {
                throw new Place(path, record.Line).Error(Problems.MalformedFile($"This line has one value, but the header has {width}. Remove it if it is a note."));
            }

            Note(ref shortRows, record.Line);
        }

        return true;
    }

    public void Finish()
    {
        Warn(shortRows, "Lines with fewer values than the header, whose last columns are taken as empty");
        Warn(repeatedHeaders, "Lines that repeat the header, and are left out");
    }

    private static void Note(ref (int Count, int FirstLine) tally, int line) => tally = (tally.Count + 1, tally.Count == 0 ? line : tally.FirstLine);

    private void Warn((int Count, int FirstLine) tally, string what)
    {
        if (tally.Count > 0)
        {
            monitor.Warn(new Place(path, tally.FirstLine), Problems.Assumed($"{what}: {tally.Count}, of which this is the first."));
        }
    }
}
