using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.EazyBi;

/// <summary>Sets around a member that see through <c>Aggregate</c> members to what they are made of.</summary>
[FunctionFamily("eazyBI sets")]
internal static class MemberSetFunctions
{
    private const string NullGivesNone = "The empty set for the null member.";

    [Function(
        "ChildrenSet",
        "A stored member's children, or the set of an `Aggregate` member. A leaf, or a member with another formula, "
        + "gives itself.",
        "ChildrenSet([Customers].[West coast])", Uses = ContextUse.MemberParts, Empty = NullGivesNone)]
    public static TupleSet ChildrenSet(EvaluationContext context, Member member)
    {
        if ((member.IsCalculated ? OwnParts(context, member) : context.TreeOf(member).Children(member)) is { } below
            && (member.IsCalculated || below.Count > 0))
        {
            return below;
        }

        var itself = new SetBuilder(context, capacity: 1);
        itself.Add(member);
        return itself.ToSet();
    }

    [Function(
        "CascadingChildrenSet", "As `ChildrenSet`, with the `Aggregate` members inside the set unwrapped too.",
        "CascadingChildrenSet([Time].[Last 3 months])", Uses = ContextUse.MemberParts, Empty = NullGivesNone)]
    public static TupleSet CascadingChildrenSet(EvaluationContext context, Member member)
    {
        if (!member.IsCalculated)
        {
            return ChildrenSet(context, member);
        }

        var unwrapped = new SetBuilder(context);
        Unwrap(context, member, ref unwrapped);
        return unwrapped.ToSet();
    }

    [Function(
        "DescendantsSet",
        "The members of a level that are at or below the member, or below the parts of an `Aggregate` member.",
        "DescendantsSet([Customers].[West coast], [Customers].[City])",
        Uses = ContextUse.MemberParts,
        Empty = NullGivesNone)]
    [Descends]
    public static TupleSet DescendantsSet(EvaluationContext context, Member member, Level level)
    {
        if (member.IsNull || member.Hierarchy != level.Hierarchy.Ordinal)
        {
            return TupleSet.Empty;
        }

        MemberTree tree = level.Hierarchy.Tree;
        if (!member.IsCalculated)
        {
            return Below(member);
        }

        var descendants = new SetBuilder(context);
        foreach (Member part in CascadingChildrenSet(context, member).Members)
        {
            descendants.AddAll(part.IsCalculated ? TupleSet.Empty : Below(part));
        }

        // Parts may overlap, as a state does with its country, and Descendants never repeats a member.
        return SetAlgebra.Distinct(context, descendants.ToSet());

        TupleSet Below(Member stored) =>
            level.Definition.IsParentChild && level.Hierarchy.LevelOf(stored) == level ? tree.Subtree(stored)
            : level.Definition.IsParentChild ? level.Members
            : tree.DescendantsInTier(stored, level.FirstTier);
    }

    [Function(
        "PreviousPeriods",
        "All that comes before the member, in as few members as possible: the earlier siblings of each ancestor, "
        + "then its own.",
        "PreviousPeriods([Time].[2020].[Q2 2020].[May 2020])", Uses = ContextUse.MemberParts,
        Empty = "The empty set for All, the null member, and a calculated member that does not hold exactly one member.")]
    public static TupleSet PreviousPeriods(EvaluationContext context, Member member)
    {
        if (member.IsCalculated)
        {
            member = CascadingChildrenSet(context, member).Members is [{ IsCalculated: false } only]
                ? only
                : member.Null;
        }

        MemberTree tree = context.TreeOf(member);
        int count = 0;
        for (Member step = member; !step.IsNull; step = tree.Parent(step))
        {
            count += tree.PositionAmongSiblings(step);
        }

        // The walk goes up from the member and the set runs down to it, so it is filled from the end.
        var earlier = new SetBuilder(context, capacity: count);
        Span<Member> unfilled = earlier.AddUnfilled(count);
        for (Member step = member; !unfilled.IsEmpty; step = tree.Parent(step))
        {
            int before = tree.PositionAmongSiblings(step);
            TupleSet siblings = tree.Parent(step) is { IsNull: false } parent ? tree.Children(parent) : tree.Roots;
            siblings.Members[..before].CopyTo(unfilled[^before..]);
            unfilled = unfilled[..^before];
        }

        return earlier.ToSet();
    }

    // Parts that are tuples, or of another hierarchy, cannot stand where the member does.
    private static TupleSet? OwnParts(EvaluationContext context, Member member) =>
        Elements.PartsOf(context, member) switch
        {
            { Count: 0 } => TupleSet.Empty,
            { Arity: 1 } parts when parts.MemberAt(0).Hierarchy == member.Hierarchy => parts,
            _ => null,
        };

    private static void Unwrap(EvaluationContext context, Member member, ref SetBuilder into)
    {
        if (!member.IsCalculated || OwnParts(context, member) is not { } parts)
        {
            into.Add(member);
            return;
        }

        context.Enter(member);
        foreach (Member part in parts.Members)
        {
            Unwrap(context, part, ref into);
        }

        context.Leave();
    }
}
