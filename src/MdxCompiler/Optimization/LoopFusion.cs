using MdxCompiler.Ir;
using MdxCompiler.Runtime;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Optimization;

/// <summary>
/// Turns a filter into a condition in the loop that uses it, so that the filtered set is never made.
/// <c>Sum(Filter(set, c), x)</c> becomes one loop over <c>set</c> that adds <c>x</c> where <c>c</c> holds.
/// </summary>
internal static class LoopFusion
{
    private static readonly Callee Count = Callee.Of(SetAlgebra.Count);

    public static IrProgram Run(IrProgram program) => program.RewriteLoops(node => node switch
    {
        IrFold { Set: IrFilter inner } fold => new IrFold(
            inner.Cursor,
            fold.State,
            inner.Set,
            fold.Seed,
            If(inner.Condition, Rebind(fold.Step, fold.Cursor, inner.Cursor), fold.State)),
        IrFilter { Set: IrFilter inner } outer => new IrFilter(
            inner.Cursor,
            inner.Set,
            If(inner.Condition, Rebind(outer.Condition, outer.Cursor, inner.Cursor), Literal(false))),
        IrCall { Children: [IrFilter filter] } call when call.Callee == Count => CountOf(filter),
        _ => node,
    });

    private static IrFold CountOf(IrFilter filter)
    {
        var count = new IrVariable(typeof(int), "count");
        return new IrFold(filter.Cursor, count, filter.Set, Literal(0), Call(Values.CountIf, count, filter.Condition));
    }

    private static IrNode Rebind(IrNode node, SetCursor from, SetCursor to)
    {
        if (node == from.Tuples || node == from.Index)
        {
            return node == from.Tuples ? to.Tuples : to.Index;
        }

        bool usesCursor = node.FreeVariables.Contains(from.Tuples) || node.FreeVariables.Contains(from.Index);
        return usesCursor ? node.Map(child => Rebind(child, from, to)) : node;
    }
}
