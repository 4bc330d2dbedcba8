using MdxCompiler.Binding;
using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;

namespace MdxCompiler.Functions.Operators;

[FunctionFamily("Operators")]
internal static class ArithmeticOperators
{
    private static readonly Parameter X = new("x", TypeKind.Number);

    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        Binary("+", Arithmetic.Add, "The sum.", "Empty adds nothing; two empties give empty."),
        Binary("-", Arithmetic.Subtract, "The difference.", "`empty - y` is `-y`, and `x - empty` is `x`."),
        Binary("*", Arithmetic.Multiply, "The product.", "Empty if either side is."),
        Binary("/", Arithmetic.Divide, "The quotient.", "`empty / y` is empty, and `x / empty` is Infinity."),
        new SpecialForm("-", CallForm.Prefix, TypeKind.Number, [X], "The number with its sign changed.", "-(6 - 4)")
        {
            EmptyBehaviour = "Empty stays empty.",
            Lowering = (call, ir) => Build.Call(Arithmetic.Negate, ir.Lower(call[0])),
        },
        new SpecialForm("+", CallForm.Prefix, TypeKind.Number, [X], "The number itself.", "+6")
        {
            EmptyBehaviour = "Empty stays empty.",
            Binding = (call, _) => call[0]
        },
    ];

    [Function("^", "`x` to the power of `y`.", "2 ^ 10", Form = CallForm.Infix)]
    public static double Power(double x, double y) => Math.Pow(x, y);

    [Function("%", "The remainder of `x / y`, with the sign of `x`.", "7 % 4", Form = CallForm.Infix)]
    public static double Remainder(double x, double y) => x % y;

    private static SpecialForm Binary(
        string symbol, Func<Number, Number, Number> operation, string description, string empty) =>
        new(symbol, CallForm.Infix, TypeKind.Number, [X, new("y", TypeKind.Number)], description, $"6 {symbol} 4")
        {
            EmptyBehaviour = empty,
            Lowering = (call, ir) => Build.Call(operation, ir.Lower(call[0]), ir.Lower(call[1])),
        };
}
