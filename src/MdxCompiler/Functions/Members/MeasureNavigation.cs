using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Ir;
using MdxCompiler.Lowering;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Functions.Members;

/// <summary>
/// Measures are the one hierarchy in which a step sideways can land on one of the cube's calculated members.
/// </summary>
[FunctionFamily("Members")]
internal static class MeasureNavigation
{
    private static readonly Parameter Measure = new("measure", TypeKind.Member);
    private static readonly Parameter Distance = new("distance", TypeKind.Number);

    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        new Step(
            "PrevMember",
            CallForm.Property,
            TypeKind.Member,
            [Measure],
            PrevMember,
            "The measure before",
            ".PrevMember"),
        new Step(
            "NextMember",
            CallForm.Property,
            TypeKind.Member,
            [Measure],
            NextMember,
            "The measure after",
            ".NextMember"),
        new Step(
            "Lag",
            CallForm.Method,
            TypeKind.Member,
            [Measure, Distance],
            Lag,
            "The measure that many places before",
            ".Lag(1)"),
        new Step(
            "Lead",
            CallForm.Method,
            TypeKind.Member,
            [Measure, Distance],
            Lead,
            "The measure that many places after",
            ".Lead(1)"),
        new Step(
            ":",
            CallForm.Infix,
            TypeKind.Set,
            [Measure, new("last", TypeKind.Member)],
            Range,
            "The measures from one to another",
            " : [Measures].[Profit]"),
    ];

    public static Member PrevMember(TupleSet measures, Member measure) => Lead(measures, measure, -1);

    public static Member NextMember(TupleSet measures, Member measure) => Lead(measures, measure, 1);

    public static Member Lag(TupleSet measures, Member measure, Number distance) =>
        Lead(measures, measure, Arithmetic.Negate(distance));

    public static Member Lead(TupleSet measures, Member measure, Number distance)
    {
        int from = measures.Members.IndexOf(measure);
        long steps = Values.ToInteger(distance);
        return distance.IsEmpty ? measure.Null
            : steps == 0 ? measure
            : from >= 0 && (ulong)(from + steps) < (ulong)measures.Count ? measures.MemberAt((int)(from + steps))
            : measure.Null;
    }

    public static TupleSet Range(EvaluationContext context, TupleSet measures, Member from, Member to)
    {
        int first = measures.Members.IndexOf(from);
        int last = measures.Members.IndexOf(to);
        return from.IsNull || to.IsNull ? TupleSet.Empty
            : first >= 0 && last >= 0 ? measures.Slice(Math.Min(first, last), Math.Abs(last - first) + 1)
            : throw new EvaluationException(
                Problems.DifferentLevels(context.Members.UniqueNameOf(from), context.Members.UniqueNameOf(to)));
    }

    private sealed class Step(
        string name,
        CallForm form,
        TypeKind result,
        ImmutableArray<Parameter> parameters,
        Delegate method,
        string meaning,
        string usage)
        : SpecialForm(
            name,
            form,
            result,
            parameters,
            $"{meaning}, where the cube's calculated measures follow its stored ones.",
            $"[Measures].[Store Sales]{usage}")
    {
        public override int? CostOf(ImmutableArray<BoundExpression> arguments) =>
            arguments[0].Type.Shape is [{ Single: 0 }] ? -1 : null;

        public override BoundExpression Bind(
            Binder binder, ExpressionSyntax syntax, ImmutableArray<BoundExpression> arguments)
        {
            foreach (Member measure in binder.Session.Cube.Measures.Members)
            {
                binder.Session.Reach(measure);
            }

            return base.Bind(binder, syntax, arguments);
        }

        public override IrNode Lower(BoundCall call, Lowerer ir)
        {
            foreach (Member measure in ir.Session.Cube.Measures.Members)
            {
                ir.Methods.Escape(measure);
            }

            return Call(method, [Constant(ir.Session.Cube.Measures), .. call.Arguments.Select(ir.Lower)]);
        }
    }
}
