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
    private const int RowsPerRange = 1 << 14;
    private const int MaxRanges = 1 << 10;

    private readonly FactScan scan;
    private readonly TReducer reducer;
    private readonly QueryBudget budget;

    // A state's number is its cell's, shifted left by this much.
    private readonly int cellShift;
    private readonly int rangeShift;
    private readonly int rangeCount;

    public SparseScan(ScanSource source, CuboidKey key, TReducer reducer, QueryBudget budget)
    {
        (this.reducer, this.budget) = (reducer, budget);
        cellShift = CellSort.BitsFor(source.StatesPerCell);
        int wantedRanges = Math.Clamp(source.Facts.RowCount / RowsPerRange, 1, MaxRanges);
        rangeShift = cellShift + Math.Max(0, CellSort.BitsFor(key.CellCount) - BitOperations.Log2((uint)wantedRanges));
        rangeCount = (int)((key.CellCount << cellShift) >> rangeShift) + 1;
        scan = new FactScan(source, key, 1L << cellShift, budget);
    }

    public Cuboid Run()
    {
        StateTable[][] partials = scan.InParallel(FactScan.MinRowsPerThread, ScanBlocks);
        (long[] Cells, double[] Values, int Count)[] ranges = FactScan.ForEach(rangeCount, partials.Length > 1, range => Finish(Sorted(partials, range)));
        int total = ranges.Sum(range => range.Count);
        (long[] cells, double[] values, int filled) = (GC.AllocateUninitializedArray<long>(total), GC.AllocateUninitializedArray<double>(total), 0);
        foreach ((long[] someCells, double[] someValues, int count) in ranges)
        {
            budget.Check();
            budget.Copy(someCells.AsSpan(0, count), cells.AsSpan(filled));
            budget.Copy(someValues.AsSpan(0, count), values.AsSpan(filled));
            filled += count;
        }

        return new Cuboid(cells, values, budget);
    }

    private StateTable[] ScanBlocks(int firstRow, int endRow)
    {
        var tables = new StateTable[rangeCount];
        foreach (ref StateTable table in tables.AsSpan())
        {
            table = new StateTable();
        }

        scan.ReadBlocks(firstRow, endRow, (numbers, codes) => Add(tables, numbers, codes));
        return tables;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(StateTable[] tables, ReadOnlySpan<long> numbers, ReadOnlySpan<long> codes)
    {
        // Nearly every slot is a cache miss. In this first loop nothing waits for one, so they overlap.
        foreach (long number in numbers)
        {
            if (number >= 0)
            {
                tables[number >> rangeShift].Prefetch(number);
            }
        }

        TReducer local = reducer;
        for (int row = 0; row < numbers.Length; row++)
        {
            if (numbers[row] is >= 0 and long number)
            {
                ref long state = ref tables[number >> rangeShift].StateOf(number, in budget);
                state = local.Add(state, codes[row]);
            }
        }
    }

    private Span<CellState> Sorted(StateTable[][] partials, int range)
    {
        int count = partials.Sum(tables => tables[range].Count);
        CellState[] entries = GC.AllocateUninitializedArray<CellState>(count);
        int filled = 0;
        foreach (StateTable[] tables in partials)
        {
            filled += tables[range].MoveTo(entries.AsSpan(filled), budget);
        }

        return CellSort.Sort<CellState>(entries, GC.AllocateUninitializedArray<CellState>(count), rangeShift, budget);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (long[] Cells, double[] Values, int Count) Finish(Span<CellState> entries)
    {
        (long[] cells, double[] values, int count) = (GC.AllocateUninitializedArray<long>(entries.Length), budget.NewArray<double>(entries.Length), 0);
        for (int index = 0, step = 0; index < entries.Length; step++)
        {
            budget.CheckAt(step);
            (long number, long state) = (entries[index].Cell, entries[index++].State);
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
