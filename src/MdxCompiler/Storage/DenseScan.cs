using System.Runtime.CompilerServices;
using MdxCompiler.Model;

namespace MdxCompiler.Storage;

/// <summary>
/// Builds a dense cuboid: each thread folds its facts into an array of states, and the arrays are then merged.
/// </summary>
internal sealed class DenseScan<TReducer>(ScanSource source, CuboidKey key, TReducer reducer, QueryBudget budget)
    where TReducer : struct, IReducer
{
    // Below this, jitting the fused loop takes longer than it saves.
    private const int MinRowsToFuse = 1 << 20;

    private const int RowsPerTake = 1 << 17;

    private readonly FactScan scan = new(source, key, source.StatesPerCell, budget);
    private readonly int stateCount = (int)(key.CellCount * source.StatesPerCell);
    private long rowsTaken;

    public Cuboid Run()
    {
        // Each thread needs its own states, which is worth it only for more rows than states.
        long minRowsPerThread = Math.Max(FactScan.MinRowsPerThread, stateCount);
        bool canFuse = source.Facts.RowCount >= Math.Max(MinRowsToFuse, stateCount)
            && source.StatesPerCell == 1
            && !source.SkipsEmpties;
        if (canFuse
            && source.Column is ExactColumn exact
            && scan.Locator.AsKeyMaps(spare: stateCount) is { Length: 1 or 2 } maps)
        {
            return new Cuboid(Finish(scan.InParallel(minRowsPerThread, (_, _) => ScanFused(maps, exact.Codes))));
        }

        return new Cuboid(Finish(scan.InParallel(minRowsPerThread, ScanBlocks)));
    }

    // Excluded facts land in the upper half of the states.
    private long[] ScanFused(KeyMap[] maps, NarrowColumn codes)
    {
        if (stateCount > CopiedStates.MaxStates)
        {
            return ScanFused<PlainStates>(maps, codes, (2 * stateCount) + 1);
        }

        if (maps is not [{ Offsets: { Length: <= CopiedStates.MaxStates } offsets }])
        {
            return ScanFused<CopiedStates>(maps, codes, (2 * stateCount) + 1);
        }

        long[] byKey = ScanFused<CopiedStatesByKey>(maps, codes, offsets.Length);
        long[] states = new long[stateCount + 1];
        for (int code = 0; code < offsets.Length; code++)
        {
            Merge(states.AsSpan(offsets[code]), byKey.AsSpan(code, 1));
        }

        return states;
    }

    // Exact states come out the same whichever thread takes which rows, so a thread that is held up simply takes fewer.
    private long[] ScanFused<TLayout>(KeyMap[] maps, NarrowColumn codes, int length)
        where TLayout : struct, IStateLayout
    {
        var fused = new FusedScan<TReducer, TLayout>(maps[0], maps.Length > 1 ? maps[1] : null, codes, reducer);
        long[] states =
            budget.NewArray<long>(length + ((FusedScan<TReducer, TLayout>.Copies - 1) * TLayout.CopySpacing));
        while (Interlocked.Add(ref rowsTaken, RowsPerTake) - RowsPerTake is var row && row < source.Facts.RowCount)
        {
            budget.Check();
            fused.Add(states, (int)row, (int)Math.Min(RowsPerTake, source.Facts.RowCount - row));
        }

        for (int copy = states.Length - length; copy > 0; copy -= TLayout.CopySpacing)
        {
            Merge(states, states.AsSpan(copy, length));
        }

        return states;
    }

    private long[] ScanBlocks(int firstRow, int endRow)
    {
        long[] states = budget.NewArray<long>(stateCount + 1);
        scan.ReadBlocks(firstRow, endRow, (numbers, codes) => Add(states, numbers, codes));
        return states;
    }

    // The spare state at the end soaks up excluded facts, without a branch.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(long[] states, ReadOnlySpan<long> numbers, ReadOnlySpan<long> codes)
    {
        TReducer local = reducer;
        long spare = states.Length - 1;
        codes = codes[..numbers.Length];
        for (int row = 0; row < numbers.Length; row++)
        {
            long number = numbers[row];
            ref long state = ref states[number ^ ((number ^ spare) & (number >> 63))];
            state = local.Add(state, codes[row]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Merge(Span<long> states, ReadOnlySpan<long> other)
    {
        for (int index = 0; index < other.Length; index++)
        {
            budget.CheckAt(index);
            states[index] = states[index] == 0 || other[index] == 0
                ? states[index] | other[index]
                : reducer.Merge(states[index], other[index]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Finish(long[][] partials)
    {
        long[] states = partials[0];
        foreach (long[] other in partials.AsSpan(1))
        {
            Merge(states, other.AsSpan(0, stateCount));
        }

        double[] values = GC.AllocateUninitializedArray<double>((int)key.CellCount);
        for (int cell = 0, index = 0, statesPerCell = (int)source.StatesPerCell; cell < values.Length; cell++)
        {
            budget.CheckAt(cell);
            Number total = Number.Empty;
            for (int end = index + statesPerCell; index < end; index++)
            {
                total = states[index] == 0 ? total : (total.IsEmpty ? 0 : total.Value) + reducer.Finish(states[index]);
            }

            values[cell] = total.Value;
        }

        return values;
    }
}
