using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Optimization;

/// <summary>
/// Caches expensive expressions that ignore some hierarchy being iterated. In
/// <c>Rank(CurrentMember, Products, Sales)</c> on product rows, the sorted products do not depend on the row, so they
/// are sorted once for each column. <c>Sum(CurrentMember.Siblings, Sales)</c> does depend on the row, but only through
/// its set, so it is cached by that set.
/// </summary>
internal static class Memoizer
{
    public static IrProgram Run(IrProgram program) => program.HidesVolatility ? program : program.Rewrite(Rewrite);

    private static IrNode Rewrite(IrMethod method)
    {
        if (method.Symbol is not { Kind: MethodKind.Formula, Member: Member member })
        {
            return Rewrite(method.Body, method.Variation);
        }

        // Callers may iterate the formula's own hierarchy, but they call the formula at only one member of it.
        HierarchySet iterated = method.Variation.Iterated - HierarchySet.Of(member.Hierarchy);
        return Rewrite(method.Body, method.Variation with { Iterated = iterated }, isWholeFormula: true);
    }

    private static IrNode Rewrite(IrNode node, Variation variation, bool isWholeFormula = false)
    {
        if (!node.IsExpensive || node is IrInvoke)
        {
            return node;
        }

        if (!node.IsReusable || !node.FreeVariables.IsEmpty)
        {
            return RewriteChildren(node, variation);
        }

        // A whole formula is cached even when it reads everything, since several cells often ask for the same one.
        HierarchySet ignored = variation.Iterated - node.Reads;
        if (isWholeFormula || !ignored.IsEmpty)
        {
            HierarchySet key = node.Reads & variation.Varying;
            IrNode body = Rewrite(node, variation with { Iterated = variation.Iterated & key });
            return new IrMemo(key, body)
            {
                IsSpeculative = isWholeFormula && (ignored - HierarchySet.Measures).IsEmpty
            };
        }

        return CacheBySet(node, variation) ?? RewriteChildren(node, variation);
    }

    private static IrNode RewriteChildren(IrNode node, Variation variation) => node is IrScope scope
        ? scope.With([Rewrite(scope.Member, variation), Rewrite(scope.Body, variation.Inside(scope))])
        : node.Map(child => Rewrite(child, variation));

    private static IrLet? CacheBySet(IrNode node, Variation variation)
    {
        if (SharedSetIn(node, variation.Iterated) is not { } set)
        {
            return null;
        }

        var variable = new IrVariable(set.Type, "set");
        IrNode body = Replace(node, set, variable);
        return (variation.Iterated - body.Reads).IsEmpty
            ? null
            : new IrLet(
                variable, set, new IrMemo(body.Reads & variation.Varying, RewriteChildren(body, variation), variable));
    }

    // A cheap set that is sure to be evaluated, and that several members may have in common.
    private static IrNode? SharedSetIn(IrNode node, HierarchySet iterated) => node switch
    {
        IrCall { FreeVariables.IsEmpty: true, IsExpensive: false } when node.Type == typeof(TupleSet) =>
            node.Reads.Overlaps(iterated) && Coarsens(node) ? node : null,
        IrCall or IrLet =>
            node.Children.Select(child => SharedSetIn(child, iterated)).FirstOrDefault(set => set is not null),
        _ => null,
    };

    private static bool Coarsens(IrNode node) =>
        (node as IrCall)?.Callee.Hint<CoarsensAttribute>() is not null || node.Children.Any(Coarsens);

    private static IrNode Replace(IrNode node, IrNode old, IrNode replacement) => node switch
    {
        _ when node == old => replacement,
        IrCall or IrLet => node.Map(child => Replace(child, old, replacement)),
        _ => node,
    };
}
