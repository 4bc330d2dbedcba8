using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Members;

/// <summary>
/// The stored members that one calculated member stands for, as a function that navigates from it sees them. Such a
/// member is the stand-in for several members in WHERE or, in a report, an <c>Aggregate</c> member. A function that
/// asks for one must have the trait <c>Navigates</c>.
/// </summary>
internal sealed class SetCoordinate
{
    private readonly EvaluationContext context;
    private readonly Member whole;
    private readonly string function;
    private readonly MemberTree tree;

    private SetCoordinate(EvaluationContext context, Member whole, string function)
    {
        this.context = context;
        this.whole = whole;
        this.function = function;
        tree = context.TreeOf(whole);
    }

    /// <summary>The members in the hierarchy's order, each once.</summary>
    public TupleSet Members { get; private set; }

    /// <summary>The first member, or the null member if there is none.</summary>
    public Member First => Navigation.FirstOf(Members, whole.Null);

    /// <summary>The last member that lies inside no other, or the null member if there is none.</summary>
    public Member Last => Navigation.LastOf(Outermost, whole.Null);

    private TupleSet Outermost => WithoutNested(Members);

    /// <summary>Null for a member that does not stand for a set.</summary>
    public static SetCoordinate? Find(EvaluationContext context, Member member, string function)
    {
        if (!member.IsCalculated || PartsOf(context, member, function) is not { } parts)
        {
            return null;
        }

        var set = new SetCoordinate(context, member, function);
        set.Members = set.IsInOrder(parts) ? parts : set.InOrder(set.Unwrap(member, parts, []));
        return set;
    }

    /// <summary>
    /// As <see cref="Find"/>, for a function that gives nothing for other calculated members. That is Mondrian's answer
    /// for an <c>Aggregate</c> member too, but seldom the one that was meant, so it comes with a warning.
    /// </summary>
    public static SetCoordinate? FindOrWarn(EvaluationContext context, Member member, string function)
    {
        SetCoordinate? set = Find(context, member, function);
        if (set is null && member.IsCalculated && context.Members.IsAggregate(member))
        {
            context.Warnings.Add(Problems.AggregateNotEntered(function, context.Members.UniqueNameOf(member)));
        }

        return set;
    }

    /// <summary>As <see cref="FindOrWarn"/>, for a step up. A member that is defined under a parent keeps it.</summary>
    public static SetCoordinate? FindWithoutParent(EvaluationContext context, Member member, string function) =>
        member.IsCalculated && context.Members[member].Parent.IsNull ? FindOrWarn(context, member, function) : null;

    /// <summary>Whether the member stands for a set that the runtime made, such as that of WHERE.</summary>
    public static bool IsStandIn(EvaluationContext context, Member member) =>
        member.IsCalculated && context.Members[member] is { Rollup: not null, StandsFor.IsNull: true };

    /// <summary>The members of its own hierarchy that a stand-in holds.</summary>
    public static TupleSet MembersOfStandIn(EvaluationContext context, Member standIn, string function) =>
        context.Dispatcher.OwnMembersOf(standIn)
        ?? throw new SetCoordinate(context, standIn, function)
            .Refusal("WHERE pairs its members with different members of another hierarchy");

    /// <summary>What a step gives for each member in turn, with nothing twice.</summary>
    public TupleSet Gather(Func<Member, TupleSet> step)
    {
        var found = new SetBuilder(context);
        foreach (Member member in Members.Members)
        {
            context.Spend(1);
            found.AddAll(step(member));
        }

        return SetAlgebra.Distinct(context, found.ToSet());
    }

    /// <summary>One coordinate for the members that a step up or down gives; null if it gives none at all.</summary>
    public Member Map(Func<Member, Member> step)
    {
        List<Member> found = Apply(step);
        if (found.Count > 0 && found.Count < Outermost.Count)
        {
            throw Refusal("only some of its members have such a relative");
        }

        TupleSet distinct = WithoutNested(InOrder(found));
        return distinct.Count > 1
            ? context.Dispatcher.StandInFor(distinct).Members[0]
            : Navigation.FirstOf(distinct, whole.Null);
    }

