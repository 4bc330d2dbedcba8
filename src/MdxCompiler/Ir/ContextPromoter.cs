namespace MdxCompiler.Ir;

/// <summary>
/// Keeps current members in locals. <c>(Sales, m.PrevMember)</c> becomes a read at that member, with no write to the
/// context; a scope stays only where something inside still reads the context itself, such as a call of another formula.
/// </summary>
internal static class ContextPromoter
{
    public static IrNode Rewrite(IrNode body) => Rewrite(body, ImmutableDictionary<int, IrNode>.Empty);

    private static IrNode Rewrite(IrNode node, ImmutableDictionary<int, IrNode> known) => node switch
    {
        IrCurrent current => known.GetValueOrDefault(current.Hierarchy, node),
        IrScope scope => Build.Let(Rewrite(scope.Member, known), "member", member =>
        {
            IrNode body = Rewrite(
                scope.Body, scope.Candidates.Single is int hierarchy ? known.SetItem(hierarchy, member) : known.RemoveRange(scope.Candidates.Ordinals()));
            return body.Reads.Overlaps(scope.Candidates) ? new IrScope(scope.Candidates, member, body) : body;
        }),
        _ => node.Map(child => Rewrite(child, known)),
    };
}
