namespace MdxCompiler.Sources.Files.Workbooks;

/// <summary>A cell that is merged with those below it. The column counts from 0, and the lines from 1.</summary>
internal sealed record MergedCell(int Column, int FirstLine, int LastLine);

/// <summary>
/// Reads one sheet, with a record for every row. Numbers and dates come out as invariant text, to be typed like cells
/// that were entered as text.
/// </summary>
internal abstract class SheetReader(string path, IEnumerable<MergedCell> mergedCells) : RecordReader
{
    private readonly ILookup<int, MergedCell> mergedByTop = mergedCells.ToLookup(cell => cell.FirstLine);
    private readonly List<(MergedCell Cell, string Text)> mergedAbove = [];
    private readonly List<(string Text, bool IsNumber)> cells = [];

    /// <summary>The width of the widest row so far: no row of a sheet is short.</summary>
    public override int Count => cells.Count;

    public override ReadOnlySpan<char> this[int cell] => cell < Count ? cells[cell].Text : default;

    public override bool Read()
    {
        Line++;
        SumsItsColumn = false;
        for (int column = 0; column < Count; column++)
        {
            cells[column] = ("", false);
        }

        if (!Workbook.Guard(path, ReadRow))
        {
            return false;
        }

        if (mergedByTop.Count > 0)
        {
            RepeatMergedLabels();
        }

        return true;
    }

    /// <summary>Sets the cells of the row on <see cref="RecordReader.Line"/>; false after the last row.</summary>
    protected abstract bool ReadRow();

    protected void Set(int column, string text, bool isNumber = false)
    {
        if (text.Length == 0)
        {
            return;
        }

        while (Count <= column)
        {
            cells.Add(("", false));
        }

        cells[column] = (text, isNumber);
    }

    // A label merged over several rows stands for each of them; a number does not, or it would count twice.
    private void RepeatMergedLabels()
    {
        mergedAbove.RemoveAll(above => above.Cell.LastLine < Line);
        foreach ((MergedCell cell, string text) in mergedAbove.Where(above => this[above.Cell.Column].IsEmpty))
        {
            Set(cell.Column, text);
        }

        foreach (MergedCell cell in mergedByTop[Line])
        {
            if (cell.Column < Count && cells[cell.Column] is (var label, IsNumber: false))
            {
                mergedAbove.Add((cell, label));
            }
        }
    }
}
