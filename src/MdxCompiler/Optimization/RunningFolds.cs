using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Optimization;

/// <summary>
/// Makes a fold over a growing set a running one. <c>Sum(Head(ranked, Rank(current, ranked)), Sales)</c> then adds one
/// value in each row and not all those above it, in the same order and so to the same bits.
/// </summary>
internal sealed class RunningFolds(IrProgram program)
{
    public static IrProgram Run(IrProgram program) =>
        program.HidesVolatility ? program : program.RewriteLoops(new RunningFolds(program).Rewrite);

    /// <summary>Whether a set is the start of another, as far as something that changes from cell to cell.</summary>
    public static bool Grows(IrNode set) => !set.Reads.IsEmpty && IsStartOfAnother(set);

    private static bool IsStartOfAnother(IrNode set) => set switch
    {
        IrCall call => call.Callee.Hint<GrowsAttribute>() is not null,
        IrLet or IrChoice => IsStartOfAnother(set.Children[^1]),
        _ => false,
    };

    private static IrCall Generic(string name, Type state, params ImmutableArray<IrNode> arguments) =>
        Call(Callee.Of(typeof(RunningStates).GetMethod(name)!.MakeGenericMethod(state)), arguments);

    private IrNode Rewrite(IrNode node)
    {
        if (node is not IrFold { Seed: IrLiteral, IsReusable: true, Cursor.Shape: [{ Single: int ordinal }] } fold
            || !Grows(fold.Set)
            || !fold.Step.FreeVariables.Without(fold.State).IsEmpty
            || IrTypes.CanHoldScratch(fold.Type)
            || !ProbeBuilder.IsWorthProbing(program.Members.Schema.Hierarchies[ordinal]))
        {
            return node;
        }

        HierarchySet key = (fold.Step.Reads & program.Members.Schema.AllHierarchies) - HierarchySet.Of(ordinal);
        var memo = new IrMemo(key, Generic(nameof(RunningStates.New), fold.Type));
        return Let(fold.Set, "all", all => If(
            Call(LoopDomain.IsLong, all),
            Let(Generic(nameof(RunningStates.Of), fold.Type, memo, all, fold.Seed), "running", running =>
                Continued(fold, all, running)),
            fold.With([all, fold.Seed, fold.Step])));
    }

    private static IrNode Continued(IrFold fold, IrNode all, IrNode running) =>
        Let(Generic(nameof(RunningStates.Known), fold.Type, running, all), "known", known => fold.With(
        [
            Call(RunningStates.Rest, all, known),
            Generic(nameof(RunningStates.After), fold.Type, running, known, fold.Seed),
            Generic(nameof(RunningStates.Keep), fold.Type, running, all, known, fold.Cursor.Index, fold.Step),
        ]));
}
