using MdxCompiler.Diagnostics;
using MdxCompiler.Functions.Members;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.EazyBi;

/// <summary>Sets around a member that see through <c>Aggregate</c> members to what they are made of.</summary>
[FunctionFamily("eazyBI sets")]
internal static class MemberSetFunctions
{
    private const string NullGivesNone = "The empty set for the null member.";

    private const string NoNeighbours =
        "The empty set for All, the null member, and a calculated member that does not hold exactly one member.";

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
        TupleSet parts = SetCoordinate.Find(context, member, nameof(DescendantsSet))?.Members
            ?? CascadingChildrenSet(context, member);
        foreach (Member part in parts.Members)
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
        "DescendantsSet",
        "The `DescendantsSet` of each member of the set, without duplicates.",
        "DescendantsSet({[Customers].[West coast], [Customers].[Canada]}, [Customers].[State Province])",
        Uses = ContextUse.MemberParts)]
    public static TupleSet DescendantsOfEach(EvaluationContext context, TupleSet set, Level level)
    {
        if (set.Count > 0 && set.Arity > 1)
        {
            throw new EvaluationException(Problems.NeedsMembers(nameof(DescendantsSet)));
        }

        var descendants = new SetBuilder(context);
        foreach (Member member in set.Members)
        {
            context.Spend(1);
            descendants.AddAll(DescendantsSet(context, member, level));
        }

        return SetAlgebra.Distinct(context, descendants.ToSet());
    }

    [Function(
        "PreviousPeriods",
        "All that comes before the member, in as few members as possible: the earlier siblings of each ancestor, "
        + "then its own.",
        "PreviousPeriods([Time].[2020].[Q2 2020].[May 2020])", Uses = ContextUse.MemberParts,
        Empty = NoNeighbours)]
    public static TupleSet PreviousPeriods(EvaluationContext context, Member member)
    {
        if (member.IsCalculated)
        {
            member = OnlyPartOf(context, member)
                ?? SetCoordinate.FindOrWarn(context, member, nameof(PreviousPeriods))?.WithoutGaps().First
                ?? member.Null;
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
            SiblingsOf(tree, step).Members[..before].CopyTo(unfilled[^before..]);
            unfilled = unfilled[..^before];
        }

        return earlier.ToSet();
    }

    [Function(
        "FuturePeriods",
        "All that comes after the member, in as few members as possible: its own later siblings, "
        + "then those of each ancestor.",
        "FuturePeriods([Time].[2020].[Q2 2020].[May 2020])",
        Uses = ContextUse.MemberParts,
        Empty = NoNeighbours)]
    public static TupleSet FuturePeriods(EvaluationContext context, Member member)
    {
        if (member.IsCalculated)
        {
            member = OnlyPartOf(context, member)
                ?? SetCoordinate.FindOrWarn(context, member, nameof(FuturePeriods))?.WithoutGaps().Last
                ?? member.Null;
        }

        MemberTree tree = context.TreeOf(member);
        var later = new SetBuilder(context);
        for (Member step = member; !step.IsNull; step = tree.Parent(step))
        {
            TupleSet siblings = SiblingsOf(tree, step);
            int next = Math.Min(tree.PositionAmongSiblings(step) + 1, siblings.Count);
            later.AddAll(siblings.Slice(next, siblings.Count - next));
        }

        return later.ToSet();
    }

    private static TupleSet SiblingsOf(MemberTree tree, Member member) =>
        tree.Parent(member) is { IsNull: false } parent ? tree.Children(parent) : tree.Roots;

    // eazyBI sees through a calculated member only if it holds just one member.
    private static Member? OnlyPartOf(EvaluationContext context, Member member) =>
        !SetCoordinate.IsStandIn(context, member)
            && CascadingChildrenSet(context, member).Members is [{ IsCalculated: false } only]
            ? only
            : null;

    private static TupleSet? OwnParts(EvaluationContext context, Member member) =>
        SetCoordinate.IsStandIn(context, member)
            ? SetCoordinate.MembersOfStandIn(context, member, nameof(ChildrenSet))
            : Elements.OwnPartsOf(context, member);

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
