using MdxCompiler.Binding;
using MdxCompiler.Ir;
using MdxCompiler.Lowering;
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
        Empty = NullOffTheEdge,
        Traits = FunctionTraits.Navigates)]
    [ForStoredMembers(nameof(StoredParent))]
    [Coarsens]
    public static Member Parent(EvaluationContext context, Member member) => ParentFor(context, member, nameof(Parent));

    [Function(
        "PrevMember",
        "The member before, on the same level.",
        "[Time].[2020].PrevMember",
        Form = CallForm.Property,
        Empty = NullOffTheEdge,
        Traits = FunctionTraits.Navigates)]
    [ForStoredMembers(nameof(StoredPrevious))]
    public static Member PrevMember(EvaluationContext context, Member member) =>
        Move(context, member, -1, nameof(PrevMember));

    [Function(
        "NextMember",
        "The member after, on the same level.",
        "[Time].[2020].NextMember",
        Form = CallForm.Property,
        Empty = NullOffTheEdge,
        Traits = FunctionTraits.Navigates)]
    [ForStoredMembers(nameof(StoredNext))]
    public static Member NextMember(EvaluationContext context, Member member) =>
        Move(context, member, 1, nameof(NextMember));

    [Function(
        "Lag",
        "The member that many places before, on the same level.",
        "[Time].[2020].Lag(2)",
        Form = CallForm.Method,
        Empty = NullOffTheEdge,
        Traits = FunctionTraits.Navigates)]
    public static Member Lag(EvaluationContext context, Member member, Number distance) =>
        distance.IsEmpty ? member.Null : Move(context, member, -(long)Values.ToInteger(distance), nameof(Lag));

    [Function(
        "Lead",
        "The member that many places after, on the same level.",
        "[Time].[2018].Lead(2)",
        Form = CallForm.Method,
        Empty = NullOffTheEdge,
        Traits = FunctionTraits.Navigates)]
    public static Member Lead(EvaluationContext context, Member member, Number distance) =>
        distance.IsEmpty ? member.Null : Move(context, member, Values.ToInteger(distance), nameof(Lead));

    [Function("Children", "The members one level down.", "[Time].[2020].Children",
        Form = CallForm.Property, Empty = "The empty set for a leaf, a calculated member or the null member.",
        Traits = FunctionTraits.Navigates)]
    [Function("Members", "The same as `Children`.", "[Time].[2020].Members", Form = CallForm.Property,
        Traits = FunctionTraits.Navigates)]
    [Descends]
    public static TupleSet Children(EvaluationContext context, Member member) =>
        ChildrenFor(context, member, nameof(Children));

    [Function(
        "FirstChild",
        "The first member one level down.",
        "[Time].[2020].FirstChild",
        Form = CallForm.Property,
        Empty = NullOffTheEdge,
        Traits = FunctionTraits.Navigates)]
    public static Member FirstChild(EvaluationContext context, Member member) =>
        FirstOf(ChildrenFor(context, member, nameof(FirstChild)), member.Null);

    [Function(
        "LastChild",
        "The last member one level down.",
        "[Time].[2020].LastChild",
        Form = CallForm.Property,
        Empty = NullOffTheEdge,
        Traits = FunctionTraits.Navigates)]
    public static Member LastChild(EvaluationContext context, Member member) =>
        LastOf(ChildrenFor(context, member, nameof(LastChild)), member.Null);

    [Function(
        "DataMember",
        "In a parent-child hierarchy, the member's own facts without those of its children.",
        "[Time].[2020].DataMember",
            Form = CallForm.Property, Empty = "The null member in other hierarchies.",
        Traits = FunctionTraits.Navigates)]
    public static Member DataMember(EvaluationContext context, Member member) =>
        member.IsCalculated ? SetNavigation.DataMember(context, member)
        : member.IsNull || !context.HierarchyOf(member).LevelOf(member).Definition.IsParentChild ? member.Null
        : context.HierarchyOf(member).DataMemberOf(member);

    /// <summary>For a special form: calls a method that navigates, as one with the trait is called.</summary>
    public static IrNode Call(
        Lowerer ir, BoundCall call, Delegate method, ImmutableArray<IrNode> arguments, bool isExpensive = false)
    {
        ContextUse uses = MethodFunction.UseOfSets(ir, call, call.Type.Hierarchies);
        return MethodFunction.CallUsing(ir, Callee.Of(method), arguments, uses, call.Type.Hierarchies, isExpensive);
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

    public static Member Move(EvaluationContext context, Member member, long distance, string function) =>
        member.IsCalculated
            ? SetNavigation.Move(context, member, distance, function)
            : context.TreeOf(member).Lead(member, distance);

    public static Member ParentFor(EvaluationContext context, Member member, string function) =>
        member.IsCalculated ? SetNavigation.Parent(context, member, function) : context.TreeOf(member).Parent(member);

    private static TupleSet ChildrenFor(EvaluationContext context, Member member, string function) =>
        member.IsCalculated
            ? SetNavigation.Children(context, member, function)
            : context.TreeOf(member).Children(member);
}
