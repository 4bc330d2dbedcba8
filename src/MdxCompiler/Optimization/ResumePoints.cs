using MdxCompiler.Ir;

namespace MdxCompiler.Optimization;

/// <summary>
/// Names, for each loop, the method by which compiled code can finish it for the interpreter, and the variables to hand
/// over. A cell loop needs none: it can simply stop, and the runtime then asks for the rest of its line.
/// </summary>
internal static class ResumePoints
{
    public static IrProgram Run(IrProgram program)
    {
        int methodCount = program.MethodCount;
        IrProgram marked =
            program.RewriteLoops(node => node is IrLoop { IsCellLoop: false } loop ? Mark(loop, methodCount++) : node);
        return marked with { MethodCount = methodCount, IsResumable = true };
    }

    private static IrLoop Mark(IrLoop loop, int number)
    {
        // The seed is not evaluated again, so what only it uses need not be handed over.
        VariableSet used =
            loop.Count.FreeVariables.Union(loop.Step.FreeVariables).Without(loop.State).Without(loop.Index);
        var method = new MethodSymbol(number, MethodKind.Resume, loop.Type);
        return new IrLoop(loop.State, loop.Index, loop.Count, loop.Seed, loop.Step)
        {
            ResumePoint = new ResumePoint(method, [.. used.Items, loop.State, loop.Index]),
        };
    }
}
