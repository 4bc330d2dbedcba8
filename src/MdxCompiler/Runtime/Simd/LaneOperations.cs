using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>The counterparts of arithmetic, comparisons and stores; see <see cref="LanewiseAttribute"/>.</summary>
internal static class LaneOperations
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Add(Lanes left, Lanes right) =>
        IfEmpty(right, left, IfEmpty(left, right, new(left.Values + right.Values)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Subtract(Lanes left, Lanes right) =>
        IfEmpty(right, left, IfEmpty(left, new(-right.Values), new(left.Values - right.Values)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Multiply(Lanes left, Lanes right) =>
        IfEmpty(left, left, IfEmpty(right, right, new(left.Values * right.Values)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Divide(Lanes left, Lanes right) =>
        IfEmpty(left, left, IfEmpty(right, Lanes.Of(double.PositiveInfinity), new(left.Values / right.Values)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Negate(Lanes operand) => IfEmpty(operand, operand, new(-operand.Values));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Coalesce(Lanes left, Lanes right) => IfEmpty(left, right, left);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Least(Lanes left, Lanes right) =>
        Lanes.Select(new(IsEmpty(left).Bits | Less(right, left).Bits), right, left);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Greatest(Lanes left, Lanes right) =>
        Lanes.Select(new(IsEmpty(left).Bits | Greater(right, left).Bits), right, left);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneMask IsEmpty(Lanes numbers) =>
        new(Vector256.Equals(numbers.Values.AsInt64(), Vector256.Create(Number.EmptyBits)).AsDouble());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneMask Not(LaneMask condition) => new(~condition.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int CountIf(int count, LaneMask holds) =>
        count + BitOperations.PopCount(holds.Bits.ExtractMostSignificantBits());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneMask Equal(Lanes x, Lanes y) => new(Vector256.Equals(x.Values, y.Values));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneMask NotEqual(Lanes x, Lanes y) => new(Less(x, y).Bits | Greater(x, y).Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneMask Less(Lanes x, Lanes y) => new(Vector256.LessThan(x.Values, y.Values));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneMask LessOrEqual(Lanes x, Lanes y) => new(Vector256.LessThanOrEqual(x.Values, y.Values));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneMask Greater(Lanes x, Lanes y) => Less(y, x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneMask GreaterOrEqual(Lanes x, Lanes y) => LessOrEqual(y, x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static CellWriter Write(CellWriter writer, int position, Lanes values)
    {
        values.Values.StoreUnsafe(ref MemoryMarshal.GetReference(writer.Claim(position, Lanes.Count)));
        return writer;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PerTuple<Number> Put(PerTuple<Number> list, int index, Lanes values)
    {
        values.Values.StoreUnsafe(
            ref Unsafe.As<Number, double>(ref MemoryMarshal.GetReference(list.Slice(index, Lanes.Count))));
        return list;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes IfEmpty(Lanes tested, Lanes then, Lanes otherwise) =>
        Lanes.Select(IsEmpty(tested), then, otherwise);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SetBuilder AppendIf(SetBuilder builder, TupleSet set, int index, LaneMask holds) =>
        holds.Bits.ExtractMostSignificantBits() is not 0 and uint lanes
            ? AppendEach(builder, set, index, lanes)
            : builder;

    private static SetBuilder AppendEach(SetBuilder builder, TupleSet set, int index, uint lanes)
    {
        for (; lanes != 0; lanes &= lanes - 1)
        {
            builder.Add(set.MemberAt(index + BitOperations.TrailingZeroCount(lanes)));
        }

        return builder;
    }
}
