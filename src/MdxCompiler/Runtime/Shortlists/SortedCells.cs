using System.Runtime.CompilerServices;
using MdxCompiler.Storage;

namespace MdxCompiler.Runtime;

/// <summary>Ascending cell numbers, counted from an origin, and their values.</summary>
internal readonly ref struct SortedCells(ReadOnlySpan<long> cells, ReadOnlySpan<double> values, long origin = 0)
{
    // A line of the processor's cache holds this many cells.
    private const int Near = 8;

    private readonly ReadOnlySpan<long> cells = cells;
    private readonly ReadOnlySpan<double> values = values;
    private readonly long origin = origin;

    /// <summary>
    /// A sparse cuboid's first entry at or after a cell, which lies at or after an entry, and maybe near.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Seek(Cuboid cuboid, int from, long cell)
    {
        long[] cells = cuboid.Cells!;
        if (cells.Length - from > Near && cells[from + Near] < cell)
        {
            return cuboid.FirstEntryAtOrAfter(cell);
        }

        while (from < cells.Length && cells[from] < cell)
        {
            from++;
        }

        return from;
    }

    /// <summary>The same without a cuboid's directory. It doubles its step, so a near one is found in a few.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Seek(long[] cells, int from, int end, long cell)
    {
        int length = 1;
        while (length < end - from && cells[from + length - 1] < cell)
        {
            from += length;
            length *= 2;
        }

        for (length = Math.Min(length, end - from); length > 0;)
        {
            int half = (length + 1) >> 1;
            from += half & (int)((cells[from + half - 1] - cell) >> 63);
            length -= half;
        }

        return from;
    }

    /// <summary>Adds the other's values, times a sign, to these. Cells whose values cancel are left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Merge(SortedCells other, double sign, Span<long> mergedCells, Span<double> sums)
    {
        int count = 0;
        int here = 0;
        int there = 0;

        // Which side comes next is as good as random, so masks take the place of branches.
        while (here < cells.Length && there < other.cells.Length)
        {
            long cell = cells[here] - origin;
            long otherCell = other.cells[there] - other.origin;
            long takesThis = ~((otherCell - cell) >> 63);
            long takesOther = ~((cell - otherCell) >> 63);
            double sum = Masked(values[here], takesThis) + (sign * Masked(other.values[there], takesOther));
            mergedCells[count] = (cell & takesThis) | (otherCell & takesOther);
            sums[count] = sum;
            count += Unsafe.BitCast<bool, byte>(sum != 0);
            here -= (int)takesThis;
            there -= (int)takesOther;
        }

        count += CopyFrom(here, 1, mergedCells[count..], sums[count..]);
        return count + other.CopyFrom(there, sign, mergedCells[count..], sums[count..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Masked(double value, long mask) =>
        BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(value) & mask);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CopyFrom(int first, double sign, Span<long> mergedCells, Span<double> sums)
    {
        int count = 0;
        for (int index = first; index < cells.Length; index++)
        {
            mergedCells[count] = cells[index] - origin;
            sums[count] = sign * values[index];
            count += Unsafe.BitCast<bool, byte>(values[index] != 0);
        }

        return count;
    }
}
