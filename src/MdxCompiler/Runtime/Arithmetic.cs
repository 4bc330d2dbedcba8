using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>
/// Arithmetic with Mondrian's rules for empty. Real data has empties at random, which a branch predicts badly,
/// so the rules are applied with masks.
/// </summary>
[Lanewise(typeof(LaneOperations))]
internal static class Arithmetic
{
    /// <summary>Empty adds nothing: <c>empty + x</c> is <c>x</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    [EmptyIfEmpty(Arguments.All)]
    [NeverFails]
    public static Number Add(Number left, Number right) =>
        IfEmpty(right, left, IfEmpty(left, right, left.Value + right.Value));

    /// <summary><c>empty - x</c> is <c>-x</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    [EmptyIfEmpty(Arguments.All)]
    [NeverFails]
    public static Number Subtract(Number left, Number right) =>
        IfEmpty(right, left, IfEmpty(left, -right.Value, left.Value - right.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    [EmptyIfEmpty(Arguments.Any)]
    [NeverFails]
    public static Number Multiply(Number left, Number right) =>
        IfEmpty(left, left, IfEmpty(right, right, left.Value * right.Value));

    /// <summary><c>empty / x</c> is empty, and <c>x / empty</c> is Infinity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    [EmptyIfEmpty(Arguments.First)]
    [NeverFails]
    public static Number Divide(Number left, Number right) =>
        IfEmpty(left, left, IfEmpty(right, double.PositiveInfinity, left.Value / right.Value));

    [EmptyIfEmpty(Arguments.First)]
    [NeverFails]
    public static Number Negate(Number operand) => IfEmpty(operand, operand, -operand.Value);

    [EmptyIfEmpty(Arguments.All)]
    [NeverFails]
    public static Number Coalesce(Number left, Number right) => IfEmpty(left, right, left);

    [SkipsEmpty]
    [NeverFails]
    public static Number Least(Number left, Number right) => left.IsEmpty || right.Value < left.Value ? right : left;

    [SkipsEmpty]
    [NeverFails]
    public static Number Greatest(Number left, Number right) => left.IsEmpty || right.Value > left.Value ? right : left;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Number IfEmpty(Number tested, Number then, Number otherwise)
    {
        Vector128<long> isEmpty = Vector128.Equals(Lane(tested).AsInt64(), Vector128.Create(Number.EmptyBits));
        return Vector128.ConditionalSelect(isEmpty.AsDouble(), Lane(then), Lane(otherwise)).ToScalar();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Lane(Number number) => Vector128.CreateScalarUnsafe(number.Value);
}
