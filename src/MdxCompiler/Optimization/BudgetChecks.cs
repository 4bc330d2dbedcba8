using MdxCompiler.Ir;

namespace MdxCompiler.Optimization;

/// <summary>
/// Makes every loop account for its turns, so that a query can be cancelled, timed out or stopped for its memory.
/// </summary>
internal static class BudgetChecks
{
    public static IrProgram Run(IrProgram program) =>
        program.RewriteLoops(node => node is IrLoop loop ? loop.WithStep(new IrBudgetCheck(loop.Step)) : node);
}
