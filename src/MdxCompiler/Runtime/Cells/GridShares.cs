namespace MdxCompiler.Runtime;

/// <summary>The cells from one index of a grid up to another.</summary>
internal readonly record struct CellRange(int From, int To)
{
    public int Length => To - From;
}

/// <summary>
/// Says who evaluates which cells of a grid. The query's own thread goes from the first cell on, and helpers from the
/// last cell back. The former never waits: it also takes what a helper has begun, until it comes to cells from which on
/// all are finished. Thread-safe.
/// </summary>
internal sealed class GridShares(int cellCount)
{
    private readonly Lock gate = new();

    // The starts of finished pieces that an unfinished one still parts from the end, by where they stop.
    private readonly Dictionary<int, int> finished = [];
    private int front;
    private int back = cellCount;
    private int finishedFrom = cellCount;

    /// <summary>How many cells nobody has begun, and that a helper could take.</summary>
    public int Unclaimed
    {
        get
        {
            lock (gate)
            {
                return Math.Max(0, back - front);
            }
        }
    }

    /// <summary>The next cells for the query's own thread; none once the grid is done.</summary>
    public CellRange TakeFirst(int length)
    {
        lock (gate)
        {
            var range = new CellRange(front, front + Math.Clamp(finishedFrom - front, 0, length));
            front = range.To;
            return range;
        }
    }

    /// <summary>The next cells for a helper; none if it can be of no more use.</summary>
    public CellRange TakeLast(int length)
    {
        lock (gate)
        {
            var range = new CellRange(back - Math.Clamp(back - front, 0, length), back);
            back = range.From;
            return range;
        }
    }

    public void Finish(CellRange range)
    {
        lock (gate)
        {
            finished[range.To] = range.From;
            while (finished.Remove(finishedFrom, out int from))
            {
                finishedFrom = from;
            }
        }
    }

    /// <summary>Leaves to the query's own thread all the cells that no helper has begun.</summary>
    public void Close()
    {
        lock (gate)
        {
            back = 0;
        }
    }
}
