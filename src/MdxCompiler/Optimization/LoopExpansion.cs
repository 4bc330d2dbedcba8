using MdxCompiler.Ir;
using MdxCompiler.Runtime;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Optimization;

/// <summary>Spells out folds and filters as counted loops, with a scope for each member of the tuple.</summary>
internal static class LoopExpansion
{
    public static IrProgram Run(IrProgram program) => program.RewriteLoops(node => node switch
    {
        IrFold fold => Expand(fold.Cursor, fold.Set, fold.State, fold.Seed, fold.Step),
        IrFilter filter => Expand(filter),
        IrCandidates candidates => candidates.Set,
        _ => node,
    });

    private static IrCall Expand(IrFilter filter)
    {
        SetCursor cursor = filter.Cursor;
        var kept = new IrVariable(typeof(SetBuilder), "kept");
        IrNode step = Call(SetAlgebra.AppendIf, kept, cursor.Tuples, cursor.Index, filter.Condition);
        return Call(
            SetAlgebra.Finish, Expand(cursor, filter.Set, kept, Call(SetAlgebra.StartLike, cursor.Tuples), step));
    }

    private static IrLet Expand(SetCursor cursor, IrNode set, IrVariable state, IrNode seed, IrNode step)
    {
        IrNode turn = AtTuple(cursor.Shape, cursor.Tuples, cursor.Index, step);
        return new IrLet(
            cursor.Tuples, set, new IrLoop(state, cursor.Index, Call(SetAlgebra.Count, cursor.Tuples), seed, turn));
    }
}
