using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Sets;

/// <summary>Sorts numbers as Mondrian does: -Infinity, then empty, then the other numbers, then NaN.</summary>
internal static class NumberOrder
{
    /// <summary>An integer that sorts as the number does.</summary>
    public static long KeyOf(Number number)
    {
        // Adding zero turns -0 into 0.
        long bits = BitConverter.DoubleToInt64Bits(number.Value + 0.0);
        return double.IsFinite(number.Value) ? bits ^ ((bits >> 63) & long.MaxValue)
            : number.IsEmpty ? long.MinValue + 2
            : double.IsNaN(number.Value) ? long.MaxValue
            : number.Value > 0 ? long.MaxValue - 1
            : long.MinValue + 1;
    }

    /// <summary>The positions of the first <paramref name="count"/> values in sorted order; equal values keep their order.</summary>
    public static int[] First(EvaluationContext context, ReadOnlySpan<Number> values, int count, bool descending)
    {
        count = Math.Clamp(count, 0, values.Length);

        // The heap holds the best so far with the worst of them on top, so most values cost one comparison.
        var best = new PriorityQueue<int, (long Key, int Position)>(count);
        long threshold = long.MinValue;
        for (int position = 0; position < values.Length && count > 0; position++)
        {
            long key = descending ? KeyOf(values[position]) : -KeyOf(values[position]);
            if (key > threshold)
            {
                context.Spend(8);
                if (best.Count == count)
                {
                    best.Dequeue();
                }

                best.Enqueue(position, (key, -position));
                threshold = best.Count == count && best.TryPeek(out _, out (long Key, int) worst) ? worst.Key : long.MinValue;
            }
        }

        int[] positions = new int[count];
        for (int place = count - 1; place >= 0; place--)
        {
            context.Spend(8);
            positions[place] = best.Dequeue();
        }

        return positions;
    }
}
