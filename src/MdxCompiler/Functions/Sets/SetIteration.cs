using System.Text;
using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Ir;
using MdxCompiler.Lowering;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Functions.Sets;

/// <summary>The keyword that keeps duplicates.</summary>
internal enum KeepDuplicates
{
    All = 1,
}

/// <summary>Functions that evaluate an expression at each tuple of a set, to make another set or a text.</summary>
[FunctionFamily("Sets")]
internal static class SetIteration
{
    private const string AddsNoText = "An empty value adds no text.";

    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        new SpecialForm(
            "Filter", CallForm.Function, TypeKind.Set, [Takes.Set, Takes.Condition],
            "The tuples at which the condition holds.",
            "Filter([Time].[Year].Members, [Measures].[Store Sales] > 60000)")
        {
            Lowering = (call, ir) => ir.Filter(call[0], ir.Lower(call[1])),
        },
        new SpecialForm(
            "Generate",
            CallForm.Function,
            TypeKind.Set,
            [Takes.Set, new("each", TypeKind.Set), Takes.Keyword<KeepDuplicates>("all")],
            "The union of the second set evaluated at each tuple of the first; `ALL` keeps duplicates.",
            "Generate([Time].[Year].Members, {[Time].CurrentMember.FirstChild})")
        {
            Binding = (call, binder) =>
                call[1] is BoundConversion { Operand: BoundTuple { Parts: [BoundConstant { Value: Member { IsMeasure: true } } measure] } }
                && call[2] is BoundOmitted
                && binder.Scalar(measure) is { Kind: TypeKind.Text } text
                    ? binder.Call(call.Syntax, "Generate", CallForm.Function, call[0], text)
                    : call with { Type = call[1].Type },
            Lowering = LowerGenerate,
        },
        Position(
            "CurrentOrdinal", TypeKind.Integer,
            "The position, from 0, that the loop over a named set has reached.",
            "Sum([Channel].[Channel].Members AS c, c.CurrentOrdinal)",
            (_, _, position) => Call((Func<int, Number>)Values.Wrap, position)),
        Position(
            "Current", TypeKind.Tuple,
            "The member or tuple that the loop over a named set has reached.",
            "Generate([Channel].[Channel].Members AS c, c.Current.Name, '/')",
            (call, set, position) =>
                call.Kind == TypeKind.Member ? Call(MemberAt, set, position) : Call(TupleAt, set, position)),
    ];

    [Function(
        "Generate",
        "The text of the expression at each tuple, joined.",
        "Generate([Time].[Year].Members, [Time].CurrentMember.Name)",
        Empty = AddsNoText)]
    public static string Join(EvaluationContext context, TupleSet set, PerTuple<CellValue> text) =>
        Join(context, set, text, default);

    [Function(
        "Generate",
        "The text of the expression at each tuple, joined by the delimiter.",
        "Generate([Time].[Year].Members, [Time].CurrentMember.Name, ', ')", Empty = AddsNoText)]
    public static string Join(
        EvaluationContext context, TupleSet set, PerTuple<CellValue> text, PerTuple<string?> delimiter)
    {
        var joined = new StringBuilder();
        for (int index = 0; index < set.Count; index++)
        {
            string? before = index > 0 && delimiter.Count > 0 ? delimiter[index] : null;
            string? piece = Values.Describe(text[index]);
            int length = (before?.Length ?? 0) + (piece?.Length ?? 0);
            QueryBudget.Require(
                "a text",
                (double)joined.Length + length,
                nameof(MdxLimits.MaxStringLength),
                context.Limits.MaxStringLength);
            context.Spend(4 + (length / 16));
            joined.Append(before).Append(piece);
        }

        return joined.ToString();
    }

    public static Member MemberAt(TupleSet set, int position) =>
        position < set.Count ? set.MemberAt(position) : default;

    public static MemberTuple TupleAt(TupleSet set, int position) =>
        position < set.Count ? set.TupleAt(position) : MemberTuple.Null;

    private static IrNode LowerGenerate(BoundCall call, Lowerer ir)
    {
        IrNode all = Call(
            SetAlgebra.Finish,
            ir.Fold(call[0], "generated", Call(SetAlgebra.Start, Literal(16)), turn =>
                Call(SetAlgebra.AppendAll, turn.State, ir.Lower(call[1]))));
        return call[2] is BoundOmitted ? Call(SetOperations.Distinct, all) : all;
    }

    private static SpecialForm Position(
        string name,
        TypeKind result,
        string description,
        string example,
        Func<BoundCall, IrNode, IrNode, IrNode> lower) =>
        new(name, CallForm.Property, result, [new("namedSet", TypeKind.Set)], description, example)
        {
            Traits = result == TypeKind.Integer ? FunctionTraits.DeclaredInteger : FunctionTraits.None,
            Binding = (call, binder) =>
            {
                if (call[0] is not BoundNamedSet set)
                {
                    return binder.Error(
                        Problems.InvalidCall(name, "it needs a named set or an alias."), call[0].Syntax);
                }

                set.Symbol.IsPositionUsed = true;
                return result == TypeKind.Tuple && set.Type.Shape.Length == 1
                    ? call with { Type = set.Type.As(TypeKind.Member) }
                    : call;
            },
            Lowering =
                (call, ir) => lower(call, ir.Lower(call[0]), ir.Methods.PositionIn(((BoundNamedSet)call[0]).Symbol)),
        };
}