    /// <summary>One coordinate for the members that a step sideways gives, less those that fall off the edge.</summary>
    public Member Shift(Func<Member, Member> step)
    {
        // A running total that recurs on PrevMember would add up sets that overlap, and count most periods many times.
        if (context.Members[whole].IsShifted)
        {
            throw Refusal("it has been shifted once already");
        }

        TupleSet shifted = InOrder(Apply(step));
        return shifted.Count == 0 || Outermost.Count == 1
            ? Navigation.FirstOf(shifted, whole.Null)
            : context.Dispatcher.ShiftedStandInFor(shifted);
    }

    /// <summary>Fails unless the members are of one level, as they must be for steps to be of one size.</summary>
    public SetCoordinate OnOneLevel()
    {
        foreach (Member member in Outermost.Members)
        {
            if (tree.TierOf(member) != tree.TierOf(First))
            {
                throw Refusal("its members are of different levels");
            }
        }

        return this;
    }

    /// <summary>Fails unless each member starts where the one before it ends.</summary>
    public SetCoordinate WithoutGaps()
    {
        ReadOnlySpan<Member> members = Outermost.Members;
        for (int index = 1; index < members.Length; index++)
        {
            // In preorder, only a member's own ancestors may lie between it and the subtree before it.
            Member before = members[index - 1];
            int end = tree.PreorderPosition(before) + tree.Subtree(before).Count;
            for (int position = end; position < tree.PreorderPosition(members[index]); position++)
            {
                if (!tree.IsAncestorOrSelf(tree.Preorder.MemberAt(position), members[index]))
                {
                    throw Refusal($"it has a gap between {NameOf(before)} and {NameOf(members[index])}");
                }
            }
        }

        return this;
    }

    public EvaluationException Refusal(string reason) =>
        new(Problems.NoMeaningForSet(function, context.HierarchyOf(whole).UniqueName, reason));

    private static TupleSet? PartsOf(EvaluationContext context, Member member, string function) =>
        IsStandIn(context, member) ? MembersOfStandIn(context, member, function)
        : context.Members.AggregatesAreSets && context.Members[member].Rollup is null
            ? Elements.OwnPartsOf(context, member)
        : null;

    private List<Member> Unwrap(Member owner, TupleSet parts, List<Member> stored)
    {
        context.Enter(owner);
        foreach (Member part in parts.Members)
        {
            context.Spend(1);
            if (!part.IsCalculated)
            {
                stored.Add(part);
            }
            else
            {
                TupleSet inner = Elements.OwnPartsOf(context, part)
                    ?? throw Refusal($"the formula of {NameOf(part)} does not say which members that holds");
                Unwrap(part, inner, stored);
            }
        }

        context.Leave();
        return stored;
    }

    private List<Member> Apply(Func<Member, Member> step)
    {
        List<Member> found = [];
        foreach (Member member in Outermost.Members)
        {
            context.Spend(1);
            if (step(member) is { IsNull: false } relative)
            {
                found.Add(relative);
            }
        }

        return found;
    }

    private bool IsInOrder(TupleSet members)
    {
        context.Spend(members.Count);
        int previous = -1;
        foreach (Member member in members.Members)
        {
            if (member.IsCalculated || tree.PreorderPosition(member) <= previous)
            {
                return false;
            }

            previous = tree.PreorderPosition(member);
        }

        return true;
    }

    private TupleSet InOrder(List<Member> members)
    {
        context.Spend(4 * members.Count);
        return new TupleSet([.. members.Distinct().OrderBy(tree.PreorderPosition).ThenBy(member => member.Id)]);
    }

    private TupleSet WithoutNested(TupleSet inOrder)
    {
        context.Spend(inOrder.Count);
        List<Member> kept = [];
        foreach (Member member in inOrder.Members)
        {
            if (kept.Count == 0 || !tree.IsAncestorOrSelf(kept[^1], member))
            {
                kept.Add(member);
            }
        }

        return kept.Count == inOrder.Count ? inOrder : new TupleSet([.. kept]);
    }

    private string NameOf(Member member) => context.Members.UniqueNameOf(member);
}
