using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Sets;

/// <summary>The tuples with the greatest or the least values. These ignore the hierarchy, and keep ties in order.</summary>
[FunctionFamily("Sets")]
internal static class TopAndBottom
{
    private const string EmptiesAreLowest = "Empty values sort lowest.";
    private const string EqualShares = "If every value is empty, the tuples have equal shares.";

    [Function("TopCount", "The first tuples of the set.", "TopCount([Time].[Year].Members, 2)")]
    public static TupleSet TopCount(TupleSet set, int count) => Subsets.Head(set, count);

    [Function("TopCount", "The tuples with the greatest values, greatest first.", "TopCount([Time].[Year].Members, 2, [Measures].[Store Sales])", Empty = EmptiesAreLowest)]
    public static TupleSet TopCount(EvaluationContext context, TupleSet set, int count, PerTuple<Number> value) =>
        StableSort.Pick(context, set, NumberOrder.First(context, value.Values, count, descending: true));

    [Function("BottomCount", "The last tuples of the set.", "BottomCount([Time].[Year].Members, 2)")]
    public static TupleSet BottomCount(TupleSet set, int count) => Subsets.Tail(set, count);

    [Function("BottomCount", "The tuples with the least values, least first.", "BottomCount([Time].[Year].Members, 2, [Measures].[Store Sales])", Empty = EmptiesAreLowest)]
    public static TupleSet BottomCount(EvaluationContext context, TupleSet set, int count, PerTuple<Number> value) =>
        StableSort.Pick(context, set, NumberOrder.First(context, value.Values, count, descending: false));

    [Function("TopSum", "The tuples with the greatest values, until those add up to the target.", "TopSum([Products].[Category].Members, 100000, [Measures].[Store Sales])")]
    public static TupleSet TopSum(EvaluationContext context, TupleSet set, double target, PerTuple<Number> value) =>
        UpTo(context, set, target, value, descending: true, isPercentage: false);

    [Function("BottomSum", "The tuples with the least values, until those add up to the target.", "BottomSum([Products].[Category].Members, 20000, [Measures].[Store Sales])")]
    public static TupleSet BottomSum(EvaluationContext context, TupleSet set, double target, PerTuple<Number> value) =>
        UpTo(context, set, target, value, descending: false, isPercentage: false);

    [Function("TopPercent", "The tuples with the greatest values, until those make up that percentage of the total.", "TopPercent([Products].[Category].Members, 50, [Measures].[Store Sales])",
        Empty = EqualShares)]
    public static TupleSet TopPercent(EvaluationContext context, TupleSet set, double percent, PerTuple<Number> value) =>
        UpTo(context, set, percent, value, descending: true, isPercentage: true);

    [Function("BottomPercent", "The tuples with the least values, until those make up that percentage of the total.", "BottomPercent([Products].[Category].Members, 10, [Measures].[Store Sales])",
        Empty = EqualShares)]
    public static TupleSet BottomPercent(EvaluationContext context, TupleSet set, double percent, PerTuple<Number> value) =>
        UpTo(context, set, percent, value, descending: false, isPercentage: true);

    private static TupleSet UpTo(EvaluationContext context, TupleSet set, double target, PerTuple<Number> values, bool descending, bool isPercentage)
    {
        Span<SortEntry> sorted = StableSort.Of(context, SortKeys.OfNumbers(context, values, descending));
        Number total = Number.Empty;
        foreach (SortEntry entry in isPercentage ? sorted : [])
        {
            context.Spend(1);
            total = Arithmetic.Add(total, values[entry.Position]);
        }

        int count = 0;
        for (double reached = 0; count < sorted.Length; count++)
        {
            context.Spend(1);
            Number value = values[sorted[count].Position];

            // A hundred percent takes in the empty values at the end too.
            if (reached >= target && !(isPercentage && target == 100 && value.IsEmpty))
            {
                break;
            }

            reached += isPercentage && total.IsEmpty ? 100.0 / sorted.Length : value.IsEmpty ? 0 : isPercentage ? value.Value / total.Value * 100 : value.Value;
        }

        return StableSort.Pick(context, set, sorted[..count]);
    }
}
