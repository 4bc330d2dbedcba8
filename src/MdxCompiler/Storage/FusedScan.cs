using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MdxCompiler.Storage;

/// <summary>A key column, and the offset among a cuboid's states that each key adds.</summary>
internal readonly record struct KeyMap(NarrowColumn Keys, int[] Offsets);

/// <summary>
/// The commonest scan in a single loop: one or two key columns and one column of values, each read at its own width.
/// It is about three times as fast as going block by block, but is jitted for each combination of widths.
/// </summary>
internal readonly struct FusedScan<TReducer, TLayout>(
    KeyMap first, KeyMap? second, NarrowColumn codes, TReducer reducer)
    where TReducer : struct, IReducer
    where TLayout : struct, IStateLayout
{
    public const int Copies = 4;

    private KeyMap First => first;

    private KeyMap? Second => second;

    /// <summary>
    /// Adds some rows to the states. Nothing is bounds-checked: every key must have an offset, and every sum of two
    /// offsets a state.
    /// </summary>
    public void Add(long[] states, int firstRow, int count) => codes.Accept(new Step(this, states, firstRow, count));

    // A signed type stands for no second key. Both tests are settled when this is jitted.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nuint OffsetOf<TFirst, TSecond>(
        int row, ref TFirst firstKeys, ref int firstOffsets, ref TSecond secondKeys, ref int secondOffsets)
        where TFirst : unmanaged, IBinaryInteger<TFirst>
        where TSecond : unmanaged, IBinaryInteger<TSecond>
    {
        nuint key = nuint.CreateTruncating(Unsafe.Add(ref firstKeys, row));
        return TLayout.IsByKey ? key
            : typeof(TSecond) == typeof(sbyte) ? (uint)Unsafe.Add(ref firstOffsets, key)
            : (uint)(Unsafe.Add(ref firstOffsets, key)
                + Unsafe.Add(ref secondOffsets, nuint.CreateTruncating(Unsafe.Add(ref secondKeys, row))));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Fold<TCode>(int row, ref TCode codes, ref long states, nuint offset, TReducer reducer)
        where TCode : unmanaged, IBinaryInteger<TCode>
    {
        ref long copy = ref Unsafe.Add(ref states, row * TLayout.CopySpacing);
        Unsafe.Add(ref copy, offset) =
            reducer.Add(Unsafe.Add(ref copy, offset), long.CreateTruncating(Unsafe.Add(ref codes, row)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run<TCode, TFirst, TSecond>(
        long[] states, ReadOnlySpan<TCode> values, ReadOnlySpan<TFirst> firstKeys, ReadOnlySpan<TSecond> secondKeys)
        where TCode : unmanaged, IBinaryInteger<TCode>
        where TFirst : unmanaged, IBinaryInteger<TFirst>
        where TSecond : unmanaged, IBinaryInteger<TSecond>
    {
        TReducer local = reducer;
        ref long origin = ref MemoryMarshal.GetArrayDataReference(states);
        ref int firstOffsets = ref MemoryMarshal.GetArrayDataReference(first.Offsets);
        ref int secondOffsets = ref MemoryMarshal.GetArrayDataReference((second ?? first).Offsets);
        ref TFirst firstKey = ref MemoryMarshal.GetReference(firstKeys[..values.Length]);
        ref TSecond secondKey = ref MemoryMarshal.GetReference(secondKeys[..values.Length]);
        ref TCode code = ref MemoryMarshal.GetReference(values);
        int left = values.Length;
        for (; left >= Copies; left -= Copies)
        {
            // All the places come first, so that the processor knows early which of the stores a load must wait for.
            nuint a = OffsetOf(0, ref firstKey, ref firstOffsets, ref secondKey, ref secondOffsets);
            nuint b = OffsetOf(1, ref firstKey, ref firstOffsets, ref secondKey, ref secondOffsets);
            nuint c = OffsetOf(2, ref firstKey, ref firstOffsets, ref secondKey, ref secondOffsets);
            nuint d = OffsetOf(3, ref firstKey, ref firstOffsets, ref secondKey, ref secondOffsets);
            Fold(0, ref code, ref origin, a, local);
            Fold(1, ref code, ref origin, b, local);
            Fold(2, ref code, ref origin, c, local);
            Fold(3, ref code, ref origin, d, local);
            firstKey = ref Unsafe.Add(ref firstKey, Copies);
            secondKey = ref Unsafe.Add(ref secondKey, Copies);
            code = ref Unsafe.Add(ref code, Copies);
        }

        for (int row = 0; row < left; row++)
        {
            Fold(
                row,
                ref code,
                ref origin,
                OffsetOf(row, ref firstKey, ref firstOffsets, ref secondKey, ref secondOffsets),
                local);
        }
    }

    // Learns the three columns' types, one from each visit.
    private readonly record struct Step(FusedScan<TReducer, TLayout> Scan, long[] States, int FirstRow, int Count)
        : IColumnVisitor
    {
        public void Visit<T>(T[] values)
            where T : unmanaged, IBinaryInteger<T> => Scan.First.Keys.Accept(new Step<T>(this, values));
    }

    private readonly record struct Step<TCode>(Step Rows, TCode[] Codes) : IColumnVisitor
        where TCode : unmanaged, IBinaryInteger<TCode>
    {
        public void Visit<T>(T[] values)
            where T : unmanaged, IBinaryInteger<T>
        {
            if (Rows.Scan.Second is { } key)
            {
                key.Keys.Accept(new Step<TCode, T>(Rows, Codes, values));
                return;
            }

            Span<sbyte> noKeys = MemoryMarshal.Cast<T, sbyte>(values.AsSpan(0, Rows.Count));
            Rows.Scan.Run<TCode, T, sbyte>(
                Rows.States, Codes.AsSpan(Rows.FirstRow, Rows.Count), values.AsSpan(Rows.FirstRow), noKeys);
        }
    }

    private readonly record struct Step<TCode, TFirst>(Step Rows, TCode[] Codes, TFirst[] FirstKeys) : IColumnVisitor
        where TCode : unmanaged, IBinaryInteger<TCode>
        where TFirst : unmanaged, IBinaryInteger<TFirst>
    {
        public void Visit<T>(T[] values)
            where T : unmanaged, IBinaryInteger<T> =>
            Rows.Scan.Run<TCode, TFirst, T>(
                Rows.States,
                Codes.AsSpan(Rows.FirstRow, Rows.Count),
                FirstKeys.AsSpan(Rows.FirstRow),
                values.AsSpan(Rows.FirstRow));
    }
}
