using MdxCompiler.Binding;
using MdxCompiler.Functions.Sets;
using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;

namespace MdxCompiler.Functions.Members;

/// <summary>
/// At the top of a hierarchy, and only there, the cube's calculated members count as siblings, as in Mondrian.
/// </summary>
[FunctionFamily("Members")]
internal static class SiblingFunctions
{
    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        Define(
            "Siblings",
            TypeKind.Set,
            Siblings,
            "The members with the same parent. At the top level they end with the cube's calculated members."),
        Define("FirstSibling", TypeKind.Member, FirstSibling, "The first of the member's `Siblings`."),
        Define("LastSibling", TypeKind.Member, LastSibling, "The last of the member's `Siblings`."),
    ];

    [Coarsens]
    public static TupleSet Siblings(EvaluationContext context, TupleSet[] roots, Member member) =>
        SiblingsFor(context, roots, member, nameof(Siblings));

    [Coarsens]
    public static Member FirstSibling(EvaluationContext context, TupleSet[] roots, Member member) =>
        Navigation.FirstOf(SiblingsFor(context, roots, member, nameof(FirstSibling)), member.Null);

    [Coarsens]
    public static Member LastSibling(EvaluationContext context, TupleSet[] roots, Member member) =>
        Navigation.LastOf(SiblingsFor(context, roots, member, nameof(LastSibling)), member.Null);

    private static TupleSet SiblingsFor(EvaluationContext context, TupleSet[] roots, Member member, string function) =>
        member.IsNull ? TupleSet.Empty
        : member.IsCalculated && SetNavigation.Siblings(context, roots, member, function) is { } ofSet ? ofSet
        : context.Members.Above(member) is not { IsNull: false } parent ? roots[member.Hierarchy]
        : !parent.IsCalculated && context.HierarchyOf(parent).Table.IsHidden(parent.Index)
            ? context.TreeOf(parent).ChildrenOfHidden(parent)
        : Lineage.Children(context, parent);

    private static List<Member> CalculatedRoots(BoundCall call, BindingSession session) =>
        call[0] is BoundConstant { Value: Member known } && !session.Members.Above(known).IsNull
            ? []
            : [.. call.Type.Hierarchies.Ordinals()
                .SelectMany(ordinal => session.Cube.Roots[ordinal].Members.ToArray())
                .Where(root => root.IsCalculated)];

    private static SpecialForm Define(string name, TypeKind result, Delegate method, string description) =>
        new(
            name,
            CallForm.Property,
            result,
            [new("member", TypeKind.Member)],
            description,
            $"[Time].[2020].[Q2 2020].{name}")
        {
            EmptyBehaviour = "The null member has none.",
            Binding = (call, binder) =>
            {
                CalculatedRoots(call, binder.Session).ForEach(binder.Session.Reach);
                return call;
            },
            Lowering = (call, ir) =>
            {
                CalculatedRoots(call, ir.Session).ForEach(root => ir.Methods.Escape(root));
                return Navigation.Call(ir, call, method, [Build.Constant(ir.Session.Cube.Roots), ir.Lower(call[0])]);
            },
        };
}
