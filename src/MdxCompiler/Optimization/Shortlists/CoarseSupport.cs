using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Optimization;

/// <summary>Reads off a probe which stored measures it needs facts of, and which coordinates it moves.</summary>
internal static class CoarseSupport
{
    public static MovedSupport Of(IrNode probe)
    {
        HierarchySet moved = HierarchySet.None;
        probe.ForEach(node => moved |= node switch
        {
            IrScope scope => scope.Candidates,
            IrFold fold => HierarchySet.Union(fold.Cursor.Shape),
            _ => HierarchySet.None,
        });
        return new MovedSupport(MeasuresOf(probe)?.Distinct().ToArray(), moved - HierarchySet.Measures);
    }

    // Null where the probe may find a member that has no facts.
    private static Member[]? MeasuresOf(IrNode probe) => probe switch
    {
        _ when probe == Probe.Nobody.Code => [],

        // What a fold has found so far.
        IrVariable => [],
        IrLet or IrScope or IrFold => MeasuresOf(probe.Children[^1]),
        IrChoice { Children: [_, IrFold fold, _] } => MeasuresOf(fold),
        IrChoice choice => Union(choice.Values),
        IrCall call when call.Callee.Owner == typeof(LineReader) => Named(call),
        IrCall call when call.Callee.Owner == typeof(ShortlistIntersection) =>
            Operands(call).Select(MeasuresOf).FirstOrDefault(measures => measures is not null),
        IrCall call when call.Callee.Owner == typeof(ShortlistUnion) || call.Callee.Owner == typeof(SparseLine) =>
            Union(Operands(call)),
        _ => null,
    };

    private static IEnumerable<IrNode> Operands(IrCall call) =>
        call.Children.Where(child => child.Type == typeof(Shortlist));

    private static Member[]? Named(IrCall line) =>
        line.Children.Any(child => child is IrCurrent)
            ? null
            : [.. line.Children.OfType<IrConstant>().Select(measure => (Member)measure.Value!)];

    private static Member[]? Union(IEnumerable<IrNode> probes)
    {
        Member[]?[] parts = [.. probes.Select(MeasuresOf)];
        return parts.Contains(null) ? null : [.. parts.SelectMany(part => part!)];
    }
}
