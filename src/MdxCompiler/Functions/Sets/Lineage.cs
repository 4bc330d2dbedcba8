using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Sets;

/// <summary>How any two members are related, whether stored, calculated or visual totals.</summary>
internal static class Lineage
{
    /// <summary>The stored member that a visual total takes the place of; any other member itself.</summary>
    public static Member Identity(EvaluationContext context, Member member) =>
        member.IsCalculated && context.Members[member].StandsFor is { IsNull: false } stored ? stored : member;

    /// <summary>
    /// The set as it is compared with others, in which a visual total equals the member that it takes the place of.
    /// </summary>
    public static TupleSet Identities(EvaluationContext context, TupleSet set)
    {
        if (!HasRunTimeMembers(context) || !HasCalculated(context, set))
        {
            return set;
        }

        var result = new SetBuilder(context, set.Arity, set.Count);
        Span<Member> target = result.AddUnfilled(set.Count);
        for (int offset = 0; offset < target.Length; offset++)
        {
            context.Spend(1);
            target[offset] = Identity(context, set.MemberAt(offset));
        }

        return result.ToSet();
    }

    public static bool HasCalculated(EvaluationContext context, TupleSet set)
    {
        foreach (Member member in set.Members)
        {
            context.Spend(1);
            if (member.IsCalculated)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// The set with each calculated member replaced by the members that are given for it, if any are, a tuple for each.
    /// </summary>
    public static TupleSet ReplaceCalculated(EvaluationContext context, TupleSet set, Func<Member, TupleSet?> partsOf)
    {
        for (int position = 0; position < set.Arity && HasCalculated(context, set); position++)
        {
            SetBuilder result = SetAlgebra.StartLike(context, set);
            for (int index = 0; index < set.Count; index++)
            {
                ReadOnlySpan<Member> parts = partsOf(set[index][position]) is { } known
                    ? known.Members
                    : set[index].Slice(position, 1);
                context.Spend(1 + parts.Length);
                foreach (Member part in parts)
                {
                    Span<Member> tuple = result.AddUnfilled(1);
                    set[index].CopyTo(tuple);
                    tuple[position] = part;
                }
            }

            set = result.ToSet();
        }

        return set;
    }

    public static Member Parent(EvaluationContext context, Member member) =>
        context.Members.ParentOf(Identity(context, member));

    public static TupleSet Children(EvaluationContext context, Member member) =>
        Identity(context, member) is { IsCalculated: false } stored
            ? context.TreeOf(stored).Children(stored)
            : TupleSet.Empty;

    public static bool IsAncestorOrSelf(EvaluationContext context, Member ancestor, Member member)
    {
        ancestor = Identity(context, ancestor);
        member = Identity(context, member);
        while (member.IsCalculated && member != ancestor)
        {
            member = context.Members[member].Parent;
        }

        return member == ancestor
            || (!member.IsNull
                && !ancestor.IsCalculated
                && ancestor.Hierarchy == member.Hierarchy
                && context.TreeOf(member).IsAncestorOrSelf(ancestor, member));
    }

    public static bool IsAncestor(EvaluationContext context, Member ancestor, Member member) =>
        Identity(context, ancestor) != Identity(context, member) && IsAncestorOrSelf(context, ancestor, member);

    /// <summary>Whether one of the two is the other or its ancestor.</summary>
    public static bool AreOnOnePath(EvaluationContext context, Member first, Member second) =>
        IsAncestorOrSelf(context, first, second) || IsAncestorOrSelf(context, second, first);

    private static bool HasRunTimeMembers(EvaluationContext context) => context.Members != context.Program.Members;
}
