using System.Runtime.InteropServices;

namespace MdxCompiler.Sources.Files.Rows;

/// <summary>What the ordinary rows so far have in each column, for a suspect row to be held against.</summary>
internal sealed class RowsAbove(int width)
{
    // The last cell that was not empty, since a pivot table names a group only on its first row.
    private readonly List<char>[] lastTexts = [.. Enumerable.Range(0, width).Select(_ => new List<char>())];
    private readonly int[] filled = new int[width];
    private int rows;

    public void Add(RecordReader row)
    {
        rows++;
        for (int column = 0; column < width; column++)
        {
            if (row[column] is { IsEmpty: false } cell)
            {
                lastTexts[column].Clear();
                lastTexts[column].AddRange(cell);
                filled[column]++;
            }
        }
    }

    /// <summary>Whether a row is East Total under the rows of East.</summary>
    public bool AreGroupOf(SuspectRow suspect) =>
        suspect.Label.Group is { Length: > 0 } group
        && suspect.Column < width
        && CollectionsMarshal.AsSpan(lastTexts[suspect.Column]).Equals(group, StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether a row leaves a column empty that most of these fill.</summary>
    public bool ShowGapIn(Record row) => Enumerable.Range(0, width)
        .Any(column => filled[column] * 2 > rows && string.IsNullOrEmpty(row.Cells.ElementAtOrDefault(column)));
}
