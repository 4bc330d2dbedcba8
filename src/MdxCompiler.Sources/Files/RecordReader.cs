namespace MdxCompiler.Sources.Files;

/// <summary>Reads a text file or a sheet as records of trimmed text cells.</summary>
internal abstract class RecordReader : IDisposable
{
    /// <summary>The one-based line on which the current record starts.</summary>
    public int Line { get; protected set; }

    /// <summary>Whether a cell of the record has a formula that totals other cells of its column.</summary>
    public bool SumsItsColumn { get; protected set; }

    /// <summary>Whether the record before this one was blank. Whoever passes over blank records keeps this.</summary>
    public bool FollowsBlank { get; set; }

    public abstract int Count { get; }

    /// <summary>The number of cells up to the last that is not empty; 0 for a blank record.</summary>
    public int Extent
    {
        get
        {
            int extent = Count;
            while (extent > 0 && this[extent - 1].IsEmpty)
            {
                extent--;
            }

            return extent;
        }
    }

    /// <summary>Empty past the last cell.</summary>
    public abstract ReadOnlySpan<char> this[int cell] { get; }

    public abstract bool Read();

    public abstract void Dispose();

    public Record ToRecord()
    {
        string[] cells = new string[Extent];
        for (int cell = 0; cell < cells.Length; cell++)
        {
            cells[cell] = this[cell].ToString();
        }

        return new Record(Line, cells);
    }
}

/// <summary>A record that has been kept, without the empty cells at its end.</summary>
internal sealed record Record(int Line, string[] Cells)
{
    public int Filled => Cells.Count(cell => cell.Length > 0);
}
