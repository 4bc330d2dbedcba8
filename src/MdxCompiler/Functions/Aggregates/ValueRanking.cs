using MdxCompiler.Functions.Sets;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Aggregates;

/// <summary>A <see cref="Ranking"/> of values of any type, in the order that <c>Order</c> gives them.</summary>
internal readonly struct ValueRanking(CellValue[] ascending)
{
    public static ValueRanking Of(EvaluationContext context, PerTuple<CellValue> values)
    {
        Span<SortEntry> entries = SortKeys.Sorted(context, values);
        var sorted = new CellValue[entries.Length];
        for (int place = 0; place < sorted.Length; place++)
        {
            context.Spend(1);
            sorted[place] = values[entries[place].Position];
        }

        return new ValueRanking(sorted);
    }

    /// <summary>One more than the number of greater values; an empty value comes after them all.</summary>
    public static Number RankOf(EvaluationContext context, ValueRanking ranking, CellValue value) =>
        ranking.CountAbove(context, value) + 1;

    private int CountAbove(EvaluationContext context, CellValue value)
    {
        int low = 0;
        int high = ascending.Length;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            if (SortKeys.Precedes(context, value, ascending[middle]))
            {
                high = middle;
            }
            else
            {
                low = middle + 1;
            }
        }

        return ascending.Length - low;
    }
}
