using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;

namespace MdxCompiler.Functions.Members;

/// <summary>Steps from one member to its relatives.</summary>
[FunctionFamily("Members")]
[Lanewise(typeof(LaneNavigation))]
internal static class Navigation
{
    private const string NullOffTheEdge = "The null member where there is none.";

    [Function(
        "Parent",
        "The member one level up.",
        "[Time].[2020].[Q1 2020].Parent",
        Form = CallForm.Property,
        Empty = NullOffTheEdge)]
    [ForStoredMembers(nameof(StoredParent))]
    [Coarsens]
    public static Member Parent(EvaluationContext context, Member member) =>
        member.IsCalculated ? context.Members[member].Parent : context.TreeOf(member).Parent(member);

    [Function(
        "PrevMember",
        "The member before, on the same level.",
        "[Time].[2020].PrevMember",
        Form = CallForm.Property,
        Empty = NullOffTheEdge)]
    [ForStoredMembers(nameof(StoredPrevious))]
    public static Member PrevMember(EvaluationContext context, Member member) => Move(context, member, -1);

    [Function(
        "NextMember",
        "The member after, on the same level.",
        "[Time].[2020].NextMember",
        Form = CallForm.Property,
        Empty = NullOffTheEdge)]
    [ForStoredMembers(nameof(StoredNext))]
    public static Member NextMember(EvaluationContext context, Member member) => Move(context, member, 1);

    [Function(
        "Lag",
        "The member that many places before, on the same level.",
        "[Time].[2020].Lag(2)",
        Form = CallForm.Method,
        Empty = NullOffTheEdge)]
    public static Member Lag(EvaluationContext context, Member member, Number distance) =>
        distance.IsEmpty ? member.Null : Move(context, member, -(long)Values.ToInteger(distance));

    [Function(
        "Lead",
        "The member that many places after, on the same level.",
        "[Time].[2018].Lead(2)",
        Form = CallForm.Method,
        Empty = NullOffTheEdge)]
    public static Member Lead(EvaluationContext context, Member member, Number distance) =>
        distance.IsEmpty ? member.Null : Move(context, member, Values.ToInteger(distance));

    [Function("Children", "The members one level down.", "[Time].[2020].Children",
        Form = CallForm.Property, Empty = "The empty set for a leaf, a calculated member or the null member.")]
    [Function("Members", "The same as `Children`.", "[Time].[2020].Members", Form = CallForm.Property)]
    [Descends]
    public static TupleSet Children(EvaluationContext context, Member member) =>
        member.IsCalculated && (member = context.Members.IdentityOf(member)).IsCalculated
            ? TupleSet.Empty
            : context.TreeOf(member).Children(member);

    [Function(
        "FirstChild",
        "The first member one level down.",
        "[Time].[2020].FirstChild",
        Form = CallForm.Property,
        Empty = NullOffTheEdge)]
    public static Member FirstChild(EvaluationContext context, Member member) =>
        FirstOf(Children(context, member), member.Null);

    [Function(
        "LastChild",
        "The last member one level down.",
        "[Time].[2020].LastChild",
        Form = CallForm.Property,
        Empty = NullOffTheEdge)]
    public static Member LastChild(EvaluationContext context, Member member) =>
        LastOf(Children(context, member), member.Null);

    [Function(
        "DataMember",
        "In a parent-child hierarchy, the member's own facts without those of its children.",
        "[Time].[2020].DataMember",
            Form = CallForm.Property, Empty = "The null member in other hierarchies.")]
    public static Member DataMember(EvaluationContext context, Member member) =>
        member.IsCalculated || member.IsNull || !context.HierarchyOf(member).LevelOf(member).Definition.IsParentChild
            ? member.Null
            : context.HierarchyOf(member).DataMemberOf(member);

    [Function(":", "The members of a level from one to another, in ascending order.", "[Time].[2018] : [Time].[2020]",
        Form = CallForm.Infix, Shape = ResultShape.AllArguments, Empty = "The empty set if either end is null.")]
    public static TupleSet Range(EvaluationContext context, Member from, Member to)
    {
        if (from.IsNull || to.IsNull)
        {
            return TupleSet.Empty;
        }

        if (from == to && from.IsCalculated)
        {
            return Alone(context, from);
        }

        MemberTree tree = context.TreeOf(from);
        if (from.IsCalculated
            || to.IsCalculated
            || from.Hierarchy != to.Hierarchy
            || tree.TierOf(from) != tree.TierOf(to))
        {
            throw new EvaluationException(
                Problems.DifferentLevels(context.Members.UniqueNameOf(from), context.Members.UniqueNameOf(to)));
        }

        // A hidden member has the position of the next visible one, which may be past the end.
        TupleSet peers = tree.Peers(from);
        int first = tree.PositionAmongPeers(from);
        int last = tree.PositionAmongPeers(to);
        return peers.Slice(
            Math.Min(first, last), Math.Min(Math.Max(first, last) + 1, peers.Count) - Math.Min(first, last));
    }

    public static TupleSet Alone(EvaluationContext context, Member member)
    {
        var set = new SetBuilder(context, capacity: 1);
        set.Add(member);
        return set.ToSet();
    }

    public static Member FirstOf(TupleSet members, Member otherwise) =>
        members.Count > 0 ? members.MemberAt(0) : otherwise;

    public static Member LastOf(TupleSet members, Member otherwise) =>
        members.Count > 0 ? members.MemberAt(members.Count - 1) : otherwise;

    public static Member StoredParent(EvaluationContext context, Member member) =>
        context.TreeOf(member).Parent(member);

    public static Member StoredPrevious(EvaluationContext context, Member member) =>
        context.TreeOf(member).Lead(member, -1);

    public static Member StoredNext(EvaluationContext context, Member member) => context.TreeOf(member).Lead(member, 1);

    public static Member Move(EvaluationContext context, Member member, long distance) =>
        !member.IsCalculated || !(member = context.Members.IdentityOf(member)).IsCalculated
            ? context.TreeOf(member).Lead(member, distance)
        : distance == 0 ? member
        : member.Null;
}
