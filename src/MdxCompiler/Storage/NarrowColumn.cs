using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MdxCompiler.Storage;

/// <summary>Work that is compiled for a column's own element type.</summary>
internal interface IColumnVisitor
{
    void Visit<T>(T[] values)
        where T : unmanaged, IBinaryInteger<T>;
}

/// <summary>A column of non-negative integers, stored in the narrowest type that holds the largest.</summary>
internal abstract class NarrowColumn
{
    public abstract int Length { get; }

    /// <summary>No value is less than this.</summary>
    public abstract long Min { get; }

    /// <summary>No value is greater than this.</summary>
    public abstract long Max { get; }

    public abstract long Bytes { get; }

    public abstract long this[int row] { get; }

    public static NarrowColumn Create<TSource>(ReadOnlySpan<TSource> values)
        where TSource : unmanaged, IBinaryInteger<TSource>
    {
        long min = long.MaxValue;
        long max = 0;
        foreach (TSource value in values)
        {
            min = Math.Min(min, long.CreateTruncating(value));
            max = (long)Math.Max((ulong)max, (ulong)long.CreateTruncating(value));
        }

        ArgumentOutOfRangeException.ThrowIfNegative(max, nameof(values));
        return max switch
        {
            <= byte.MaxValue => Typed<byte>.From(values, min, max),
            <= ushort.MaxValue => Typed<ushort>.From(values, min, max),
            <= uint.MaxValue => Typed<uint>.From(values, min, max),
            _ => Typed<ulong>.From(values, min, max),
        };
    }

    public abstract void Accept<TVisitor>(TVisitor visitor)
        where TVisitor : struct, IColumnVisitor;

    /// <summary>Copies the values from <paramref name="firstRow"/> on into <paramref name="block"/>.</summary>
    public abstract void Widen(int firstRow, Span<long> block);

    /// <summary>
    /// Adds <c>map[value]</c> to each item of <paramref name="block"/>, for the values from <paramref name="firstRow"/>
    /// on.
    /// </summary>
    public abstract void AddMapped(int firstRow, long[] map, Span<long> block);

    private sealed class Typed<T>(T[] values, long min, long max) : NarrowColumn
        where T : unmanaged, IBinaryInteger<T>
    {
        public override int Length => values.Length;

        public override long Min => min;

        public override long Max => max;

        public override long Bytes => (long)values.Length * Unsafe.SizeOf<T>();

        public override long this[int row] => long.CreateTruncating(values[row]);

        public static Typed<T> From<TSource>(ReadOnlySpan<TSource> source, long min, long max)
            where TSource : unmanaged, IBinaryInteger<TSource>
        {
            T[] narrow = GC.AllocateUninitializedArray<T>(source.Length);
            for (int row = 0; row < narrow.Length; row++)
            {
                narrow[row] = T.CreateTruncating(source[row]);
            }

            return new Typed<T>(narrow, min, max);
        }

        public override void Accept<TVisitor>(TVisitor visitor) => visitor.Visit(values);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Widen(int firstRow, Span<long> block)
        {
            ReadOnlySpan<T> source = values.AsSpan(firstRow, block.Length);
            int row = 0;
            for (; row <= block.Length - Vector<T>.Count; row += Vector<T>.Count)
            {
                WidenVector(new Vector<T>(source[row..]), MemoryMarshal.Cast<long, ulong>(block[row..]));
            }

            for (; row < block.Length; row++)
            {
                block[row] = long.CreateTruncating(source[row]);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void AddMapped(int firstRow, long[] map, Span<long> block)
        {
            // Checked once here, so that the loop needs no bounds check on the map.
            ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(map.Length, max);
            ref long first = ref MemoryMarshal.GetArrayDataReference(map);
            ReadOnlySpan<T> source = values.AsSpan(firstRow, block.Length);
            for (int row = 0; row < block.Length; row++)
            {
                block[row] += Unsafe.Add(ref first, nuint.CreateTruncating(source[row]));
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void WidenVector(Vector<T> vector, Span<ulong> target)
        {
            if (typeof(T) == typeof(byte))
            {
                Vector.Widen(vector.As<T, byte>(), out Vector<ushort> low, out Vector<ushort> high);
                Typed<ushort>.WidenVector(low, target);
                Typed<ushort>.WidenVector(high, target[Vector<ushort>.Count..]);
            }
            else if (typeof(T) == typeof(ushort))
            {
                Vector.Widen(vector.As<T, ushort>(), out Vector<uint> low, out Vector<uint> high);
                Typed<uint>.WidenVector(low, target);
                Typed<uint>.WidenVector(high, target[Vector<uint>.Count..]);
            }
            else if (typeof(T) == typeof(uint))
            {
                Vector.Widen(vector.As<T, uint>(), out Vector<ulong> low, out Vector<ulong> high);
                low.CopyTo(target);
                high.CopyTo(target[Vector<ulong>.Count..]);
            }
            else
            {
                vector.As<T, ulong>().CopyTo(target);
            }
        }
    }
}
