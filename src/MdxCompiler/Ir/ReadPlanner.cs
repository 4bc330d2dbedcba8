using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Ir;

/// <summary>Gives each cell read, as its coordinates, just the hierarchies that can vary there. The rest are settled once for the run.</summary>
internal static class ReadPlanner
{
    public static IrNode Rewrite(IrNode node, Variation variation)
    {
        switch (node)
        {
            case IrScope scope:
                return scope.With([Rewrite(scope.Member, variation), Rewrite(scope.Body, variation.Inside(scope))]);
            case IrCell cell:
                int[] hierarchies = [.. (cell.Measure is null ? variation.Varying : variation.Varying - HierarchySet.Measures).Ordinals()];
                return new IrRead(cell.Type, new ReadSite(cell.Measure, hierarchies), [.. hierarchies.Select(hierarchy => new IrCurrent(hierarchy))]);
            default:
                return node.Map(child => Rewrite(child, variation));
        }
    }
}
