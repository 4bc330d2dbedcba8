using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Sets;

[FunctionFamily("Sets")]
internal static class TopAndBottom
{
    [Function("TopCount", "The first tuples of the set.", "TopCount([Time].[Year].Members, 2)")]
    public static TupleSet TopCount(TupleSet set, int count) => set.Slice(0, Math.Clamp(count, 0, set.Count));

    [Function("TopCount", "The tuples with the greatest values, greatest first.", "TopCount([Time].[Year].Members, 2, [Measures].[Store Sales])", Empty = "Empty values sort lowest.")]
    public static TupleSet TopCount(EvaluationContext context, TupleSet set, int count, PerTuple<Number> value) =>
        SetAlgebra.Pick(context, set, NumberOrder.First(context, value.Values, count, descending: true));
}
