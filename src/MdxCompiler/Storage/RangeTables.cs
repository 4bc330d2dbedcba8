using System.Runtime.CompilerServices;

namespace MdxCompiler.Storage;

/// <summary>
/// One thread's states for a sparse cuboid, in a table for each range of numbers. Facts wait in a queue for their
/// range and go into its table together, since going from table to table would miss the TLB each time.
/// </summary>
internal sealed class RangeTables<TReducer>(TReducer reducer, int rangeCount, int rangeShift, QueryBudget budget)
    where TReducer : struct, IReducer
{
    // Not a power of two, or the queues would all compete for the same few cache lines.
    private const int QueueLength = 2_000;

    private readonly StateTable[] tables = [.. Enumerable.Range(0, rangeCount).Select(_ => new StateTable())];
    private readonly (long Number, long Code)[] queues =
        GC.AllocateUninitializedArray<(long, long)>(rangeCount * QueueLength);
    private readonly int[] queued = new int[rangeCount];

    /// <summary>Meaningless, and kept only so that the JIT does not drop the reads that warm the cache.</summary>
    public long Touched { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<long> numbers, ReadOnlySpan<long> codes)
    {
        for (int row = 0; row < numbers.Length; row++)
        {
            if (numbers[row] >= 0)
            {
                int range = (int)(numbers[row] >> rangeShift);
                queues[(range * QueueLength) + queued[range]] = (numbers[row], codes[row]);
                if (++queued[range] == QueueLength)
                {
                    Flush(range);
                }
            }
        }
    }

    /// <summary>A range's table, with all the facts that have been added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ref StateTable Flush(int range)
    {
        ref StateTable table = ref tables[range];
        ReadOnlySpan<(long Number, long Code)> facts = queues.AsSpan(range * QueueLength, queued[range]);
        TReducer local = reducer;
        queued[range] = 0;

        // Nearly every slot is a cache miss. In this first loop nothing waits for one, so they overlap.
        long touched = 0;
        foreach ((long number, _) in facts)
        {
            touched |= table.Touch(number);
        }

        Touched = touched;
        foreach ((long number, long code) in facts)
        {
            ref long state = ref table.StateOf(number, in budget);
            state = local.Add(state, code);
        }

        return ref table;
    }
}
