namespace MdxCompiler.Storage;

/// <summary>Where one reduction's states lie within each row of states.</summary>
internal readonly record struct StateColumns(int First, int Count, int RowWidth)
{
    /// <summary>Rows of a single state.</summary>
    public static StateColumns Only => new(0, 1, 1);
}

/// <summary>
/// Lays out the states of a scan, in a row for each cell. All the reductions of a cell lie side by side, so a fact
/// misses the cache once, however many they are.
/// </summary>
internal sealed class StateRows
{
    /// <summary>
    /// The most facts that are folded at once: a whole number of vectors, but not a power of two, or the same item of
    /// two blocks would compete for the same cache line.
    /// </summary>
    public const int BlockRows = 1000;

    private readonly Reduction[] reductions;
    private readonly StateColumns[] columns;

    /// <param name="reductions">What is folded.</param>
    /// <param name="hasWholeCells">
    /// Whether a row has all of a cell's states for a distinct count. Otherwise each of those is a row of its own.
    /// </param>
    public StateRows(Reduction[] reductions, bool hasWholeCells)
    {
        this.reductions = reductions;
        columns = new StateColumns[reductions.Length];
        foreach (Reduction reduction in reductions)
        {
            Width += CountOf(reduction);
        }

        for (int index = 0, first = 0; index < columns.Length; first += columns[index++].Count)
        {
            columns[index] = new StateColumns(first, CountOf(reductions[index]), Width);
        }

        int CountOf(Reduction reduction) => hasWholeCells ? (int)reduction.StatesPerCell : 1;
    }

    /// <summary>The states in a row.</summary>
    public int Width { get; }

    /// <summary>Where a reduction's states lie, by its index.</summary>
    public StateColumns this[int reduction] => columns[reduction];

    /// <summary>Merges some rows into others.</summary>
    public void Merge(Span<long> rows, ReadOnlySpan<long> other, QueryBudget budget)
    {
        for (int index = 0; index < reductions.Length; index++)
        {
            reductions[index].Merge(rows, other, columns[index], budget);
        }
    }

    /// <summary>Gives one reduction's value in each of the first rows.</summary>
    public void Finish(int reduction, ReadOnlySpan<long> rows, Span<double> values, QueryBudget budget) =>
        reductions[reduction].Finish(rows, columns[reduction], values, budget);
}
