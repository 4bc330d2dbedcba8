using MdxCompiler.Ir;
using MdxCompiler.Model;

namespace MdxCompiler.Optimization;

/// <summary>
/// Finds, for each method, which hierarchies can differ from the slicer's context on entry: a fixed point over the
/// calls.
/// </summary>
internal sealed class VariationAnalysis
{
    private readonly IrProgram program;

    // By number, with the variation found so far.
    private readonly IrMethod[] methods;
    private readonly Queue<MethodSymbol> pending = [];

    // What can hold at any of the places from which the runtime dispatches to a formula.
    private Variation dispatch;

    private VariationAnalysis(IrProgram program)
    {
        this.program = program;
        methods = new IrMethod[program.MethodCount];
        foreach (IrMethod method in program.Methods)
        {
            methods[method.Symbol.Number] = method;
            pending.Enqueue(method.Symbol);
        }
    }

    public static IrProgram Run(IrProgram program) => new VariationAnalysis(program).Run();

    private IrProgram Run()
    {
        FlowToDispatch(Variation.Over(program.CompoundSlicer));
        while (pending.TryDequeue(out MethodSymbol? next))
        {
            Visit(methods[next.Number].Body, methods[next.Number].Variation);
        }

        return program with
        {
            Methods = ImmutableArray.CreateRange(program.Methods, method => methods[method.Symbol.Number])
        };
    }

    private void Visit(IrNode node, Variation variation)
    {
        switch (node)
        {
            case IrScope scope:
                Visit(scope.Member, variation);
                Visit(scope.Body, variation.Inside(scope));
                return;
            case IrInvoke invoke:
                FlowTo(invoke.Method, variation);
                break;
            case IrCell or IrCall { Dispatches: true }:
                FlowToDispatch(variation | Variation.Over(HierarchySet.Measures));
                break;
        }

        foreach (IrNode child in node.Children)
        {
            Visit(child, variation);
        }
    }

    private void FlowToDispatch(Variation variation)
    {
        if ((dispatch | variation) == dispatch)
        {
            return;
        }

        dispatch |= variation;
        foreach (IrMethod method in program.Methods)
        {
            if (method.Symbol.IsDispatched)
            {
                FlowTo(method.Symbol, dispatch);
            }
        }
    }

    private void FlowTo(MethodSymbol callee, Variation variation)
    {
        ref IrMethod method = ref methods[callee.Number];
        if ((method.Variation | variation) != method.Variation)
        {
            method = method with { Variation = method.Variation | variation };
            pending.Enqueue(callee);
        }
    }
}
