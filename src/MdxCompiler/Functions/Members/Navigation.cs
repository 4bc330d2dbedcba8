using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;

namespace MdxCompiler.Functions.Members;

/// <summary>Steps from one member to its relatives.</summary>
[FunctionFamily("Members")]
internal static class Navigation
{
    private const string NullOffTheEdge = "The null member where there is none.";

    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        new SpecialForm("CurrentMember", CallForm.Property, TypeKind.Member, [new("hierarchy", TypeKind.Hierarchy)], "The hierarchy's member in the cell being evaluated.", "[Time].CurrentMember")
        {
            Binding = (call, binder) => binder.Convert(call[0] is BoundConversion { Operand: BoundConstant { Value: Level level } } ? Binder.Constant(call.Syntax, level.Hierarchy) : call[0], TypeKind.Member),
        },
    ];

    [Function("Parent", "The member one level up.", "[Time].[2020].[Q1 2020].Parent", Form = CallForm.Property, Empty = NullOffTheEdge)]
    public static Member Parent(EvaluationContext context, Member member) => member.IsCalculated ? context.Members[member].Parent : context.TreeOf(member).Parent(member);

    [Function("PrevMember", "The member before, on the same level.", "[Time].[2020].PrevMember", Form = CallForm.Property, Empty = NullOffTheEdge)]
    public static Member PrevMember(EvaluationContext context, Member member) => Move(context, member, -1);

    [Function("NextMember", "The member after, on the same level.", "[Time].[2020].NextMember", Form = CallForm.Property, Empty = NullOffTheEdge)]
    public static Member NextMember(EvaluationContext context, Member member) => Move(context, member, 1);

    [Function("Lag", "The member that many places before, on the same level.", "[Time].[2020].Lag(2)", Form = CallForm.Method, Empty = NullOffTheEdge)]
    public static Member Lag(EvaluationContext context, Member member, Number distance) => distance.IsEmpty ? member.Null : Move(context, member, -(long)Values.ToInteger(distance));

    [Function("Lead", "The member that many places after, on the same level.", "[Time].[2018].Lead(2)", Form = CallForm.Method, Empty = NullOffTheEdge)]
    public static Member Lead(EvaluationContext context, Member member, Number distance) => distance.IsEmpty ? member.Null : Move(context, member, Values.ToInteger(distance));

    [Function("Children", "The members one level down.", "[Time].[2020].Children", Form = CallForm.Property, Empty = "The empty set for a leaf, a calculated member or the null member.")]
    [Function("Members", "The same as `Children`.", "[Time].[2020].Members", Form = CallForm.Property)]
    public static TupleSet Children(EvaluationContext context, Member member) => member.IsCalculated ? TupleSet.Empty : context.TreeOf(member).Children(member);

    [Function("Members", "The stored members of a level.", "[Time].[Year].Members", Form = CallForm.Property)]
    public static TupleSet Members(Level level) => level.Members;

    [Function("Members", "The stored members of a hierarchy, each parent before its children.", "[Channel].Members", Form = CallForm.Property)]
    public static TupleSet Members(Hierarchy hierarchy) => hierarchy.Tree.Preorder;

    [Function("Descendants", "The members of a level that are at or below the member.", "Descendants([Time].[2021], [Time].[Month])")]
    public static TupleSet Descendants(EvaluationContext context, Member member, Level level) =>
        member.IsCalculated || member.IsNull || member.Hierarchy != level.Hierarchy.Ordinal ? TupleSet.Empty : context.TreeOf(member).DescendantsInTier(member, level.FirstTier);

    [Function(":", "The members of a level from one to another, in ascending order.", "[Time].[2018] : [Time].[2020]", Form = CallForm.Infix, Shape = ResultShape.AllArguments, Empty = "The empty set if either end is null.")]
    public static TupleSet Range(EvaluationContext context, Member from, Member to)
    {
        if (from.IsNull || to.IsNull)
        {
            return TupleSet.Empty;
        }

        MemberTree tree = context.TreeOf(from);
        if (from.IsCalculated || to.IsCalculated || from.Hierarchy != to.Hierarchy || tree.TierOf(from) != tree.TierOf(to))
        {
            throw new EvaluationException(Problems.DifferentLevels(context.Members.UniqueNameOf(from), context.Members.UniqueNameOf(to)));
        }

        (int first, int last) = (tree.PositionAmongPeers(from), tree.PositionAmongPeers(to));
        return tree.Peers(from).Slice(Math.Min(first, last), Math.Abs(last - first) + 1);
    }

    private static Member Move(EvaluationContext context, Member member, long distance) =>
        !member.IsCalculated ? context.TreeOf(member).Lead(member, distance) : distance == 0 ? member : member.Null;
}
