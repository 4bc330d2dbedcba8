using MdxCompiler.Functions.Sets;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Members;

/// <summary>
/// The steps from a calculated member, which may be a <see cref="SetCoordinate"/>. They are kept apart from
/// <see cref="Navigation"/> so that a step from a stored member stays small, and makes no closure.
/// </summary>
internal static class SetNavigation
{
    public static Member Parent(EvaluationContext context, Member member, string function) =>
        SetCoordinate.FindWithoutParent(context, member, function)?.OnOneLevel().Map(context.TreeOf(member).Parent)
        ?? context.Members[member].Parent;

    public static Member Ancestor(EvaluationContext context, Member member, Level level) =>
        SetCoordinate.FindWithoutParent(context, member, nameof(Ancestor))
            ?.Map(part => Ancestry.AncestorOn(context, part, level))
        ?? Ancestry.AncestorOn(context, member, level);

    public static Member Move(EvaluationContext context, Member member, long distance, string function)
    {
        MemberTree tree = context.TreeOf(member);
        return context.Members.IdentityOf(member) is { IsCalculated: false } stored ? tree.Lead(stored, distance)
            : distance == 0 ? member
            : SetCoordinate.FindOrWarn(context, member, function)?.OnOneLevel().Shift(part => tree.Lead(part, distance))
                ?? member.Null;
    }

    public static TupleSet Children(EvaluationContext context, Member member, string function) =>
        SetCoordinate.FindOrWarn(context, member, function)?.Gather(context.TreeOf(member).Children)
        ?? Lineage.Children(context, member);

    public static Member DataMember(EvaluationContext context, Member member) =>
        SetCoordinate.FindOrWarn(context, member, nameof(DataMember))?.Map(part => Navigation.DataMember(context, part))
        ?? member.Null;

    /// <summary>Null for a member that has the siblings of its own place.</summary>
    public static TupleSet? Siblings(EvaluationContext context, TupleSet[] roots, Member member, string function) =>
        context.Members[member].Parent.IsNull
            ? SetCoordinate.Find(context, member, function)?.OnOneLevel()
                .Gather(part => SiblingFunctions.Siblings(context, roots, part))
            : null;

    /// <summary>Null where neither member stands for a set.</summary>
    public static Member? Cousin(EvaluationContext context, Member member, Member ancestor)
    {
        if (SetCoordinate.Find(context, ancestor, nameof(Cousin)) is { } ancestors)
        {
            return ancestors.OnOneLevel().Map(part => Ancestry.Cousin(context, member, part));
        }

        return SetCoordinate.FindOrWarn(context, member, nameof(Cousin))
            ?.Shift(part => Ancestry.Cousin(context, part, ancestor));
    }

    /// <summary>The tuples with each member that stands for a set replaced by the members of that set.</summary>
    public static TupleSet Spread(EvaluationContext context, TupleSet tuples, string function) =>
        Lineage.ReplaceCalculated(
            context, tuples, member => SetCoordinate.FindOrWarn(context, member, function)?.Members);
}
