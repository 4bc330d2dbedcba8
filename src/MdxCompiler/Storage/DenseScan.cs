using System.Runtime.CompilerServices;
using MdxCompiler.Model;

namespace MdxCompiler.Storage;

/// <summary>Builds a dense cuboid: each thread folds its facts into an array of states, and the arrays are then merged.</summary>
internal sealed class DenseScan<TReducer>(ScanSource source, CuboidKey key, TReducer reducer, QueryBudget budget)
    where TReducer : struct, IReducer
{
    // Below this, jitting the fused loop takes longer than it saves.
    private const int MinRowsToFuse = 1 << 20;

    private const int RowsPerTake = 1 << 17;

    // All the copies of this many states fit in the first-level cache.
    private const int MaxStatesToCopy = 512;

    private readonly FactScan scan = new(source, key, source.StatesPerCell, budget);
    private readonly int stateCount = (int)(key.CellCount * source.StatesPerCell);
    private long rowsTaken;

    public Cuboid Run()
    {
        // Each thread needs its own states, which is worth it only for more rows than states.
        long minRowsPerThread = Math.Max(FactScan.MinRowsPerThread, stateCount);
        bool canFuse = source.Facts.RowCount >= Math.Max(MinRowsToFuse, stateCount) && source.StatesPerCell == 1 && !source.SkipsEmpties;
        return new Cuboid(Finish(canFuse && source.Column is ExactColumn exact && scan.Locator.AsKeyMaps(spare: stateCount) is { Length: 1 or 2 } maps
            ? scan.InParallel(minRowsPerThread, (_, _) => ScanFused(maps, exact.Codes))
            : scan.InParallel(minRowsPerThread, ScanBlocks)));
    }

    // Exact states come out the same whichever thread takes which rows, so a thread that is held up simply takes fewer.
    // Excluded facts land in the upper half of the states.
    private long[] ScanFused(KeyMap[] maps, NarrowColumn codes)
    {
        int length = (2 * stateCount) + 1;
        int copySpacing = stateCount <= MaxStatesToCopy ? length : 0;
        var fused = new FusedScan<TReducer>(maps[0], maps.Length > 1 ? maps[1] : null, codes, reducer, copySpacing);
        long[] states = budget.NewArray<long>(Math.Max(length, FusedScan<TReducer>.Copies * copySpacing));
        while (Interlocked.Add(ref rowsTaken, RowsPerTake) - RowsPerTake is var row && row < source.Facts.RowCount)
        {
            budget.Check();
            fused.Add(states, (int)row, (int)Math.Min(RowsPerTake, source.Facts.RowCount - row));
        }

        for (int copy = length; copy < states.Length; copy += length)
        {
            Merge(states, states.AsSpan(copy, stateCount));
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
            states[index] = states[index] == 0 || other[index] == 0 ? states[index] | other[index] : reducer.Merge(states[index], other[index]);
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
