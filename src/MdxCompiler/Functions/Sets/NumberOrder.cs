using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Sets;

/// <summary>Sorts numbers as Mondrian does: empty, -Infinity, the finite numbers, NaN, and Infinity.</summary>
internal static class NumberOrder
{
    private const int SpareCandidates = 16;
    private const long EmptyKey = long.MinValue + 1;

    /// <summary>An integer that sorts as the number does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long KeyOf(Number number)
    {
        // Empties come at random, so they are masked in and not branched on. Adding zero turns -0 into 0.
        long empty = -(long)Unsafe.BitCast<bool, byte>(number.IsEmpty);
        long bits = BitConverter.DoubleToInt64Bits(number.Value + 0.0) & ~empty;
        return double.IsFinite(BitConverter.Int64BitsToDouble(bits))
            ? (bits ^ ((bits >> 63) & long.MaxValue)) | (empty & EmptyKey)
            : double.IsNaN(number.Value) ? long.MaxValue - 2
            : number.Value > 0 ? long.MaxValue - 1
            : long.MinValue + 2;
    }

    /// <summary>
    /// The positions of the first <paramref name="count"/> values in sorted order; equal values keep their order.
    /// </summary>
    public static Span<SortEntry> First(
        EvaluationContext context, ReadOnlySpan<Number> values, int count, bool descending)
    {
        count = Math.Clamp(count, 0, values.Length);

        // Candidates gather until the buffer is full; it is then sorted and cut, and the last one left is the bar for
        // the rest. The bar soon gets high, so most values are passed over a vector at a time.
        Span<SortEntry> best =
            StableSort.Allocate(context, count == 0 ? 0 : (int)Math.Min(values.Length, (2L * count) + SpareCandidates));
        int filled = 0;
        long bar = long.MaxValue;
        for (int start = 0; start < values.Length && count > 0; start += EvaluationContext.LoopStride)
        {
            context.Spend(EvaluationContext.LoopStride);
            ReadOnlySpan<Number> known = values[..Math.Min(values.Length, start + EvaluationContext.LoopStride)];
            for (int position = start; (position =
                NextContender(known, position, bar, descending)) < known.Length; position++)
            {
                long key = SortKeys.Directed(KeyOf(values[position]), descending);
                if (key < bar)
                {
                    if (filled == best.Length)
                    {
                        StableSort.Sort(context, best);
                        filled = count;
                        bar = best[count - 1].Key;
                    }

                    best[filled++] = new SortEntry(key, position);
                }
            }
        }

        StableSort.Sort(context, best[..filled]);
        return best[..count];
    }

    // The first position from the given one whose key may be under the bar. This is KeyOf for a vector; what is not
    // finite is let through.
    private static int NextContender(ReadOnlySpan<Number> values, int position, long bar, bool descending)
    {
        ReadOnlySpan<double> numbers = MemoryMarshal.Cast<Number, double>(values);
        for (; position <= numbers.Length - Vector<double>.Count; position += Vector<double>.Count)
        {
            var raw = new Vector<double>(numbers[position..]);
            Vector<long> empty = Vector.Equals(Vector.AsVectorInt64(raw), new Vector<long>(Number.EmptyBits));
            Vector<long> bits = Vector.AndNot(Vector.AsVectorInt64(raw + Vector<double>.Zero), empty);
            Vector<long> keys = (bits ^ (Vector.IsNegative(bits) & new Vector<long>(long.MaxValue)))
                | (empty & new Vector<long>(EmptyKey));
            Vector<long> contends = Vector.LessThan(keys ^ new Vector<long>(descending ? -1 : 0), new Vector<long>(bar))
                | ~Vector.AsVectorInt64(Vector.IsFinite(Vector.AsVectorDouble(bits)));
            if (contends != Vector<long>.Zero)
            {
                return position + Vector.IndexOfWhereAllBitsSet(contends);
            }
        }

        return position;
    }
}
