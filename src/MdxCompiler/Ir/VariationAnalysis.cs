using MdxCompiler.Model;

namespace MdxCompiler.Ir;

/// <summary>Finds, for each method, which hierarchies can differ from the slicer's context on entry: a fixed point over the call graph.</summary>
internal sealed class VariationAnalysis(IrProgram program)
{
    private readonly Queue<IrMethod> pending = new(program.Methods);

    // What can hold at any of the places from which the runtime dispatches to a formula.
    private Variation dispatch;

    public static void Run(IrProgram program) => new VariationAnalysis(program).Run();

    private void Run()
    {
        FlowToDispatch(Variation.Over(program.CompoundSlicer));
        while (pending.TryDequeue(out IrMethod? method))
        {
            Visit(method.Body!, method.Variation);
        }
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
        if ((dispatch | variation) != dispatch)
        {
            dispatch |= variation;
            foreach (IrMethod method in program.Methods.Where(method => method.IsDispatched))
            {
                FlowTo(method, dispatch);
            }
        }
    }

    private void FlowTo(IrMethod method, Variation variation)
    {
        if ((method.Variation | variation) != method.Variation)
        {
            method.Variation |= variation;
            pending.Enqueue(method);
        }
    }
}
