using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Aggregates;

/// <summary>Medians and percentiles, found by selection instead of a sort.</summary>
[FunctionFamily("Aggregates")]
internal static class Quantiles
{
    private const string SkipsEmpties = "Empty values are skipped; with none left, the result is empty.";

    [Function("Median", "The middle value over the set.", "Median([Time].[2020].Children, [Measures].[Unit Sales])", Empty = SkipsEmpties)]
    public static Number Median(EvaluationContext context, TupleSet set, PerTuple<Number> value) => Percentile(context, set, value, 50);

    [Function("Percentile", "The value below which that percentage of the values lie, interpolated.", "Percentile([Time].[2020].Children, [Measures].[Unit Sales], 90)", Empty = SkipsEmpties)]
    public static Number Percentile(EvaluationContext context, TupleSet set, PerTuple<Number> value, double percent)
    {
        Span<Number> present = context.Scratch.Numbers(set.Count);
        int count = 0;
        foreach (Number number in value.Values)
        {
            present[count] = number;
            count += System.Runtime.CompilerServices.Unsafe.BitCast<bool, byte>(!number.IsEmpty);
        }

        if (count == 0)
        {
            return Number.Empty;
        }

        Span<double> values = System.Runtime.InteropServices.MemoryMarshal.Cast<Number, double>(present[..count]);
        double place = (count - 1) * Math.Clamp(percent, 0, 100) / 100;
        int below = (int)place;
        double low = Select(context, values, below);
        return place == below ? low : low + ((Select(context, values[(below + 1)..], 0) - low) * (place - below));
    }

    // Quickselect: leaves the value of that rank in its sorted place, with nothing greater before it. NaN sorts first.
    private static double Select(EvaluationContext context, Span<double> values, int rank)
    {
        while (values.Length > 1)
        {
            context.Spend(values.Length);
            double pivot = values[(int)((ulong)values.Length * 0x9E37_79B9 >> 32)];
            int less = MoveToFront(values, pivot, orEqual: false);
            int notGreater = rank < less ? less : less + MoveToFront(values[less..], pivot, orEqual: true);
            if (double.IsNaN(pivot) || (rank >= less && rank < notGreater))
            {
                return pivot;
            }

            values = rank < less ? values[..less] : values[notGreater..];
            rank -= rank < less ? 0 : notGreater;
        }

        return values[0];
    }

    // Swaps unconditionally, because a branch on random data is mispredicted half the time.
    private static int MoveToFront(Span<double> values, double pivot, bool orEqual)
    {
        int count = 0;
        for (int index = 0; index < values.Length; index++)
        {
            double value = values[index];
            (values[index], values[count]) = (values[count], value);
            count += System.Runtime.CompilerServices.Unsafe.BitCast<bool, byte>(orEqual ? value <= pivot : value < pivot);
        }

        return count;
    }
}
