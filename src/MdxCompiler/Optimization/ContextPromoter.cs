using MdxCompiler.Ir;
using MdxCompiler.Model;

namespace MdxCompiler.Optimization;

/// <summary>
/// Keeps current members in locals. <c>(Sales, m.PrevMember)</c> becomes a read at that member, with no write to the
/// context; a scope stays only where something inside still reads the context itself, such as a call of another
/// formula.
/// </summary>
internal sealed class ContextPromoter
{
    // The scopes around the node being visited, innermost last.
    private readonly List<(HierarchySet Candidates, IrNode Member)> scopes = [];

    public static IrProgram Run(IrProgram program)
    {
        var promoter = new ContextPromoter();
        return program.Rewrite(method => promoter.Visit(method.Body));
    }

    private IrNode Visit(IrNode node) => node switch
    {
        IrCurrent current => KnownMember(current.Hierarchy) ?? node,
        IrScope scope => Promote(scope),
        { Children.IsEmpty: true } => node,
        _ => node.Map(Visit),
    };

    private IrNode Promote(IrScope scope) => Build.Let(Visit(scope.Member), "member", member =>
    {
        scopes.Add((scope.Candidates, member));
        IrNode body = Visit(scope.Body);
        scopes.RemoveAt(scopes.Count - 1);
        return body.Reads.Overlaps(scope.Candidates) ? new IrScope(scope.Candidates, member, body) : body;
    });

    // A scope of several candidates may or may not have moved the hierarchy, so there only the context can tell.
    private IrNode? KnownMember(int hierarchy)
    {
        for (int depth = scopes.Count - 1; depth >= 0; depth--)
        {
            if (scopes[depth].Candidates.Contains(hierarchy))
            {
                return scopes[depth].Candidates.Single is null ? null : scopes[depth].Member;
            }
        }

        return null;
    }
}
