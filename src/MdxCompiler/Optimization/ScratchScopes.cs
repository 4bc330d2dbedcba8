using MdxCompiler.Ir;

namespace MdxCompiler.Optimization;

/// <summary>
/// Reuses scratch memory from cell to cell: each turn of a cell loop takes back what the last one used. A memo's value,
/// and one that is hoisted out of the cell loop, must outlive the cell and is retained.
/// </summary>
internal static class ScratchScopes
{
    public static IrProgram Run(IrProgram program) => program.Rewrite(method =>
    {
        // A cell loop is always the outermost loop of its method.
        bool hasCellLoop = method.Symbol.Kind == MethodKind.Cells;
        return !method.Body.UsesScratch ? method.Body : method.Body.RewriteBottomUp(node => node switch
        {
            IrLoop { IsCellLoop: true } loop when TakesScratch(loop.Step) => loop.WithStep(new IrRewind(loop.Step)),
            IrHoisted { Loop: 0 } hoisted when hasCellLoop && MayLieInScratch(hoisted) =>
                hoisted.With([new IrRetain(hoisted.Body)]),
            IrMemo memo when MayLieInScratch(memo) => memo.WithBody(new IrRetain(memo.Body)),
            _ => node,
        });
    });

    private static bool MayLieInScratch(IrNode value) => value.UsesScratch && IrTypes.CanHoldScratch(value.Type);

    // What is evaluated once for the whole cell loop does not pile up.
    private static bool TakesScratch(IrNode node) => node switch
    {
        { UsesScratch: false } or IrHoisted { Loop: 0 } => false,
        IrInvoke or IrCatch => true,
        IrCall call when call.OwnEffects.HasFlag(Effects.UsesScratch) => true,
        _ => node.Children.Any(TakesScratch),
    };
}
