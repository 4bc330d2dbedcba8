using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Ir;
using MdxCompiler.Lowering;
using MdxCompiler.Model;
using MdxCompiler.Syntax;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Functions.Members;

/// <summary>Values that the caller passes with each run. Only their types are compiled in.</summary>
[FunctionFamily("Parameters")]
internal static class ParameterFunctions
{
    private const string Meaning =
        "that the caller passes under this name; else the default, evaluated in the slicer's context.";

    private static readonly Parameter Name = new("name", TypeKind.Text);
    private static readonly Parameter Description = new("description", TypeKind.Text, DefaultArgument.Omitted);

    private enum ScalarType
    {
        Numeric,
        String,
    }

    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        new SpecialForm(
            "Parameter", CallForm.Function, TypeKind.Any,
            [
                Name,
                Takes.Keyword<ScalarType>("type") with { Default = DefaultArgument.Required },
                Takes.Any("default"),
                Description
            ],
            $"The number or text {Meaning}", "Parameter('rate', NUMERIC, 0.2)")
        {
            Traits = FunctionTraits.HidesFormats | FunctionTraits.ControlsEvaluation,
            Binding = (call, binder) => WithConstantName(call, binder, BindScalar),
            Lowering = Lower,
        },
        new SpecialForm(
            "Parameter",
            CallForm.Function,
            TypeKind.Any,
            [Name, Takes.Any("hierarchy"), Takes.Any("default"), Description],
            $"The member or set, of a hierarchy or level, {Meaning}", "Parameter('year', [Time], [Time].[2020])")
        {
            Traits = FunctionTraits.HidesFormats | FunctionTraits.ControlsEvaluation,
            Binding = (call, binder) => WithConstantName(call, binder, BindMembers),
            Lowering = Lower,
        },
        new SpecialForm(
            "ParamRef", CallForm.Function, TypeKind.Any, [Name],
            "The value of a parameter that is defined elsewhere in the query.",
            "Parameter('rate', NUMERIC, 0.2) + ParamRef('rate')")
        {
            Binding = (call, binder) =>
                WithConstantName(call, binder, (_, _) =>
                    binder.Session.Parameters.Resolve(NameOf(call), call.Syntax, binder)),
        },
    ];

    private static string NameOf(BoundCall call) => (string)((BoundConstant)call[0]).Value!;

    private static BoundExpression WithConstantName(
        BoundCall call, Binder binder, Func<BoundCall, Binder, BoundExpression> bind) =>
        call[0] is BoundConstant { Value: string }
            ? bind(call, binder)
            : binder.Error(Problems.MustBeConstant("A parameter's name"), call[0].Syntax);

    private static BoundExpression BindScalar(BoundCall call, Binder binder)
    {
        TypeKind kind = call[1] is BoundConstant { Value: ScalarType.Numeric } ? TypeKind.Number : TypeKind.Text;
        bool isOtherLiteral = call[2] is BoundConstant { Kind: not TypeKind.Null, Type.IsScalar: true }
            && binder.Conversions.Cost(call[2], kind) is null;
        return WithDefault(call, !isOtherLiteral ? binder.Convert(call[2], kind) : binder.Call(
            call[2].Syntax, "Cast", CallForm.Cast, call[2], new BoundConstant(
                call[1].Syntax, TypeKind.Symbol, ((BoundConstant)call[1]).Value!.ToString())), kind);
    }

    private static BoundExpression BindMembers(BoundCall call, Binder binder)
    {
        if (call[1] is not BoundConstant { Value: Dimension or Hierarchy or Level } type)
        {
            return binder.Error(
                Problems.InvalidCall(
                    "Parameter", "its type must be NUMERIC, STRING, or the name of a hierarchy or a level."),
                call[1].Syntax);
        }

        TypeKind kind = call[2].Kind is TypeKind.Set or TypeKind.Level ? TypeKind.Set : TypeKind.Member;
        HierarchySet declared = binder.Convert(type, TypeKind.Hierarchy).Type.Hierarchies;
        BoundExpression fallback = call[2].Kind == TypeKind.Null
            ? new BoundConversion(MdxType.Of(kind, declared), call[2])
            : binder.Convert(call[2], kind);
        HierarchySet hierarchies = fallback.Type.Shape.IsEmpty ? declared : fallback.Type.Hierarchies;
        bool isOffLevel = type.Value is Level level
            && fallback is BoundConstant { Value: Member member }
            && binder.Session.Members.LevelOf(member) != level;
        if (fallback.Kind != TypeKind.Error
            && (isOffLevel || fallback.Type.Shape.Length > 1 || !hierarchies.Overlaps(type.Type.Hierarchies)))
        {
            return binder.Error(Problems.InconsistentDefault(NameOf(call), type.Value.ToString()!), call[2].Syntax);
        }

        binder.Session.ReachAllIn(hierarchies);
        return WithDefault(call, fallback, MdxType.Of(kind, hierarchies));
    }

    private static BoundExpression WithDefault(BoundCall call, BoundExpression fallback, MdxType type) =>
        fallback.Kind == TypeKind.Error
            ? fallback
            : call with { Type = type, Arguments = [call[0], call[1], fallback] };

    private static IrNode Lower(BoundCall call, Lowerer ir)
    {
        ir.Methods.EscapeAllIn(call.Type.Hierarchies);
        IrNode parameter =
            Constant(
                new QueryParameter(
                    NameOf(call),
                    call.Type.Hierarchies & call[1].Type.Hierarchies,
                    ((BoundConstant)call[1]).Value as Level));
        Delegate read = call.Kind switch
        {
            TypeKind.Number => QueryParameter.NumberOf,
            TypeKind.Text => QueryParameter.TextOf,
            TypeKind.Member => QueryParameter.MemberOf,
            _ => (Delegate)QueryParameter.SetOf,
        };
        return If(
            Call(QueryParameter.IsGiven, [parameter], effects: Effects.Expensive),
            Call(read, parameter),
            InSlicerContext(ir.Lower(call[2]), ir));
    }

    private static IrNode InSlicerContext(IrNode body, Lowerer ir) => (body.Reads & ir.Schema.AllHierarchies).Ordinals()
        .Aggregate(body, (inner, ordinal) =>
            new IrScope(HierarchySet.Of(ordinal), Call(QueryParameter.SlicerMember, Literal(ordinal)), inner));
}
