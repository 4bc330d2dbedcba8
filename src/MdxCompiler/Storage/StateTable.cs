using System.Runtime.CompilerServices;

namespace MdxCompiler.Storage;

/// <summary>A cell's number, with what is known of it so far.</summary>
internal struct CellState(long cell, long state) : INumberedCell
{
    public long State = state;

    public readonly long Cell => cell;
}

/// <summary>
/// The states of some occupied cells while one thread builds a sparse cuboid: a hash table with open addressing.
/// </summary>
internal struct StateTable()
{
    private const int InitialBits = 4;

    private CellState[] slots = new CellState[1 << InitialBits];
    private int shift = 64 - InitialBits;

    public int Count { get; private set; }

    /// <summary>
    /// Reads the slot where the search for a cell starts, which brings it into the processor's cache.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly long Touch(long cell) => slots[HomeOf(cell)].State;

    /// <summary>The cell's state. If that is 0 the cell is new, and the caller must give it another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref long StateOf(long cell, scoped in QueryBudget budget)
    {
        ref CellState slot = ref Find(cell);
        if (slot.State == 0)
        {
            if (++Count * 2L > slots.Length)
            {
                Grow(budget);
                slot = ref Find(cell);
            }

            slot = new CellState(cell, 0);
        }

        return ref slot.State;
    }

    /// <summary>Hands over the entries, says how many they are, and lets go of the table's memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int MoveTo(Span<CellState> target, QueryBudget budget)
    {
        int count = 0;
        for (int position = 0; count < Count; position++)
        {
            budget.CheckAt(position);
            target[count] = slots[position];
            count += slots[position].State == 0 ? 0 : 1;
        }

        this = default;
        return count;
    }

    // Fibonacci hashing spreads cell numbers, which come in regular strides.
    private readonly int HomeOf(long cell) => (int)(((ulong)cell * 0x9E37_79B9_7F4A_7C15) >> shift);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly ref CellState Find(long cell)
    {
        CellState[] all = slots;
        int position = HomeOf(cell);
        while (all[position].Cell != cell && all[position].State != 0)
        {
            position = (position + 1) & (all.Length - 1);
        }

        return ref all[position];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Grow(QueryBudget budget)
    {
        CellState[] old = slots;
        slots = budget.NewArray<CellState>(old.Length * 2);
        shift--;
        for (int position = 0; position < old.Length; position++)
        {
            budget.CheckAt(position);
            if (old[position].State != 0)
            {
                Find(old[position].Cell) = old[position];
            }
        }
    }
}
