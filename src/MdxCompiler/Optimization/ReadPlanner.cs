using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Optimization;

/// <summary>
/// Gives each cell read, as its coordinates, just the hierarchies that can vary there. The rest are settled once for
/// the run.
/// </summary>
internal static class ReadPlanner
{
    public static IrProgram Run(IrProgram program) =>
        program.Rewrite(method => Rewrite(method.Body, method.Variation.Varying));

    private static IrNode Rewrite(IrNode node, HierarchySet varying) => node switch
    {
        IrCell cell => Plan(cell, cell.Measure is null ? varying : varying - HierarchySet.Measures),
        IrScope scope => scope.With([Rewrite(scope.Member, varying), Rewrite(scope.Body, varying | scope.Candidates)]),

        // Running states are kept by all that their fold's reads depend on.
        IrMemo { Body: IrCall start } memo when start.Callee.Owner == typeof(RunningStates) =>
            new IrMemo(memo.Site.Key & varying, start),
        { Children.IsEmpty: true } => node,
        _ => RewriteChildren(node, varying),
    };

    private static IrNode RewriteChildren(IrNode node, HierarchySet varying) =>
        node.Map(child => Rewrite(child, varying));

    private static IrRead Plan(IrCell cell, HierarchySet varying)
    {
        int[] hierarchies = [.. varying.Ordinals()];
        IrNode[] coordinates = Array.ConvertAll(hierarchies, hierarchy => new IrCurrent(hierarchy));
        return new IrRead(cell.Type, new ReadSite(cell.Measure, hierarchies), [.. coordinates]);
    }
}
