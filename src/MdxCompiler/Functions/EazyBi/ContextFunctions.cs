using MdxCompiler.Binding;
using MdxCompiler.Ir;
using MdxCompiler.Lowering;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Functions.EazyBi;

/// <summary>Reads, resets and guards the context that a formula is evaluated in.</summary>
[FunctionFamily("eazyBI context")]
internal static class ContextFunctions
{
    private const string NoUser = "Empty if the host passed none.";

    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        new SpecialForm(
            "CurrentHierarchyMember", CallForm.Property, TypeKind.Member, [new("hierarchy", TypeKind.Hierarchy)],
            "The hierarchy's current member, "
            + "unless that is All and another hierarchy of the dimension has a current member that is not.",
            "[Time].CurrentHierarchyMember")
        {
            Traits = FunctionTraits.CurrentMember,
            Binding = (call, binder) =>
                call with
                {
                    Type = MdxType.Of(TypeKind.Member, binder.Session.WholeDimensions(call[0].Type.Hierarchies))
                },
            Lowering = LowerActiveMember,
        },
        new SpecialForm(
            "CurrentHierarchy", CallForm.Property, TypeKind.Hierarchy, [new("hierarchy", TypeKind.Hierarchy)],
            "The hierarchy of `CurrentHierarchyMember`.", "[Time].CurrentHierarchy.Name")
        {
            Binding = (call, binder) => binder.Convert(BindActiveMember(binder, call[0]), TypeKind.Hierarchy),
        },
        new SpecialForm(
            "DefaultContext", CallForm.Function, TypeKind.Any, [new("tuple", TypeKind.Tuple)],
            "The cell at the tuple, with every other hierarchy, Measures too, at its default member.",
            "DefaultContext(([Measures].[Store Sales], [Time].[2020]))")
        {
            Traits = FunctionTraits.ControlsEvaluation,
            EmptyBehaviour = "Empty for a null member.",
            Binding = (call, binder) => Around(call, binder.Scalar(call[0])),
            Lowering = LowerDefaultContext,
        },
        new SpecialForm(
            "CatchException", CallForm.Function, TypeKind.Any, [Takes.Any("value")],
            "The value, or empty where evaluating it fails. Time-outs and limits pass through.",
            "CatchException([Customers].[USA].Properties('Email'))")
        {
            Traits = FunctionTraits.ControlsEvaluation,
            Binding = (call, binder) =>
                Around(call, call[0].Kind == TypeKind.Set ? call[0] : ThatCanBeEmpty(binder, binder.Scalar(call[0]))),
            Lowering = (call, ir) => new IrCatch(ir.Lower(call[0])),
        },
    ];

    [Function(
        "CurrentTuple",
        "The current members of the set's hierarchies.",
        "Rank(CurrentTuple([Channel].Members), [Channel].Members)",
        Uses = ContextUse.ArgumentHierarchies, Empty = "The null tuple for an empty set.")]
    public static MemberTuple CurrentTuple(EvaluationContext context, TupleSet set)
    {
        if (set.Count == 0)
        {
            return MemberTuple.Null;
        }

        var current = new SetBuilder(context, capacity: set.Arity);
        foreach (Member member in set[0])
        {
            current.Add(context.Current[member.Hierarchy]);
        }

        return SetAlgebra.FinishTuple(current, set.Arity);
    }

    [Function(
        "CurrentUser", "The key of the user that the host passed with the query.", "CurrentUser()", Empty = NoUser)]
    public static string? CurrentUser(EvaluationContext context) => context.Settings.Query.User?.Key;

    [Function(
        "CurrentUserName",
        "The name of the user that the host passed with the query.",
        "CurrentUserName()",
        Empty = NoUser)]
    public static string? CurrentUserName(EvaluationContext context) => context.Settings.Query.User?.Name;

    [Function(
        "CurrentUserEmail",
        "The e-mail address of the user that the host passed with the query.",
        "CurrentUserEmail()",
        Empty = NoUser)]
    public static string? CurrentUserEmail(EvaluationContext context) => context.Settings.Query.User?.Email;

    public static BoundExpression BindActiveMember(Binder binder, BoundExpression hierarchy) =>
        binder.Call(hierarchy.Syntax, "CurrentHierarchyMember", CallForm.Property, hierarchy);

    /// <summary>The call with that one argument, and of its type.</summary>
    public static BoundExpression Around(BoundCall call, BoundExpression value) =>
        value.Kind == TypeKind.Error ? value : call with { Type = value.Type, Arguments = [value] };

    /// <summary>The scalar in a type that has an empty value.</summary>
    public static BoundExpression ThatCanBeEmpty(Binder binder, BoundExpression scalar) =>
        scalar.Kind is TypeKind.Logical or TypeKind.Null ? binder.Convert(scalar, TypeKind.Value) : scalar;

    [NeverFails]
    public static Member UnlessAll(Member current, Member all, Member otherwise) =>
        current == all ? otherwise : current;

    public static Member ActiveMember(EvaluationContext context, Hierarchy hierarchy)
    {
        Member active = context.Current[hierarchy.Ordinal];
        IReadOnlyList<Hierarchy> others = hierarchy.Dimension.Hierarchies;
        for (int index = 0; index < others.Count && active == hierarchy.AllMember; index++)
        {
            active = UnlessAll(context.Current[others[index].Ordinal], others[index].AllMember, active);
        }

        return active;
    }

    // A known hierarchy reads each current member as a node of its own, which the optimiser can keep in a local.
    private static IrNode LowerActiveMember(BoundCall call, Lowerer ir)
    {
        if (call[0] is not BoundConstant { Value: Hierarchy own })
        {
            return Call(ActiveMember, [ir.Lower(call[0])], call.Type.Hierarchies);
        }

        Hierarchy[] others = [.. own.Dimension.Hierarchies.Where(other => other != own)];
        return others.Length == 0
            ? new IrCurrent(own.Ordinal)
            : others.Prepend(own).Reverse().Aggregate<Hierarchy, IrNode>(
            new IrCurrent(own.Ordinal),
            (otherwise, hierarchy) =>
                Call(UnlessAll, new IrCurrent(hierarchy.Ordinal), Constant(hierarchy.AllMember), otherwise));
    }

    // The default members go first, so that a coordinate whose hierarchy is only known at run time overrides them.
    private static IrNode LowerDefaultContext(BoundCall call, Lowerer ir)
    {
        var cell = (BoundCell)call[0];
        HierarchySet[] positions = [.. cell.Coordinates.SelectMany(coordinate => coordinate.Type.Shape)];
        HierarchySet named = HierarchySet.Union(positions.Where(position => position.Single is not null));
        IEnumerable<BoundExpression> defaults = ir.Schema.DefaultMembers
            .Where(member => !named.Contains(member.Hierarchy))
            .Select(member =>
                member.IsMeasure && HierarchySet.Union(positions).Contains(0)
                    ? new BoundTuple(
                        call.Syntax,
                        MdxType.Of(TypeKind.Tuple, HierarchySet.Measures),
                        [Binder.Constant(call.Syntax, member)])
                    : (BoundExpression)Binder.Constant(call.Syntax, member));
        return ir.Lower(cell with { Coordinates = [.. defaults, .. cell.Coordinates] });
    }
}
