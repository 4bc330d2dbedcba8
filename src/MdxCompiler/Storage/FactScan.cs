using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using MdxCompiler.Model;

namespace MdxCompiler.Storage;

/// <summary>One parallel pass over the facts that builds one cuboid, a block of rows at a time.</summary>
/// <param name="facts">The facts.</param>
/// <param name="column">The values; null to count rows.</param>
/// <param name="key">The cuboid.</param>
/// <param name="reducer">How to fold values.</param>
/// <param name="statesPerCell">1, except for distinct counts, where a cell's value is the sum of that many states.</param>
/// <param name="budget">The budget of the query that needs the cuboid.</param>
internal sealed class FactScan<TReducer>(FactTable facts, MeasureColumn? column, CuboidKey key, TReducer reducer, long statesPerCell, QueryBudget budget)
    where TReducer : struct, IReducer
{
    // Two blocks of longs stay inside the first-level cache.
    private const int BlockRows = 1024;

    // Below this, handing work to another thread costs more than it saves.
    private const int MinRowsPerThread = 128 * BlockRows;

    // Below this, jitting the fused loop takes longer than it saves.
    private const int MinRowsToFuse = 1 << 20;

    private readonly CellLocator locator = new(facts, key, statesPerCell, budget);
    private readonly long stateCount = key.CellCount * statesPerCell;

    private delegate void BlockConsumer<in TPartial>(TPartial partial, ReadOnlySpan<long> cells, ReadOnlySpan<long> codes);

    /// <summary>Whether facts without a value are kept from the reducer.</summary>
    public bool SkipsEmpties { get; init; }

    public Cuboid Run() => Cuboid.ShouldBeDense(stateCount, facts.RowCount) ? RunDense() : RunSparse();

    private Cuboid RunDense()
    {
        // Each thread needs its own states, which is worth it only for more rows than states.
        long minRowsPerThread = Math.Max(MinRowsPerThread, stateCount);
        bool canFuse = facts.RowCount >= Math.Max(MinRowsToFuse, stateCount) && statesPerCell == 1 && !SkipsEmpties;
        return new Cuboid(FinishDense(canFuse && column is ExactColumn exact && locator.AsKeyMaps(spare: (int)stateCount) is { Length: 1 or 2 } maps
            ? InParallel(minRowsPerThread, (from, to) => ScanFused(new(maps[0], maps.Length > 1 ? maps[1] : null, exact.Codes, reducer), from, to))
            : InParallel(minRowsPerThread, (from, to) => ScanBlocks(new long[stateCount + 1], AddDense, from, to))));
    }

    // Excluded facts land in the upper half of the states.
    private long[] ScanFused(FusedScan<TReducer> scan, int firstRow, int endRow)
    {
        long[] states = new long[(2 * stateCount) + 1];
        for (int row = firstRow, count; row < endRow; row += count)
        {
            budget.Check();
            scan.Add(states, row, count = Math.Min(MinRowsPerThread, endRow - row));
        }

        return states;
    }

    // The spare state at the end soaks up excluded facts, without a branch.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddDense(long[] states, ReadOnlySpan<long> cells, ReadOnlySpan<long> codes)
    {
        TReducer local = reducer;
        long spare = states.Length - 1;
        codes = codes[..cells.Length];
        for (int row = 0; row < cells.Length; row++)
        {
            long cell = cells[row];
            ref long state = ref states[cell ^ ((cell ^ spare) & (cell >> 63))];
            state = local.Add(state, codes[row]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] FinishDense(long[][] partials)
    {
        long[] states = partials[0];
        foreach (long[] other in partials.AsSpan(1))
        {
            budget.Check();
            for (int index = 0; index < stateCount; index++)
            {
                states[index] = states[index] == 0 || other[index] == 0 ? states[index] | other[index] : reducer.Merge(states[index], other[index]);
            }
        }

        double[] values = GC.AllocateUninitializedArray<double>((int)key.CellCount);
        for (int cell = 0, index = 0; cell < values.Length; cell++)
        {
            Number total = Number.Empty;
            for (int end = index + (int)statesPerCell; index < end; index++)
            {
                total = states[index] == 0 ? total : (total.IsEmpty ? 0 : total.Value) + reducer.Finish(states[index]);
            }

            values[cell] = total.Value;
        }

        return values;
    }

    private Cuboid RunSparse()
    {
        CellTable[] partials = InParallel(
            MinRowsPerThread, (from, to) => ScanBlocks(new CellTable(), (table, cells, codes) => table.Add(reducer, cells, codes), from, to));
        var entries = new (long Cell, long State)[partials.Sum(table => table.Count)];
        int filled = 0;
        foreach (CellTable table in partials)
        {
            budget.Check();
            table.CopyTo(entries.AsSpan(filled));
            filled += table.Count;
        }

        return FinishSparse(CellSort.Sort(entries, stateCount, budget));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Cuboid FinishSparse((long Cell, long State)[] entries)
    {
        long[] cells = GC.AllocateUninitializedArray<long>(entries.Length);
        double[] values = new double[entries.Length];
        int count = 0;
        for (int index = 0; index < entries.Length;)
        {
            (long number, long state) = entries[index++];
            while (index < entries.Length && entries[index].Cell == number)
            {
                state = reducer.Merge(state, entries[index++].State);
            }

            long cell = statesPerCell == 1 ? number : number / statesPerCell;
            if (count == 0 || cells[count - 1] != cell)
            {
                cells[count++] = cell;
            }

            values[count - 1] += reducer.Finish(state);
        }

        Array.Resize(ref cells, count);
        Array.Resize(ref values, count);
        return new Cuboid(cells, values);
    }

    private TPartial[] InParallel<TPartial>(long minRowsPerThread, Func<int, int, TPartial> scanRows)
    {
        var partials = new TPartial[Math.Clamp(facts.RowCount / minRowsPerThread, 1, Environment.ProcessorCount)];
        if (partials.Length == 1)
        {
            ScanPart(0);
            return partials;
        }

        try
        {
            Parallel.For(0, partials.Length, ScanPart);
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        return partials;

        void ScanPart(int part) => partials[part] = scanRows(Boundary(part), Boundary(part + 1));

        int Boundary(int part) => (int)((long)facts.RowCount * part / partials.Length);
    }

    private TPartial ScanBlocks<TPartial>(TPartial partial, BlockConsumer<TPartial> consume, int firstRow, int endRow)
    {
        long[] cellBlock = new long[BlockRows];
        long[] codeBlock = new long[BlockRows];

        // Without a column, every fact has a value.
        Array.Fill(codeBlock, 1);
        for (int row = firstRow; row < endRow; row += BlockRows)
        {
            budget.Check();
            Span<long> cells = cellBlock.AsSpan(0, Math.Min(BlockRows, endRow - row));
            Span<long> codes = codeBlock.AsSpan(0, cells.Length);
            locator.Locate(row, cells);
            column?.ReadCodes(row, codes);
            if (statesPerCell > 1)
            {
                SpreadByValue(codes, cells);
            }

            if (SkipsEmpties)
            {
                CellLocator.ExcludeEmpties(codes, cells);
            }

            consume(partial, cells, codes);
        }

        return partial;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SpreadByValue(ReadOnlySpan<long> codes, Span<long> cells)
    {
        for (int row = 0; row < cells.Length; row++)
        {
            cells[row] += codes[row] >> SeenValues.Shift;
        }
    }
}
