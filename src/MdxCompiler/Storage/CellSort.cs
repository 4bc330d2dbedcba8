using System.Numerics;
using System.Runtime.CompilerServices;

namespace MdxCompiler.Storage;

/// <summary>What <see cref="CellSort"/> sorts.</summary>
internal interface INumberedCell
{
    long Cell { get; }
}

/// <summary>A stable radix sort of cells by number: linear in time, and it heeds the budget as it goes.</summary>
internal static class CellSort
{
    // The counts for a digit of this size stay in the first-level cache.
    private const int MaxDigitBits = 11;

    /// <summary>How many bits the numbers below a limit need.</summary>
    public static int BitsFor(long limit) => limit <= 1 ? 0 : BitOperations.Log2((ulong)limit - 1) + 1;

    /// <summary>
    /// Orders the entries by the low bits of their numbers. The result is in their place, or in that of the spare.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Span<T> Sort<T>(Span<T> entries, Span<T> spare, int bits, QueryBudget budget)
        where T : struct, INumberedCell
    {
        // A digit has no more values than there are entries, and the digits are of even size.
        int passes = (int)Math.Ceiling((double)bits / Math.Clamp(BitsFor(entries.Length), 4, MaxDigitBits));
        int digitBits = passes == 0 ? 0 : (bits + passes - 1) / passes;
        int mask = (1 << digitBits) - 1;
        Span<int> starts = stackalloc int[mask + 2];
        spare = spare[..entries.Length];
        for (int shift = 0; shift < bits && entries.Length > 1; shift += digitBits)
        {
            starts.Clear();
            for (int index = 0; index < entries.Length; index++)
            {
                budget.CheckAt(index);
                starts[((int)(entries[index].Cell >> shift) & mask) + 1]++;
            }

            for (int digit = 1; digit < starts.Length; digit++)
            {
                starts[digit] += starts[digit - 1];
            }

            for (int index = 0; index < entries.Length; index++)
            {
                budget.CheckAt(index);
                spare[starts[(int)(entries[index].Cell >> shift) & mask]++] = entries[index];
            }

            Span<T> sorted = spare;
            spare = entries;
            entries = sorted;
        }

        return entries;
    }
}
