using MdxCompiler.Ir;

namespace MdxCompiler.Optimization;

/// <summary>
/// Puts small formulas in the place of their calls, and a measure's formula into its own cell loop. The later passes
/// can then hoist and share their parts. A formula that nothing calls any more is dropped.
/// </summary>
internal sealed class Inliner
{
    // Formulas up to this many nodes are cheaper to repeat than to call.
    private const int MaxSize = 80;

    private readonly Dictionary<MethodSymbol, IrNode> inlinable = [];

    public static IrProgram Run(IrProgram program)
    {
        if (!program.Methods.Any(method => method.Symbol.Kind == MethodKind.Formula))
        {
            return program;
        }

        // Callees come first, so each has had its own calls inlined by the time that it is needed.
        IrProgram inlined = WithoutUncalled(program.Rewrite(new Inliner().Rewrite));
        IrProgram.RequireSize(inlined.Size, program.Limits);
        return inlined;
    }

    private static IrProgram WithoutUncalled(IrProgram program)
    {
        Dictionary<MethodSymbol, IrMethod> unreached = program.Methods.ToDictionary(method => method.Symbol);
        Stack<MethodSymbol> pending = new(unreached.Keys.Where(method => method.IsEntry));
        while (pending.TryPop(out MethodSymbol? reached))
        {
            if (unreached.Remove(reached, out IrMethod? method))
            {
                DeepStack.RequireRoom(method.Body.Height);
                method.Body.ForEach(NoteCall);
            }
        }

        return program with { Methods = program.Methods.RemoveAll(method => unreached.ContainsKey(method.Symbol)) };

        void NoteCall(IrNode node)
        {
            if (node is IrInvoke invoke)
            {
                pending.Push(invoke.Method);
            }
        }
    }

    private static bool IsWorthInlining(IrInvoke call, IrNode body) =>
        call.IsWholeCell ? body.Size <= Outliner.MaxMethodSize : body.Size <= MaxSize && !body.IsExpensive;

    private IrNode Rewrite(IrMethod method)
    {
        IrNode body = method.Body.RewriteBottomUp(Inline);
        if (method.Symbol is { Kind: MethodKind.Formula, IsRecursive: false })
        {
            inlinable[method.Symbol] = body;
        }

        return body;
    }

    private IrNode Inline(IrNode node) =>
        node is IrInvoke call && inlinable.TryGetValue(call.Method, out IrNode? body) && IsWorthInlining(call, body)
            ? body
            : node;
}
