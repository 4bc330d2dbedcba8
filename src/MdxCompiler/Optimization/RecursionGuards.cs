using MdxCompiler.Ir;
using MdxCompiler.Model;

namespace MdxCompiler.Optimization;

/// <summary>
/// Guards each formula that is still a method, so that endless recursion fails one cell and not the host. Any of them
/// may recurse, since a read can dispatch to it. An inlined copy needs no guard.
/// </summary>
internal static class RecursionGuards
{
    public static IrProgram Run(IrProgram program) => program.Rewrite(method =>
        method.Symbol is { Kind: MethodKind.Formula, Member: Member member }
            ? new IrRecursionGuard(member, method.Body)
            : method.Body);
}
