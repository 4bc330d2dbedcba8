using System.Numerics;
using System.Runtime.CompilerServices;

namespace MdxCompiler.Storage;

/// <summary>A stable radix sort of cells by number: linear in time, and it heeds the budget as it goes.</summary>
internal static class CellSort
{
    private const int DigitBits = 11;
    private const int DigitMask = (1 << DigitBits) - 1;
    private const int PollMask = (1 << 20) - 1;

    /// <summary>Returns the entries in order, in the given array or in another. Every cell number is below <paramref name="limit"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (long Cell, long State)[] Sort((long Cell, long State)[] entries, long limit, QueryBudget budget)
    {
        (long Cell, long State)[] spare = GC.AllocateUninitializedArray<(long, long)>(entries.Length);
        int[] starts = new int[DigitMask + 2];
        for (int shift = 0; shift <= BitOperations.Log2((ulong)limit); shift += DigitBits)
        {
            Array.Clear(starts);
            foreach ((long cell, _) in entries)
            {
                starts[((cell >> shift) & DigitMask) + 1]++;
            }

            for (int digit = 1; digit < starts.Length; digit++)
            {
                starts[digit] += starts[digit - 1];
            }

            for (int index = 0; index < entries.Length; index++)
            {
                if ((index & PollMask) == 0)
                {
                    budget.Check();
                }

                spare[starts[(entries[index].Cell >> shift) & DigitMask]++] = entries[index];
            }

            (entries, spare) = (spare, entries);
        }

        return entries;
    }
}
