using MdxCompiler.Diagnostics;

namespace MdxCompiler.Sources.Files.Rows;

/// <summary>
/// Tells the rows of a table from the other records of its file. Whatever is left out is reported, but for blank lines
/// and what the settings say to skip.
/// </summary>
internal sealed class RowFilter(DataFile file, TableLayout layout, Func<RecordReader> open)
{
    private readonly int width = layout.Names.Length;
    private readonly Lazy<TotalRows> totals = new(() => new TotalRows(Records(open, layout, file.Monitor), layout));
    private readonly Lazy<int?> firstNote = new(() => Notes.FindFirstLine(Records(open, layout, file.Monitor), layout));

    private readonly LineTally repeatedHeaders = new("Lines that repeat the header, and are left out");
    private readonly LineTally shortRows =
        new("Lines with fewer values than the header, whose last columns are taken as empty");
    private readonly LineTally keptAsData =
        new("Lines that may be totals, and are counted as data", "'totalsRow: skip', or 'keep' if they are data,");
    private readonly LineTally skippedAsTotals =
        new("Lines that are left out as totals, though they may be data", "'totalsRow: keep', if they are,");
    private readonly LineTally footnotes = new(
        "Lines under the table that are taken for notes, and left out",
        "'notes: keep' if they are data, or 'skip',");
    private readonly LineTally loneTexts = new(
        "Lines with one text and no other value, which count as rows",
        "'notes: skip' if they are notes, or 'keep',");

    /// <summary>One pass over the rows: the same reader, moved to each in turn. It warns when it ends.</summary>
    public IEnumerable<RecordReader> Rows()
    {
        foreach (RecordReader record in Records(open, layout, file.Monitor))
        {
            if (IsRow(record))
            {
                yield return record;
            }
        }

        LineTally[] tallies = [repeatedHeaders, shortRows, keptAsData, skippedAsTotals, footnotes, loneTexts];
        foreach (LineTally tally in tallies)
        {
            tally.Report(file.Path, file.Monitor);
        }
    }

    // The records under the header that are not blank.
    private static IEnumerable<RecordReader> Records(Func<RecordReader> open, TableLayout layout, LoadMonitor monitor)
    {
        using RecordReader reader = open();
        while (reader.Read())
        {
            monitor.Cancellation.ThrowIfCancellationRequested();
            bool isBlank = reader.Extent == 0;
            if (!isBlank && reader.Line > layout.Header.Line)
            {
                yield return reader;
            }

            reader.FollowsBlank = isBlank;
        }
    }

    private bool IsRow(RecordReader record)
    {
        if (layout.IsHeader(record))
        {
            repeatedHeaders.Add(record.Line);
            return false;
        }

        if (IsTotal(record) || IsNote(record))
        {
            return false;
        }

        if (record.Count > width && record.Extent > width)
        {
            throw new Place(file.Path, record.Line, record.Extent).Error(Problems.MalformedFile(
                $"This line has {record.Extent} values, but the header on line {layout.Header.Line} has {width}."
                + " A value that holds the delimiter needs quotes, and each column needs a heading."));
        }

        if (record.Count < width)
        {
            shortRows.Add(record.Line);
        }

        return true;
    }

    private bool IsTotal(RecordReader record)
    {
        LineHandling? setting = file.Settings.TotalsRow;
        if (setting == LineHandling.Keep || width == 1 || SuspectRow.Of(record, layout) is null)
        {
            return false;
        }

        switch (totals.Value.VerdictOf(record.Line), setting)
        {
            case (Verdict.Total, null):
                throw new Place(file.Path, record.Line).Error(Problems.AmbiguousData(
                    "This line looks like a total of other rows, which would count twice."
                    + Advice("'totalsRow: skip', or 'keep' if it is data,")));
            case (Verdict.Total, _) when totals.Value.UnmatchedLine == record.Line:
                file.Monitor.Warn(new Place(file.Path, record.Line), Problems.Assumed(
                    "This total is left out, but the other rows do not add up to it."
                    + " If it is their sum, look among them for subtotals without a label, which count twice."));
                return true;
            case (Verdict.Total, _):
                return true;
            case (Verdict.Doubtful, null):
                keptAsData.Add(record.Line);
                return false;
            case (Verdict.Doubtful, _):
                skippedAsTotals.Add(record.Line);
                return true;
            default:
                return false;
        }
    }

    private bool IsNote(RecordReader record)
    {
        LineHandling? setting = file.Settings.Notes;
        if (setting == LineHandling.Keep || !Notes.IsSparse(record, layout))
        {
            return false;
        }

        bool readsAsNote = Notes.MayOpenNotes(record, layout);
        if ((readsAsNote || firstNote.IsValueCreated) && record.Line >= firstNote.Value)
        {
            if (setting is null)
            {
                footnotes.Add(record.Line);
            }

            return true;
        }

        bool isLone = record.Extent == layout.FirstColumn + 1 && Notes.IsLoneText(record.ToRecord());
        bool mayBeNote = isLone && (readsAsNote || width > 2);
        if (mayBeNote && setting == LineHandling.Skip)
        {
            return true;
        }

        // What is left of a row once its empty cells are cut off still has more than a note does.
        if (record.Count == 1 && width > 2)
        {
            throw new Place(file.Path, record.Line).Error(Problems.MalformedFile(
                $"This line has one value, but the header has {width}."
                + (isLone ? Advice("'notes: skip' if it is a note, or 'keep',") : " The file may be cut short.")));
        }

        if (mayBeNote)
        {
            loneTexts.Add(record.Line);
        }

        return false;
    }

    private string Advice(string setting) => ReadSettings.Advice(file.Path, setting);
}
