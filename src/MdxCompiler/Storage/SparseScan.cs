using System.Numerics;

namespace MdxCompiler.Storage;

/// <summary>
/// Builds sparse cuboids by partitioned hashing. The cell numbers are cut into ranges, each with a table that is small
/// enough for the processor's cache. The threads first regroup a batch of facts by range, and then share out the
/// ranges. So there are no tables to merge, and each cell gets its facts in their order on any number of threads.
/// </summary>
internal sealed class SparseScan
{
    private const int RowsPerRange = 1 << 13;

    // With more, a slice would have too few facts in each.
    private const int MaxRanges = 1 << 8;

    // Each batch brings every table into the cache again, so a larger one is quicker, but takes more memory.
    private const int BatchBytes = 32 << 20;
    private const int MinSlicesPerBatch = 24;

    private readonly Reduction[] reductions;
    private readonly ScanThreads threads;
    private readonly QueryBudget budget;
    private readonly int rowCount;
    private readonly RowNumbering numbering;
    private readonly FactPartitioner[] partitioners;
    private readonly RangeFolder[] folders;
    private readonly FactSlice[] slices;

    // By range: its table until the last batch, and from then on its cells for each reduction.
    private readonly GroupTable?[] tables;
    private readonly CellRun[][] runs;

    public SparseScan(FactTable facts, CuboidKey key, Reduction[] reductions, ScanThreads threads, QueryBudget budget)
    {
        this.reductions = reductions;
        this.threads = threads;
        this.budget = budget;
        rowCount = facts.RowCount;
        numbering = NumberingOf(key, reductions[0].StatesPerCell, rowCount);
        var locator = new CellLocator(facts, key, 1L << numbering.CellShift, budget);
        partitioners = new FactPartitioner[threads.Count];
        folders = new RangeFolder[threads.Count];
        for (int thread = 0; thread < threads.Count; thread++)
        {
            partitioners[thread] = new(locator, reductions, numbering, Math.Min(rowCount, FactSlice.MaxRows));
            folders[thread] = new RangeFolder(reductions, numbering, budget);
        }

        int sliceBytes = FactSlice.MaxRows * sizeof(long) * (1 + reductions.Length);
        slices = new FactSlice[Math.Max(MinSlicesPerBatch, BatchBytes / sliceBytes)];
        tables = new GroupTable?[numbering.RangeCount];
        runs = new CellRun[numbering.RangeCount][];
    }

    public Cuboid[] Run()
    {
        int row = 0;
        do
        {
            int count = Math.Min(rowCount - row, slices.Length * FactSlice.MaxRows);
            ScanBatch(row, count);
            row += count;
        }
        while (row < rowCount);

        // The reductions that skip no fact have the same cells.
        Cuboid? complete = null;
        var cuboids = new Cuboid[reductions.Length];
        for (int index = 0; index < cuboids.Length; index++)
        {
            bool isComplete = !reductions[index].SkipsEmpties;
            double[] values = Join(index, run => run.Values);
            cuboids[index] = isComplete && complete is not null
                ? complete.WithValues(values)
                : new Cuboid(Join(index, run => run.Cells), values, budget);
            complete = isComplete ? cuboids[index] : complete;
        }

        return cuboids;
    }

    private static RowNumbering NumberingOf(CuboidKey key, long statesPerCell, int rowCount)
    {
        int cellShift = CellSort.BitsFor(statesPerCell);
        int rangeBits = BitOperations.Log2((uint)Math.Clamp(rowCount / RowsPerRange, 1, MaxRanges));
        int rangeShift = cellShift + Math.Max(0, CellSort.BitsFor(key.CellCount) - rangeBits);
        return new RowNumbering(cellShift, rangeShift, (int)((key.CellCount << cellShift) >> rangeShift) + 1);
    }

    private void ScanBatch(int firstRow, int count)
    {
        int sliceCount = (count + FactSlice.MaxRows - 1) / FactSlice.MaxRows;
        threads.Share(sliceCount, (thread, index) =>
        {
            int done = index * FactSlice.MaxRows;
            FactSlice slice = slices[index] ??= new FactSlice(numbering.RangeCount, reductions.Length);
            partitioners[thread].Fill(slice, firstRow + done, Math.Min(FactSlice.MaxRows, count - done), budget);
        });

        bool isLast = firstRow + count == rowCount;
        threads.Share(numbering.RangeCount, (thread, range) =>
        {
            RangeFolder folder = folders[thread];
            GroupTable table = tables[range] ?? folder.NewTable();
            folder.Add(table, slices.AsSpan(0, sliceCount), range);
            tables[range] = isLast ? null : table;
            runs[range] = isLast ? folder.Finish(table) : [];
        });
    }

    private T[] Join<T>(int reduction, Func<CellRun, T[]> itemsOf)
    {
        int[] starts = new int[runs.Length + 1];
        for (int range = 0; range < runs.Length; range++)
        {
            starts[range + 1] = starts[range] + runs[range][reduction].Count;
        }

        T[] joined = GC.AllocateUninitializedArray<T>(starts[^1]);
        threads.Share(runs.Length, (_, range) =>
        {
            CellRun run = runs[range][reduction];
            budget.Check();
            budget.Copy<T>(itemsOf(run).AsSpan(0, run.Count), joined.AsSpan(starts[range]));
        });
        return joined;
    }
}
