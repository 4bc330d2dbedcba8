using System.Text;
using MdxCompiler.Binding;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Functions.Sets;

/// <summary>Sets and tuples as MDX text.</summary>
[FunctionFamily("Sets")]
internal static class SetText
{
    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        new SpecialForm(
            "TupleToStr", CallForm.Function, TypeKind.Text, [new("tuple", TypeKind.Tuple)],
            "The tuple as MDX text, with unique names.",
            "TupleToStr(([Time].[2020], [Products].[Drink]))")
        {
            EmptyBehaviour = "`''` if a member is null.",
            Lowering = (call, ir) => Call(TupleToStr, ir.Lower(call[0]), Constant(TextOfNull(call[0], ir.Schema))),
        },
    ];

    [Function(
        "SetToStr",
        "The set as MDX text, with unique names.",
        "SetToStr([Products].[Family].Members)",
        Empty = "`{}` for an empty set.")]
    public static string SetToStr(EvaluationContext context, TupleSet set)
    {
        var text = new StringBuilder("{");
        for (int index = 0; index < set.Count; index++)
        {
            Append(context, text.Append(index == 0 ? "" : ", "), set[index]);
        }

        return text.Append('}').ToString();
    }

    public static string TupleToStr(EvaluationContext context, MemberTuple tuple, string ofNull) =>
        tuple.IsNull ? ofNull : Append(context, new StringBuilder(), tuple.Members).ToString();

    // As in Mondrian, a tuple that a set has no item for is spelled as null members, and one written with a null member
    // as nothing.
    private static string TextOfNull(BoundExpression tuple, CubeSchema schema)
    {
        IEnumerable<string> names = tuple.Type.Shape
            .Select(candidates =>
                $"{schema.Hierarchies[candidates.Ordinals().First()].UniqueName}.{MdxName.Quote(MemberTable.NullName)}");
        return tuple is BoundTuple || tuple.Type.Shape.Length < 2 ? "" : $"({string.Join(", ", names)})";
    }

    private static StringBuilder Append(EvaluationContext context, StringBuilder text, ReadOnlySpan<Member> tuple)
    {
        text.Append(tuple.Length > 1 ? "(" : "");
        for (int position = 0; position < tuple.Length; position++)
        {
            string name = context.Members.UniqueNameOf(tuple[position]);
            QueryBudget.Require(
                "a text",
                (double)text.Length + name.Length,
                nameof(MdxLimits.MaxStringLength),
                context.Limits.MaxStringLength);
            context.Spend(name.Length);
            text.Append(position == 0 ? "" : ", ").Append(name);
        }

        return text.Append(tuple.Length > 1 ? ")" : "");
    }
}
