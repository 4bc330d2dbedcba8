using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>
/// Members in ascending order, each with a number; the others' numbers are empty or zero. Lines add up as cells do, to
/// the bit, so a sum's line lacks exactly the members whose terms cancel.
/// </summary>
internal abstract class SparseLine : Shortlist
{
    // A loop mostly asks for the members in order.
    private int next;

    public override long Size => Cells.Length;

    /// <summary>Each member's number plus <see cref="Origin"/>.</summary>
    protected abstract ReadOnlySpan<long> Cells { get; }

    protected abstract ReadOnlySpan<double> Values { get; }

    protected abstract long Origin { get; }

    [NeverFails]
    public static Shortlist? Add(EvaluationContext context, Shortlist? left, Shortlist? right) =>
        right == Nobody ? left : left == Nobody ? right : Merge(context, left, right, sign: 1);

    [NeverFails]
    public static Shortlist? Subtract(EvaluationContext context, Shortlist? left, Shortlist? right) =>
        right == Nobody ? left : Merge(context, left == Nobody ? Merged.Empty : left, right, sign: -1);

    /// <summary>A line that could not be made says nothing of where its expression fails.</summary>
    [NeverFails]
    public static Shortlist OrInDoubt(Shortlist? line) => line ?? InDoubt;

    /// <summary>A member's number, if the line has one other than zero; else empty.</summary>
    [NeverFails]
    public static Number NonZeroAt(Shortlist? shortlist, Member member) =>
        shortlist is SparseLine line ? line.NonZeroAt(member) : Number.Empty;

    /// <summary>Merges two ascending lists of cells into a third, without the cells whose values cancel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Merge(Entries left, Entries right, double sign, Span<long> cells, Span<double> values)
    {
        int count = 0;
        int inLeft = 0;
        int inRight = 0;

        // Which side comes next is as good as random, so masks take the place of branches.
        while (inLeft < left.Cells.Length && inRight < right.Cells.Length)
        {
            long leftCell = left.Cells[inLeft] - left.Origin;
            long rightCell = right.Cells[inRight] - right.Origin;
            long takesLeft = ~((rightCell - leftCell) >> 63);
            long takesRight = ~((leftCell - rightCell) >> 63);
            double sum = Masked(left.Values[inLeft], takesLeft) + (sign * Masked(right.Values[inRight], takesRight));
            cells[count] = (leftCell & takesLeft) | (rightCell & takesRight);
            values[count] = sum;
            count += Unsafe.BitCast<bool, byte>(sum != 0);
            inLeft -= (int)takesLeft;
            inRight -= (int)takesRight;
        }

        count += CopyRest(left, inLeft, 1, cells[count..], values[count..]);
        return count + CopyRest(right, inRight, sign, cells[count..], values[count..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int List(EvaluationContext context, Span<int> ids)
    {
        ReadOnlySpan<long> cells = Cells;
        long origin = Origin;
        context.Spend(cells.Length / 4);
        for (int index = 0; index < cells.Length; index++)
        {
            ids[index] = (int)(cells[index] - origin);
        }

        return cells.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Sieve(Span<int> ids)
    {
        int count = 0;
        foreach (int id in ids)
        {
            ids[count] = id;
            count += IndexOf(id) >= 0 ? 1 : 0;
        }

        return count;
    }

    /// <summary>A member's place in the line, or a negative number.</summary>
    protected virtual int IndexOf(int id) => Cells.BinarySearch(id + Origin);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Masked(double value, long mask) =>
        BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(value) & mask);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int CopyRest(Entries from, int first, double sign, Span<long> cells, Span<double> values)
    {
        int count = 0;
        for (int index = first; index < from.Cells.Length; index++)
        {
            cells[count] = from.Cells[index] - from.Origin;
            values[count] = sign * from.Values[index];
            count += Unsafe.BitCast<bool, byte>(from.Values[index] != 0);
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Number NonZeroAt(Member member)
    {
        ReadOnlySpan<long> cells = Cells;
        int index = next < cells.Length && cells[next] == member.Id + Origin
            ? next
            : cells.BinarySearch(member.Id + Origin);
        next = index >= 0 ? index + 1 : ~index;
        return index >= 0 && Values[index] is not 0 and var value ? value : Number.Empty;
    }

    private static Shortlist? Merge(EvaluationContext context, Shortlist? left, Shortlist? right, double sign)
    {
        if (left is not SparseLine first || right is not SparseLine second)
        {
            return left == InDoubt || right == InDoubt ? InDoubt : null;
        }

        int most = first.Cells.Length + second.Cells.Length;
        context.Spend(most / 2);
        context.RequireMemory(2.0 * most * sizeof(double));
        ArraySegment<Number> cells = context.Scratch.Numbers(most);
        ArraySegment<Number> values = context.Scratch.Numbers(most);
        int count = Merge(
            new Entries(first.Cells, first.Values, first.Origin),
            new Entries(second.Cells, second.Values, second.Origin),
            sign,
            MemoryMarshal.Cast<Number, long>(cells.AsSpan()),
            MemoryMarshal.Cast<Number, double>(values.AsSpan()));
        return count == 0 ? Nobody : new Merged(cells[..count], values[..count]);
    }

    /// <summary>Ascending cells, numbered from an origin, and their values.</summary>
    public readonly ref struct Entries(ReadOnlySpan<long> cells, ReadOnlySpan<double> values, long origin = 0)
    {
        public ReadOnlySpan<long> Cells { get; } = cells;

        public ReadOnlySpan<double> Values { get; } = values;

        public long Origin => origin;
    }

    private sealed class Merged(ArraySegment<Number> cells, ArraySegment<Number> values) : SparseLine
    {
        public static Merged Empty { get; } = new(ArraySegment<Number>.Empty, ArraySegment<Number>.Empty);

        protected override ReadOnlySpan<long> Cells => MemoryMarshal.Cast<Number, long>(cells.AsSpan());

        protected override ReadOnlySpan<double> Values => MemoryMarshal.Cast<Number, double>(values.AsSpan());

        protected override long Origin => 0;
    }
}
