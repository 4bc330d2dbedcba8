using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MdxCompiler.Storage;

/// <summary>
/// Builds dense cuboids: each thread folds its facts into an array of states, and the arrays are then merged.
/// </summary>
internal sealed class DenseScan
{
    // Below this, jitting a loop for the widths of the columns takes longer than it saves.
    private const int MinRowsToSpecialize = 1 << 20;

    // Copies of more states than this would not fit in the first-level cache.
    private const int MaxStatesToCopy = 512;

    private readonly Reduction[] reductions;
    private readonly ScanThreads threads;
    private readonly QueryBudget budget;
    private readonly StateRows layout;
    private readonly CellLocator locator;
    private readonly int rowCount;
    private readonly int cellCount;
    private readonly int stateCount;

    // How far apart the copies of the rows are, one for each lane of a vector; 0 for a single copy.
    private readonly int copySpacing;

    public DenseScan(FactTable facts, CuboidKey key, Reduction[] reductions, ScanThreads threads, QueryBudget budget)
    {
        this.reductions = reductions;
        this.threads = threads;
        this.budget = budget;
        layout = new StateRows(reductions, hasWholeCells: true);
        locator = new CellLocator(facts, key, layout.Width, budget);
        rowCount = facts.RowCount;
        cellCount = (int)key.CellCount;
        stateCount = checked(cellCount * layout.Width);
        if (stateCount <= MaxStatesToCopy && !Array.Exists(reductions, reduction => reduction.IsOrdered))
        {
            copySpacing = stateCount;
        }
    }

    public Cuboid[] Run()
    {
        Func<long[]>? fused = TryFuse();
        long[][] partials = new long[threads.Count][];
        threads.Run(thread => partials[thread] = fused?.Invoke() ?? ScanBlocks(Boundary(thread), Boundary(thread + 1)));

        Span<long> states = partials[0].AsSpan(0, stateCount);
        foreach (long[] other in partials.AsSpan(1))
        {
            layout.Merge(states, other.AsSpan(0, stateCount), budget);
        }

        var cuboids = new Cuboid[reductions.Length];
        for (int index = 0; index < cuboids.Length; index++)
        {
            double[] values = GC.AllocateUninitializedArray<double>(cellCount);
            layout.Finish(index, states, values, budget);
            cuboids[index] = new Cuboid(values);
        }

        return cuboids;
    }

    private int Boundary(int thread) => (int)((long)rowCount * thread / threads.Count);

    private Func<long[]>? TryFuse() =>
        rowCount >= Math.Max(MinRowsToSpecialize, stateCount)
        && reductions is [{ StatesPerCell: 1, SkipsEmpties: false, Column: ExactColumn } only]
        && locator.AsKeyMaps(spare: stateCount) is { Length: 1 or 2 } maps
            ? only.Fuse(maps, cellCount, budget)
            : null;

    // The cells' rows come first, then their further copies, and then spare rows that soak up the excluded facts.
    private long[] ScanBlocks(int firstRow, int endRow)
    {
        int spare = stateCount + ((Vector<long>.Count - 1) * copySpacing);
        long[] states = budget.NewArray<long>(spare + (Vector<long>.Count * reductions.Length) + layout.Width);
        long[] starts = new long[StateRows.BlockRows];
        long[] codes = new long[StateRows.BlockRows];
        for (int row = firstRow; row < endRow; row += StateRows.BlockRows)
        {
            budget.Check();
            int count = Math.Min(StateRows.BlockRows, endRow - row);
            locator.Locate(row, starts.AsSpan(0, count));
            Disperse(starts, spare);
            for (int index = 0; index < reductions.Length; index++)
            {
                var block = new LocatedBlock(states, layout[index], starts, count);
                if (rowCount >= MinRowsToSpecialize && reductions[index].Column is ExactColumn exact)
                {
                    reductions[index].Add(block, exact.Codes, row);
                }
                else
                {
                    reductions[index].ReadCodes(row, codes.AsSpan(0, count));
                    reductions[index].Add(block, codes);
                }
            }
        }

        for (int copy = spare - stateCount; copy > 0; copy -= copySpacing)
        {
            layout.Merge(states, states.AsSpan(copy, stateCount), budget);
        }

        return states;
    }

    // Sends neighbouring facts to different copies, and excluded ones to different spare rows. A fact would otherwise
    // often wait for the one before to store its state.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Disperse(long[] starts, long spare)
    {
        Vector<long> copies = Vector.CreateSequence(0L, copySpacing);
        Vector<long> spares = Vector.CreateSequence(spare, reductions.Length);
        foreach (ref Vector<long> start in MemoryMarshal.Cast<long, Vector<long>>(starts.AsSpan()))
        {
            start = Vector.ConditionalSelect(Vector.IsNegative(start), spares, start + copies);
        }
    }
}
