using System.Runtime.CompilerServices;
using MdxCompiler.Model;

namespace MdxCompiler.Storage;

/// <summary>Builds a dense cuboid: each thread folds its facts into an array of states, and the arrays are then merged.</summary>
internal sealed class DenseScan<TReducer>(ScanSource source, CuboidKey key, TReducer reducer, QueryBudget budget)
    where TReducer : struct, IReducer
{
    // Below this, jitting the fused loop takes longer than it saves.
    private const int MinRowsToFuse = 1 << 20;

    private readonly FactScan scan = new(source, key, source.StatesPerCell, budget);
    private readonly int stateCount = (int)(key.CellCount * source.StatesPerCell);

    public Cuboid Run()
    {
        // Each thread needs its own states, which is worth it only for more rows than states.
        long minRowsPerThread = Math.Max(FactScan.MinRowsPerThread, stateCount);
        bool canFuse = source.Facts.RowCount >= Math.Max(MinRowsToFuse, stateCount) && source.StatesPerCell == 1 && !source.SkipsEmpties;
        return new Cuboid(Finish(canFuse && source.Column is ExactColumn exact && scan.Locator.AsKeyMaps(spare: stateCount) is { Length: 1 or 2 } maps
            ? scan.InParallel(minRowsPerThread, (from, to) => ScanFused(new(maps[0], maps.Length > 1 ? maps[1] : null, exact.Codes, reducer), from, to))
            : scan.InParallel(minRowsPerThread, ScanBlocks)));
    }

    // Excluded facts land in the upper half of the states.
    private long[] ScanFused(FusedScan<TReducer> fused, int firstRow, int endRow)
    {
        long[] states = budget.NewArray<long>((2 * stateCount) + 1);
        for (int row = firstRow, count; row < endRow; row += count)
        {
            budget.Check();
            fused.Add(states, row, count = Math.Min(FactScan.MinRowsPerThread, endRow - row));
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
    private double[] Finish(long[][] partials)
    {
        long[] states = partials[0];
        foreach (long[] other in partials.AsSpan(1))
        {
            for (int index = 0; index < stateCount; index++)
            {
                budget.CheckAt(index);
                states[index] = states[index] == 0 || other[index] == 0 ? states[index] | other[index] : reducer.Merge(states[index], other[index]);
            }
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
