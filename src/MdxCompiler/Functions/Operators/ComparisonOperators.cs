using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;

namespace MdxCompiler.Functions.Operators;

/// <summary>
/// Numbers compare directly. Other types are put in order first, as a number that is empty if either side is, and that
/// is compared with 0.
/// </summary>
[FunctionFamily("Operators")]
[Lanewise(typeof(LaneOperations))]
internal static class ComparisonOperators
{
    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        Comparison("=", Equal, "equal to"),
        Comparison("<>", NotEqual, "different from"),
        Comparison("<", Less, "less than"),
        Comparison("<=", LessOrEqual, "at most"),
        Comparison(">", Greater, "greater than"),
        Comparison(">=", GreaterOrEqual, "at least"),
    ];

    [EmptyIfEmpty(Arguments.Any)]
    [NeverFails]
    public static bool Equal(Number x, Number y) => x.Value == y.Value;

    [EmptyIfEmpty(Arguments.Any)]
    [NeverFails]
    public static bool NotEqual(Number x, Number y) => (x.Value < y.Value) | (x.Value > y.Value);

    [EmptyIfEmpty(Arguments.Any)]
    [NeverFails]
    public static bool Less(Number x, Number y) => x.Value < y.Value;

    [EmptyIfEmpty(Arguments.Any)]
    [NeverFails]
    public static bool LessOrEqual(Number x, Number y) => x.Value <= y.Value;

    [EmptyIfEmpty(Arguments.Any)]
    [NeverFails]
    public static bool Greater(Number x, Number y) => x.Value > y.Value;

    [EmptyIfEmpty(Arguments.Any)]
    [NeverFails]
    public static bool GreaterOrEqual(Number x, Number y) => x.Value >= y.Value;

    [NeverFails]
    [EquatesTexts]
    public static bool SameText(string? x, string? y) => x is not null && x == y;

    [NeverFails]
    public static Number OrderOfTexts(string? x, string? y) =>
        x is null || y is null ? Number.Empty : string.CompareOrdinal(x, y);

    [NeverFails]
    [OrdersDates]
    public static Number OrderOfDates(Moment x, Moment y) => x.IsEmpty || y.IsEmpty ? Number.Empty : x.Order - y.Order;

    public static Number OrderOfValues(CellValue x, CellValue y) =>
        x.IsEmpty || y.IsEmpty ? Number.Empty : x.Kind switch
        {
            CellValueKind.Text => OrderOfTexts(x.Text, Values.ToText(y)),
            CellValueKind.Date => OrderOfDates(Values.ToDate(x), Values.ToDate(y)),
            CellValueKind.Logical => Values.ToLogical(x).CompareTo(Values.ToLogical(y)),
            _ => x.Number == Values.ToNumber(y).Value ? 0 : Values.ToNumber(x).Value - Values.ToNumber(y).Value,
        };

    /// <summary>The type in which two scalars compare, or null where they cannot.</summary>
    public static TypeKind? CommonKind(BoundExpression left, BoundExpression right)
    {
        TypeKind[] known = [.. new[] { left.Kind, right.Kind }
            .Select(kind => kind == TypeKind.Integer ? TypeKind.Number : kind)
            .Where(kind => kind is not (TypeKind.Null or TypeKind.Value)).Distinct()];
        return known switch
        {
            [] or [TypeKind.Logical] => TypeKind.Value,
            [var only] => only,
            _ => left is BoundCell || right is BoundCell ? TypeKind.Value : null,
        };
    }

    /// <summary>Compares two operands of the same type.</summary>
    public static IrNode Lower(Func<Number, Number, bool> test, IrNode left, IrNode right)
    {
        if (Build.Unboxed(left).Type == typeof(string) && Build.Unboxed(right).Type == typeof(string))
        {
            left = Build.Unboxed(left);
            right = Build.Unboxed(right);
        }

        if (left.Type == typeof(Number) || (left.Type == typeof(string) && test == Equal))
        {
            return Build.Call(left.Type == typeof(Number) ? test : SameText, left, right);
        }

        Delegate order = left.Type == typeof(string) ? OrderOfTexts
            : left.Type == typeof(Moment) ? (Delegate)OrderOfDates
            : OrderOfValues;
        return Build.Call(
            test, Build.Call(order, left, right), Build.Call((Func<int, Number>)Values.Wrap, Build.Literal(0)));
    }

    private static SpecialForm Comparison(string symbol, Func<Number, Number, bool> test, string meaning) => new(
        symbol, CallForm.Infix, TypeKind.Logical, [new("x", TypeKind.Value), new("y", TypeKind.Value)],
        $"Whether `x` is {meaning} `y`; for numbers, dates, or texts by character code.", $"6 {symbol} 4")
    {
        EmptyBehaviour = "False if either side is empty.",
        Binding = Bind,
        Lowering = (call, ir) => Lower(test, ir.Lower(call[0]), ir.Lower(call[1])),
    };

    // A property of the wrong type is converted to the other side's, which fails only the cells that get there.
    private static TypeKind? KindBesideNarrowed(BoundExpression left, BoundExpression right)
    {
        TypeKind? other = left.IsNarrowed ? right.Kind : right.IsNarrowed ? left.Kind : null;
        return other == TypeKind.Logical ? null : other;
    }

    private static BoundExpression Bind(BoundCall call, Binder binder)
    {
        BoundExpression[] sides = [.. call.Arguments.Select(side =>
            side is BoundConversion { Operand.Type.IsScalar: true } boxed ? boxed.Operand : side)];
        if ((CommonKind(sides[0], sides[1]) ?? KindBesideNarrowed(sides[0], sides[1])) is TypeKind kind)
        {
            return call with { Arguments = [.. sides.Select(side => binder.Conversions.Convert(side, kind))] };
        }

        string symbol = call.Function.Name;
        string advice = CallAdvice.ForArguments(symbol, CallForm.Infix, [call.Function], sides);
        return binder.Error(
            Problems.NoMatchingSignature($"{sides[0].Type} {symbol} {sides[1].Type}", advice), call.Syntax);
    }
}
