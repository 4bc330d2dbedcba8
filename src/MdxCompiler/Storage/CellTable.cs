using System.Runtime.CompilerServices;

namespace MdxCompiler.Storage;

/// <summary>The states of the occupied cells of a sparse cuboid while one thread builds it: a hash table with open addressing.</summary>
internal sealed class CellTable
{
    private (long Cell, long State)[] slots = new (long, long)[1 << 12];
    private int shift = 64 - 12;

    public int Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add<TReducer>(TReducer reducer, ReadOnlySpan<long> cells, ReadOnlySpan<long> codes)
        where TReducer : struct, IReducer
    {
        while ((Count + cells.Length) * 2L > slots.Length)
        {
            Grow();
        }

        for (int row = 0; row < cells.Length; row++)
        {
            if (cells[row] >= 0)
            {
                ref (long Cell, long State) slot = ref Find(cells[row]);
                Count += slot.State == 0 ? 1 : 0;
                slot = (cells[row], reducer.Add(slot.State, codes[row]));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyTo(Span<(long Cell, long State)> target)
    {
        int count = 0;
        foreach ((long Cell, long State) slot in slots)
        {
            if (slot.State != 0)
            {
                target[count++] = slot;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref (long Cell, long State) Find(long cell)
    {
        // Fibonacci hashing spreads cell numbers, which come in regular strides.
        int position = (int)(((ulong)cell * 0x9E37_79B9_7F4A_7C15) >> shift);
        while (slots[position].State != 0 && slots[position].Cell != cell)
        {
            position = (position + 1) & (slots.Length - 1);
        }

        return ref slots[position];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Grow()
    {
        (long Cell, long State)[] old = slots;
        (slots, shift) = (new (long, long)[old.Length * 2], shift - 1);
        foreach ((long Cell, long State) slot in old)
        {
            if (slot.State != 0)
            {
                Find(slot.Cell) = slot;
            }
        }
    }
}
