namespace MdxCompiler.Sources.Files;

/// <summary>Reads a text file or a sheet as records of trimmed text cells.</summary>
internal abstract class RecordReader : IDisposable
{
    /// <summary>The one-based line on which the current record starts.</summary>
    public int Line { get; protected set; }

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

    public Record ToRecord() => new(Line, [.. Enumerable.Range(0, Extent).Select(cell => this[cell].ToString())], Count);
}

/// <summary>A record that has been kept. <paramref name="Count"/> includes the empty cells at its end, which <paramref name="Cells"/> leaves out.</summary>
internal sealed record Record(int Line, string[] Cells, int Count)
{
    public int Filled => Cells.Count(cell => cell.Length > 0);
}
