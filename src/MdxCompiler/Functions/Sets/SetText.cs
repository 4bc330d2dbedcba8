using System.Text;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Sets;

/// <summary>Sets and tuples as MDX text.</summary>
[FunctionFamily("Sets")]
internal static class SetText
{
    [Function("SetToStr", "The set as MDX text, with unique names.", "SetToStr([Products].[Family].Members)", Empty = "`{}` for an empty set.")]
    public static string SetToStr(EvaluationContext context, TupleSet set)
    {
        var text = new StringBuilder("{");
        for (int index = 0; index < set.Count; index++)
        {
            Append(context, text.Append(index == 0 ? "" : ", "), set[index]);
        }

        return text.Append('}').ToString();
    }

    [Function("TupleToStr", "The tuple as MDX text, with unique names.", "TupleToStr(([Time].[2020], [Products].[Drink]))", Empty = "`''` for a null member or tuple.")]
    public static string TupleToStr(EvaluationContext context, MemberTuple tuple) => tuple.IsNull ? "" : Append(context, new StringBuilder(), tuple.Members).ToString();

    private static StringBuilder Append(EvaluationContext context, StringBuilder text, ReadOnlySpan<Member> tuple)
    {
        text.Append(tuple.Length > 1 ? "(" : "");
        for (int position = 0; position < tuple.Length; position++)
        {
            string name = context.Members.UniqueNameOf(tuple[position]);
            QueryBudget.Require("a text", (double)text.Length + name.Length, nameof(MdxLimits.MaxStringLength), context.Limits.MaxStringLength);
            context.Spend(name.Length);
            text.Append(position == 0 ? "" : ", ").Append(name);
        }

        return text.Append(tuple.Length > 1 ? ")" : "");
    }
}
