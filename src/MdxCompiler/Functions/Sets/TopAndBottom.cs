using MdxCompiler.Binding;
using MdxCompiler.Ir;
using MdxCompiler.Lowering;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Functions.Sets;

/// <summary>
/// The tuples with the greatest or the least values. These ignore the hierarchy, and keep ties in order.
/// </summary>
[FunctionFamily("Sets")]
internal static class TopAndBottom
{
    private const string EmptiesAreLowest = "Empty values sort lowest.";

    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        Counted("TopCount", descending: true),
        Counted("BottomCount", descending: false),
        Running("TopSum", descending: true, isPercentage: false),
        Running("BottomSum", descending: false, isPercentage: false),
        Running("TopPercent", descending: true, isPercentage: true),
        Running("BottomPercent", descending: false, isPercentage: true),
    ];

    [Function("TopCount", "The first tuples of the set.", "TopCount([Time].[Year].Members, 2)")]
    public static TupleSet TopCount(TupleSet set, int count) => Subsets.Head(set, count);

    [Function("BottomCount", "The last tuples of the set.", "BottomCount([Time].[Year].Members, 2)")]
    public static TupleSet BottomCount(TupleSet set, int count) => Subsets.Tail(set, count);

    public static TupleSet FirstByNumber(
        EvaluationContext context, TupleSet set, int count, PerTuple<Number> values, bool descending) =>
        StableSort.Pick(context, set, NumberOrder.First(context, values.Values, count, descending));

    public static TupleSet FirstByValue(
        EvaluationContext context, TupleSet set, int count, PerTuple<CellValue> values, bool descending)
    {
        // Values whose type the formula does not tell often turn out to be numbers.
        PerTuple<Number> numbers = PerTuple.Numbers(context, set);
        for (int position = 0; position < values.Count; position++)
        {
            context.Spend(1);
            if (values[position] is { IsNumber: false, IsEmpty: false })
            {
                Span<SortEntry> sorted = StableSort.Of(context, SortKeys.OfValues(context, values, descending));
                return StableSort.Pick(context, set, sorted[..Math.Clamp(count, 0, sorted.Length)]);
            }

            numbers.Set(position, Values.ToNumber(values[position]));
        }

        return FirstByNumber(context, set, count, numbers, descending);
    }

    /// <summary>
    /// The tuples in sorted order, as far as it takes for their values, or their shares of the total, to reach the
    /// target.
    /// </summary>
    public static TupleSet UpTo(
        EvaluationContext context,
        TupleSet set,
        double target,
        PerTuple<Number> values,
        bool descending,
        bool isPercentage)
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

            reached += isPercentage && total.IsEmpty ? 100.0 / sorted.Length
                : value.IsEmpty ? 0
                : isPercentage ? value.Value / total.Value * 100
                : value.Value;
        }

        return StableSort.Pick(context, set, sorted[..count]);
    }

    private static SpecialForm Counted(string name, bool descending) => new(
        name,
        CallForm.Function,
        TypeKind.Set,
        [Takes.Set, new("count", TypeKind.Integer), RankedValue.Parameter],
        descending
            ? "The tuples with the greatest numbers, dates or texts, greatest first."
            : "The tuples with the least numbers, dates or texts, least first.",
        $"{name}([Time].[Year].Members, 2, [Measures].[Store Sales])")
    {
        EmptyBehaviour = EmptiesAreLowest,
        Lowering = (call, ir) =>
            Let(ir.Lower(call[1]), "argument", count => LowerCounted(call, ir, count, descending)),
    };

    private static IrNode LowerCounted(BoundCall call, Lowerer ir, IrNode count, bool descending)
    {
        IrNode wanted = Call(Values.ToInteger, count);
        IrNode value = RankedValue.Lower(call[2], ir);
        IrNode all = ir.Lower(call[0]);

        // Tuples without a value get to the top only to make up the count, and then the earliest do; so the first of
        // the set stay among the candidates.
        IrNode candidates = descending
            ? new IrRankingCandidates(SetCursor.Pinned(call[0].Type.Shape), all, wanted, value)
            : all;
        Delegate pick = value.Type == typeof(Number) ? FirstByNumber : (Delegate)FirstByValue;
        return Let(candidates, "set", set => UnlessAnyEmpty(
            [count],
            Call(
                pick,
                [set, wanted, ir.ValuesOver(call[0], set, value), Literal(descending)],
                effects: Effects.Expensive)));
    }

    private static SpecialForm Running(string name, bool descending, bool isPercentage) => new(
        name,
        CallForm.Function,
        TypeKind.Set,
        [Takes.Set, new(isPercentage ? "percent" : "target", TypeKind.Number), new("value", TypeKind.Number)],
        $"The tuples with the {(descending ? "greatest" : "least")} values, "
        + $"until those add up to {(isPercentage ? "that percentage of the total" : "the target")}.",
        $"{name}([Products].[Category].Members, {(isPercentage ? 30 : 50000)}, [Measures].[Store Sales])")
    {
        EmptyBehaviour = isPercentage
            ? $"{EmptiesAreLowest} If all are empty, the tuples have equal shares."
            : EmptiesAreLowest,
        Lowering = (call, ir) => Let([ir.Lower(call[0]), ir.Lower(call[1])], "argument", arguments => UnlessAnyEmpty(
            [arguments[1]],
            Call(
                UpTo,
                arguments[0],
                Call((Func<Number, double>)Values.Unwrap, arguments[1]),
                ir.ValuesOver(call[0], arguments[0], ir.Lower(call[2])),
                Literal(descending), Literal(isPercentage)))),
    };
}
