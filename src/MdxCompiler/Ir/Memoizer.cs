using MdxCompiler.Model;

namespace MdxCompiler.Ir;

/// <summary>
/// Caches expensive expressions that ignore some hierarchy being iterated. In <c>Rank(CurrentMember, Products, Sales)</c>
/// on product rows, the sorted products do not depend on the row, so they are sorted once for each column.
/// </summary>
internal static class Memoizer
{
    // A formula is cached even when it reads everything, since several cells often ask for the same one.
    public static IrNode Rewrite(IrMethod method) => Rewrite(method.Body!, method.Variation, isAskedAgain: method.Formula is not null);

    private static IrNode Rewrite(IrNode node, Variation variation, bool isAskedAgain = false)
    {
        if (!node.Traits.HasFlag(Traits.Expensive) || node is IrInvoke)
        {
            return node;
        }

        if (node.IsReusable && node.FreeVariables.IsEmpty && (isAskedAgain || !(variation.Iterated - node.Reads).IsEmpty))
        {
            HierarchySet key = node.Reads & variation.Varying;
            return new IrMemo(key, Rewrite(node, variation with { Iterated = variation.Iterated & key }));
        }

        return node is IrScope scope
            ? scope.With([Rewrite(scope.Member, variation), Rewrite(scope.Body, variation.Inside(scope))])
            : node.Map(child => Rewrite(child, variation));
    }
}
