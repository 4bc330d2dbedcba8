using System.Runtime.CompilerServices;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Sets;

/// <summary>Sorts numbers as Mondrian does: empty, -Infinity, the finite numbers, NaN, and Infinity.</summary>
internal static class NumberOrder
{
    private const int SpareCandidates = 16;

    /// <summary>An integer that sorts as the number does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long KeyOf(Number number)
    {
        // Empties come at random, so they are masked in and not branched on. Adding zero turns -0 into 0.
        long empty = -(long)Unsafe.BitCast<bool, byte>(number.IsEmpty);
        long bits = BitConverter.DoubleToInt64Bits(number.Value + 0.0) & ~empty;
        return double.IsFinite(BitConverter.Int64BitsToDouble(bits)) ? (bits ^ ((bits >> 63) & long.MaxValue)) | (empty & (long.MinValue + 1))
            : double.IsNaN(number.Value) ? long.MaxValue - 2
            : number.Value > 0 ? long.MaxValue - 1
            : long.MinValue + 2;
    }

    /// <summary>The positions of the first <paramref name="count"/> values in sorted order; equal values keep their order.</summary>
    public static Span<SortEntry> First(EvaluationContext context, ReadOnlySpan<Number> values, int count, bool descending)
    {
        count = Math.Clamp(count, 0, values.Length);

        // Candidates gather until the buffer is full; it is then sorted and cut, and the last one left is the bar for the
        // rest. The bar soon gets high, so most values cost one comparison.
        Span<SortEntry> best = StableSort.Allocate(context, count == 0 ? 0 : (int)Math.Min(values.Length, (2L * count) + SpareCandidates));
        (int filled, long bar) = (0, long.MaxValue);
        for (int position = 0; position < values.Length && count > 0; position++)
        {
            if (position % EvaluationContext.LoopStride == 0)
            {
                context.Spend(EvaluationContext.LoopStride);
            }

            long key = SortKeys.Directed(KeyOf(values[position]), descending);
            if (key < bar)
            {
                if (filled == best.Length)
                {
                    StableSort.Sort(context, best);
                    (filled, bar) = (count, best[count - 1].Key);
                }

                best[filled++] = new SortEntry(key, position);
            }
        }

        StableSort.Sort(context, best[..filled]);
        return best[..count];
    }
}
