using System.Globalization;
using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Ir;
using MdxCompiler.Lowering;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Functions.Operators;

[FunctionFamily("Operators")]
internal static class CastOperator
{
    private enum Target
    {
        Numeric,
        Integer,
        String,
        Boolean,
    }

    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        new SpecialForm(
            "Cast",
            CallForm.Cast,
            TypeKind.Any,
            [new("value", TypeKind.Value), Takes.Keyword<Target>("type") with { Default = DefaultArgument.Required }],
            "The value in another type. INTEGER drops the fraction; a number is true if it is above 0, "
            + "and a text if it is `true`.",
            "CAST('12' AS INTEGER)")
        {
            EmptyBehaviour = "Empty stays empty, except that as BOOLEAN it is false.",
            Binding = Bind,
            Lowering = Lower,
        },
    ];

    public static Number ToNumber(CellValue value) =>
        value.Text is { } text ? Parse(text, NumberStyles.Float, Target.Numeric) : Values.ToNumber(value);

    public static Number ToInteger(CellValue value) =>
        value.Text is { } text ? Parse(text, NumberStyles.Integer, Target.Integer) : Truncate(Values.ToNumber(value));

    // Adding 0 turns the negative zero of -0.5 into 0.
    public static Number Truncate(Number number) => number.IsEmpty ? number : Math.Truncate(number.Value) + 0;

    public static bool ToLogical(CellValue value) =>
        value.Logical
        ?? (value.Text is { } text
            ? text.Equals("true", StringComparison.OrdinalIgnoreCase)
            : Values.ToNumber(value).Value > 0);

    private static double Parse(string text, NumberStyles style, Target target) =>
        double.TryParse(text, style, CultureInfo.InvariantCulture, out double number)
            ? number
            : throw new EvaluationException(Problems.CannotCast(text, target.ToString().ToUpperInvariant()));

    private static BoundExpression Bind(BoundCall call, Binder binder) => ((BoundConstant)call[1]).Value switch
    {
        Target.Numeric => call with { Type = TypeKind.Number },
        Target.Integer => call with { Type = TypeKind.Integer },
        Target.Boolean => call with { Type = TypeKind.Logical },

        // Mondrian keeps a decimal literal as it is written, trailing zeros and all.
        _
            when call[0].Syntax is LiteralSyntax { Value: double } literal
                && IsPlainDecimal(binder.Source[literal.Span]) =>
            Binder.Constant(call.Syntax, binder.Source[literal.Span]),
        _ => call with { Type = TypeKind.Text },
    };

    private static bool IsPlainDecimal(string written) =>
        written is [not ('.' or '0'), .., not '.'] or ['0', '.', _, ..]
        && !written.Contains('e', StringComparison.OrdinalIgnoreCase);

    private static IrNode Lower(BoundCall call, Lowerer ir)
    {
        IrNode value = ir.Lower(call[0]);
        IrNode inner = Unboxed(value);
        return call.Kind switch
        {
            TypeKind.Integer => inner.Type == typeof(Number) ? Call(Truncate, inner) : Call(ToInteger, value),
            _ when inner.Type == IrTypes.Of(call.Kind) => inner,
            TypeKind.Number => Call(ToNumber, value),
            TypeKind.Logical => Call(ToLogical, value),
            _ => Call(Values.Describe, value),
        };
    }
}
