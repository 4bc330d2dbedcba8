using System.Numerics;
using System.Runtime.CompilerServices;

namespace MdxCompiler.Storage;

/// <summary>
/// Builds a sparse cuboid. The cell numbers are cut into ranges, and each thread keeps a hash table for each range.
/// So no table is long to grow, and the ranges are sorted apart, in the processor's cache and in parallel.
/// </summary>
internal sealed class SparseScan<TReducer>
    where TReducer : struct, IReducer
{
    // Smaller tables would be copied by the garbage collector, and more queues would not fit in the cache.
    private const int RowsPerRange = 1 << 16;
    private const int MaxRanges = 1 << 8;

    private readonly FactScan scan;
    private readonly TReducer reducer;
    private readonly QueryBudget budget;

    // A state's number is its cell's, shifted left by this much.
    private readonly int cellShift;
    private readonly int rangeShift;
    private readonly int rangeCount;

    public SparseScan(ScanSource source, CuboidKey key, TReducer reducer, QueryBudget budget)
    {
        this.reducer = reducer;
        this.budget = budget;
        cellShift = CellSort.BitsFor(source.StatesPerCell);
        int wantedRanges = Math.Clamp(source.Facts.RowCount / RowsPerRange, 1, MaxRanges);
        rangeShift = cellShift + Math.Max(0, CellSort.BitsFor(key.CellCount) - BitOperations.Log2((uint)wantedRanges));
        rangeCount = (int)((key.CellCount << cellShift) >> rangeShift) + 1;
        scan = new FactScan(source, key, 1L << cellShift, budget);
    }

    public Cuboid Run()
    {
        RangeTables<TReducer>[] partials = scan.InParallel(FactScan.MinRowsPerThread, ScanBlocks);
        (long[] Cells, double[] Values, int Count)[] ranges =
            FactScan.ForEach(rangeCount, partials.Length > 1, range => Finish(Sorted(partials, range)));
        int total = ranges.Sum(range => range.Count);
        long[] cells = GC.AllocateUninitializedArray<long>(total);
        double[] values = GC.AllocateUninitializedArray<double>(total);
        int filled = 0;
        foreach ((long[] someCells, double[] someValues, int count) in ranges)
        {
            budget.Check();
            budget.Copy(someCells.AsSpan(0, count), cells.AsSpan(filled));
            budget.Copy(someValues.AsSpan(0, count), values.AsSpan(filled));
            filled += count;
        }

        return new Cuboid(cells, values, budget);
    }

    private RangeTables<TReducer> ScanBlocks(int firstRow, int endRow)
    {
        var tables = new RangeTables<TReducer>(reducer, rangeCount, rangeShift, budget);
        scan.ReadBlocks(firstRow, endRow, tables.Add);
        return tables;
    }

    private Span<CellState> Sorted(RangeTables<TReducer>[] partials, int range)
    {
        int count = partials.Sum(tables => tables.Flush(range).Count);
        CellState[] entries = GC.AllocateUninitializedArray<CellState>(count);
        int filled = 0;
        foreach (RangeTables<TReducer> tables in partials)
        {
            filled += tables.Flush(range).MoveTo(entries.AsSpan(filled), budget);
        }

        return CellSort.Sort<CellState>(entries, GC.AllocateUninitializedArray<CellState>(count), rangeShift, budget);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (long[] Cells, double[] Values, int Count) Finish(Span<CellState> entries)
    {
        long[] cells = GC.AllocateUninitializedArray<long>(entries.Length);
        double[] values = budget.NewArray<double>(entries.Length);
        int count = 0;
        for (int index = 0, step = 0; index < entries.Length; step++)
        {
            budget.CheckAt(step);
            long number = entries[index].Cell;
            long state = entries[index++].State;
            while (index < entries.Length && entries[index].Cell == number)
            {
                state = reducer.Merge(state, entries[index++].State);
            }

            if (count == 0 || cells[count - 1] != number >> cellShift)
            {
                cells[count++] = number >> cellShift;
            }

            values[count - 1] += reducer.Finish(state);
        }

        return (cells, values, count);
    }
}
