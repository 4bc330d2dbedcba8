using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Ir;

/// <summary>
/// Caches expensive expressions that ignore some hierarchy being iterated. In <c>Rank(CurrentMember, Products, Sales)</c>
/// on product rows, the sorted products do not depend on the row, so they are sorted once for each column.
/// <c>Sum(CurrentMember.Siblings, Sales)</c> does depend on the row, but only through its set, so it is cached by that set.
/// </summary>
internal static class Memoizer
{
    // A formula is cached even when it reads everything, since several cells often ask for the same one.
    // That its own hierarchy is iterated is no sign of repeats: it is called at one member of that.
    public static IrNode Rewrite(IrMethod method) => method.Formula is Member member
        ? Rewrite(method.Body!, method.Variation with { Iterated = method.Variation.Iterated - HierarchySet.Of(member.Hierarchy) }, isAskedAgain: true)
        : Rewrite(method.Body!, method.Variation);

    private static IrNode Rewrite(IrNode node, Variation variation, bool isAskedAgain = false)
    {
        if (!node.Effects.HasFlag(Effects.Expensive) || node is IrInvoke)
        {
            return node;
        }

        if (node.IsReusable && node.FreeVariables.IsEmpty)
        {
            bool isSureToRepeat = !(variation.Iterated - HierarchySet.Measures - node.Reads).IsEmpty;
            if (isAskedAgain || !(variation.Iterated - node.Reads).IsEmpty)
            {
                HierarchySet key = node.Reads & variation.Varying;
                IrNode body = Rewrite(node, variation with { Iterated = variation.Iterated & key });
                return new IrMemo(key, [body]) { IsSpeculative = isAskedAgain && !isSureToRepeat };
            }

            if (BySet(node, variation) is { } cached)
            {
                return cached;
            }
        }

        return RewriteChildren(node, variation);
    }

    private static IrNode RewriteChildren(IrNode node, Variation variation) => node is IrScope scope
        ? scope.With([Rewrite(scope.Member, variation), Rewrite(scope.Body, variation.Inside(scope))])
        : node.Map(child => Rewrite(child, variation));

    private static IrLet? BySet(IrNode node, Variation variation)
    {
        if (SharedSetIn(node, variation.Iterated) is not { } set)
        {
            return null;
        }

        var variable = new IrVariable(set.Type, "set");
        IrNode body = Replace(node, set, variable);
        return (variation.Iterated - body.Reads).IsEmpty
            ? null
            : new IrLet(variable, set, new IrMemo(body.Reads & variation.Varying, [variable, RewriteChildren(body, variation)]));
    }

    // A cheap set that is sure to be evaluated, and that several members may have in common.
    private static IrNode? SharedSetIn(IrNode node, HierarchySet iterated) =>
        node is IrCall { FreeVariables.IsEmpty: true } && node.Type == typeof(TupleSet) && !node.Effects.HasFlag(Effects.Expensive)
            ? node.Reads.Overlaps(iterated) && Coarsens(node) ? node : null
        : node is IrCall or IrLet ? node.Children.Select(child => SharedSetIn(child, iterated)).FirstOrDefault(set => set is not null)
        : null;

    private static bool Coarsens(IrNode node) =>
        (node is IrCall call && call.Method.IsDefined(typeof(CoarsensAttribute), inherit: false)) || node.Children.Any(Coarsens);

    private static IrNode Replace(IrNode node, IrNode old, IrNode replacement) =>
        node == old ? replacement : node is IrCall or IrLet ? node.Map(child => Replace(child, old, replacement)) : node;
}
