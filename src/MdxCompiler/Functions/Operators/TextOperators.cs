using MdxCompiler.Binding;
using MdxCompiler.Ir;
using MdxCompiler.Lowering;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;

namespace MdxCompiler.Functions.Operators;

[FunctionFamily("Operators")]
internal static class TextOperators
{
    private const string EmptyIsNoText = "Empty counts as `''`.";

    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        new SpecialForm(
            "||", CallForm.Infix, TypeKind.Text, [new("x", TypeKind.Value), new("y", TypeKind.Value)],
            "The two texts joined. A number or a date is turned into text first.", "'Q' || 1")
        {
            Traits = FunctionTraits.JoinsTexts,
            EmptyBehaviour = EmptyIsNoText,
            Lowering = LowerJoin,
        },
        new SpecialForm(
            "+",
            CallForm.Infix,
            TypeKind.Text,
            [new("x", TypeKind.Text), new("y", TypeKind.Text)],
            "The two texts joined.",
            "'Q' + '1'")
        {
            Traits = FunctionTraits.JoinsTexts,
            EmptyBehaviour = EmptyIsNoText,
            Lowering = LowerJoin,
        },
    ];

    public static string Join(EvaluationContext context, string? x, string? y)
    {
        context.RequireTextLength((double)(x?.Length ?? 0) + (y?.Length ?? 0));
        return string.Concat(x, y);
    }

    /// <summary>A whole number is written without a fraction, as a reader expects in a label.</summary>
    public static string? TextOf(CellValue value) => value.IsEmpty ? null : value.Text ?? value.ToString();

    private static IrNode LowerJoin(BoundCall call, Lowerer ir) =>
        Build.Call(Join, AsText(ir.Lower(call[0])), AsText(ir.Lower(call[1])));

    private static IrNode AsText(IrNode value) =>
        Build.Unboxed(value) is var inner && inner.Type == typeof(string) ? inner : Build.Call(TextOf, value);
}
