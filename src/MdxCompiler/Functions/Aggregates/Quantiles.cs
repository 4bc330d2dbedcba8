using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Aggregates;

/// <summary>Medians and percentiles, found by selection instead of a sort.</summary>
[FunctionFamily("Aggregates")]
internal static class Quantiles
{
    private const string SkipsEmpties = "Empty values are skipped; with none left, the result is empty.";

    [Function(
        "Median",
        "The middle value over the set.",
        "Median([Time].[2020].Children, [Measures].[Unit Sales])",
        Empty = SkipsEmpties)]
    [OverValues]
    public static Number Median(EvaluationContext context, TupleSet set, PerTuple<Number> value) =>
        Interpolate(context, value, 50);

    [Function(
        "Percentile",
        "The value below which that percentage of the values lie, interpolated.",
        "Percentile([Time].[2020].Children, [Measures].[Unit Sales], 90)", Empty = SkipsEmpties)]
    [OverValues]
    public static Number Percentile(EvaluationContext context, TupleSet set, PerTuple<Number> value, double percent) =>
        double.IsNaN(percent) ? percent : Interpolate(context, value, Math.Clamp(percent, 0, 100));

    [Function(
        "FirstQ",
        "The first quartile: of n sorted values, the one at n / 4 from 0, averaged with the next where that is whole.",
            "FirstQ([Time].[Month].Members, [Measures].[Unit Sales])", Empty = SkipsEmpties)]
    [OverValues]
    public static Number FirstQ(EvaluationContext context, TupleSet set, PerTuple<Number> value) =>
        Quartile(context, value, 1);

    [Function(
        "ThirdQ",
        "The third quartile: of n sorted values, the one at 3n / 4 from 0, averaged with the next where that is whole.",
            "ThirdQ([Time].[Month].Members, [Measures].[Unit Sales])", Empty = SkipsEmpties)]
    [OverValues]
    public static Number ThirdQ(EvaluationContext context, TupleSet set, PerTuple<Number> value) =>
        Quartile(context, value, 3);

    private static Number Interpolate(EvaluationContext context, PerTuple<Number> values, double percent)
    {
        Span<double> present = WithoutEmpties(context, values);
        return present.IsEmpty ? Number.Empty : At(context, present, (present.Length - 1) * percent / 100);
    }

    private static Number Quartile(EvaluationContext context, PerTuple<Number> values, int quarters)
    {
        Span<double> present = WithoutEmpties(context, values);
        (long place, long rest) = Math.DivRem((long)present.Length * quarters, 4);
        return present.IsEmpty
            ? Number.Empty
            : At(context, present, rest == 0 && place < present.Length - 1 ? place + 0.5 : place);
    }

    private static Span<double> WithoutEmpties(EvaluationContext context, PerTuple<Number> values)
    {
        context.Spend(values.Count);
        Span<Number> present = context.Scratch.Numbers(values.Count);
        int count = 0;
        foreach (Number number in values.Values)
        {
            present[count] = number;
            count += Unsafe.BitCast<bool, byte>(!number.IsEmpty);
        }

        return MemoryMarshal.Cast<Number, double>(present[..count]);
    }

    // The value at a place in sorted order, which may lie between two of them.
    private static double At(EvaluationContext context, Span<double> values, double place)
    {
        int below = (int)place;
        double low = Select(context, values, below);
        double high = place == below ? low : Select(context, values[(below + 1)..], 0);
        double share = place - below;
        return low == high ? low
            : double.IsFinite(high - low) ? low + ((high - low) * share)
            : (low * (1 - share)) + (high * share);
    }

    // Quickselect: leaves the value of that rank in its sorted place, with nothing greater before it. NaN sorts last.
    private static double Select(EvaluationContext context, Span<double> values, int rank)
    {
        while (values.Length > 1)
        {
            double pivot = values[(int)((ulong)values.Length * 0x9E37_79B9 >> 32)];
            int less = double.IsNaN(pivot)
                ? MoveToFront(context, values, double.PositiveInfinity, orEqual: true)
                : MoveToFront(context, values, pivot, orEqual: false);
            int notGreater = rank < less ? less
                : double.IsNaN(pivot) ? values.Length
                : less + MoveToFront(context, values[less..], pivot, orEqual: true);
            if (rank >= less && rank < notGreater)
            {
                return pivot;
            }

            values = rank < less ? values[..less] : values[notGreater..];
            rank -= rank < less ? 0 : notGreater;
        }

        return values[0];
    }

    // Swaps unconditionally, because a branch on random data is mispredicted half the time.
    private static int MoveToFront(EvaluationContext context, Span<double> values, double pivot, bool orEqual)
    {
        context.Spend(values.Length);
        int count = 0;
        for (int index = 0; index < values.Length; index++)
        {
            double value = values[index];
            (values[index], values[count]) = (values[count], value);
            count += Unsafe.BitCast<bool, byte>(orEqual ? value <= pivot : value < pivot);
        }

        return count;
    }
}
