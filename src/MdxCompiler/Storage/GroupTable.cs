using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MdxCompiler.Storage;

/// <summary>
/// The occupied rows of states in one range of a sparse scan, in the order that they first came, with a hash index by
/// their numbers.
/// </summary>
internal sealed class GroupTable(int width)
{
    // So that a search seldom meets another row, which would be a mispredicted branch.
    private const int SlotsPerRow = 4;
    private const int MinCapacity = 64;

    // A larger table would not stay in the cache.
    private const int MaxRowsToPrefetch = 1 << 16;
    private const int LongsPerCacheLine = 8;

    // Open addressing. A slot holds a row's index plus one, or 0.
    private int[] slots = [];
    private int slotBits;
    private long[] numbers = [];
    private int capacity;

    public int Count { get; private set; }

    public ReadOnlySpan<long> Numbers => numbers.AsSpan(0, Count);

    /// <summary>The states, as <see cref="StateRows"/> lays them out.</summary>
    public long[] States { get; private set; } = [];

    /// <summary>
    /// Reads the table from end to end, if so many facts are coming that they would miss most of it piece by piece.
    /// </summary>
    /// <returns>A meaningless number, which keeps the JIT from dropping the reads.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public long Prefetch(int comingFacts)
    {
        long touched = 0;
        if (Count > 0 && Count <= Math.Min(comingFacts * 2L, MaxRowsToPrefetch))
        {
            touched |= Touch(Numbers);
            touched |= Touch(States.AsSpan(0, Count * width));
            touched |= Touch(MemoryMarshal.Cast<int, long>(slots.AsSpan(0, 1 << slotBits)));
        }

        return touched;
    }

    /// <summary>Finds or adds the row of each number, and gives its index times the width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Locate(ReadOnlySpan<long> wanted, Span<long> starts, in QueryBudget budget)
    {
        if (Count + wanted.Length > capacity)
        {
            Resize(Count + wanted.Length, budget);
        }

        int[] index = slots;
        long[] known = numbers;
        int bits = slotBits;
        int mask = (1 << bits) - 1;
        int count = Count;
        long rowWidth = width;
        for (int fact = 0; fact < wanted.Length; fact++)
        {
            long number = wanted[fact];
            int slot = HomeOf(number, bits);
            int row = index[slot] - 1;
            while (row >= 0 && known[row] != number)
            {
                slot = (slot + 1) & mask;
                row = index[slot] - 1;
            }

            if (row < 0)
            {
                row = count++;
                known[row] = number;
                index[slot] = count;
            }

            starts[fact] = row * rowWidth;
        }

        Count = count;
    }

    /// <summary>Empties the table for another range, which is expected to have about as many rows.</summary>
    public void Clear(QueryBudget budget)
    {
        int expected = Count;
        budget.Clear(States.AsSpan(0, Count * width));
        Count = 0;
        Resize(expected, budget);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Touch(ReadOnlySpan<long> items)
    {
        long touched = 0;
        for (int index = 0; index < items.Length; index += LongsPerCacheLine)
        {
            touched |= items[index];
        }

        return touched;
    }

    // Fibonacci hashing spreads cell numbers, which come in regular strides.
    private static int HomeOf(long number, int bits) => (int)(((ulong)number * 0x9E37_79B9_7F4A_7C15) >> (64 - bits));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Resize(int rows, QueryBudget budget)
    {
        capacity = 1 << CellSort.BitsFor(Math.Max(rows, MinCapacity));
        slotBits = CellSort.BitsFor((long)capacity * SlotsPerRow);
        if (capacity > numbers.Length)
        {
            Allocate(budget);
        }

        budget.Clear(slots.AsSpan(0, 1 << slotBits));
        for (int row = 0; row < Count; row++)
        {
            budget.CheckAt(row);
            int slot = HomeOf(numbers[row], slotBits);
            while (slots[slot] != 0)
            {
                slot = (slot + 1) & ((1 << slotBits) - 1);
            }

            slots[slot] = row + 1;
        }
    }

    private void Allocate(QueryBudget budget)
    {
        long stateCount = (long)capacity * width;
        long longest = Math.Max(stateCount, (long)capacity * SlotsPerRow);
        QueryBudget.Require("a range of an aggregate", longest, "the length of an array", Array.MaxLength);
        long[] moreNumbers = GC.AllocateUninitializedArray<long>(capacity);
        long[] moreStates = budget.NewArray<long>((int)stateCount);
        budget.Copy(Numbers, moreNumbers);
        budget.Copy<long>(States.AsSpan(0, Count * width), moreStates);
        numbers = moreNumbers;
        States = moreStates;
        slots = GC.AllocateUninitializedArray<int>(capacity * SlotsPerRow);
    }
}
