using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MdxCompiler.Storage;

/// <summary>A key column, and the offset among a cuboid's states that each key adds.</summary>
internal readonly record struct KeyMap(NarrowColumn Keys, int[] Offsets);

/// <summary>
/// The commonest scan in a single loop: one or two key columns and one column of values, each read at its own width.
/// It is about three times as fast as going block by block, but is jitted for each combination of widths.
/// Rows go in turn to copies of the states that are <paramref name="copySpacing"/> apart, or all to one if that is 0. With few
/// cells, or facts in order, a row would otherwise often wait for the one before to store its state.
/// </summary>
internal readonly struct FusedScan<TReducer>(KeyMap first, KeyMap? second, NarrowColumn codes, TReducer reducer, int copySpacing)
    where TReducer : struct, IReducer
{
    public const int Copies = 4;

    private KeyMap First => first;

    private KeyMap? Second => second;

    /// <summary>Adds some rows to the states. Nothing is bounds-checked: every key must have an offset, and every sum of two offsets a state.</summary>
    public void Add(long[] states, int firstRow, int count) => codes.Accept(new Step(this, states, firstRow, count));

    // A signed type stands for no second key; the test is settled when this is jitted.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nuint OffsetOf<TFirst, TSecond>(ref int firstOffsets, TFirst firstKey, ref int secondOffsets, TSecond secondKey)
        where TFirst : unmanaged, IBinaryInteger<TFirst>
        where TSecond : unmanaged, IBinaryInteger<TSecond> =>
        (uint)(Unsafe.Add(ref firstOffsets, nuint.CreateTruncating(firstKey))
            + (typeof(TSecond) == typeof(sbyte) ? 0 : Unsafe.Add(ref secondOffsets, nuint.CreateTruncating(secondKey))));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run<TCode, TFirst, TSecond>(long[] states, ReadOnlySpan<TCode> values, ReadOnlySpan<TFirst> firstKeys, ReadOnlySpan<TSecond> secondKeys)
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
        nuint spacing = (uint)copySpacing;
        int left = values.Length;
        for (; left >= Copies; left -= Copies)
        {
            // All the places come first, so that the processor knows early which of the stores a load must wait for.
            nuint a = OffsetOf(ref firstOffsets, firstKey, ref secondOffsets, secondKey);
            nuint b = OffsetOf(ref firstOffsets, Unsafe.Add(ref firstKey, 1), ref secondOffsets, Unsafe.Add(ref secondKey, 1)) + spacing;
            nuint c = OffsetOf(ref firstOffsets, Unsafe.Add(ref firstKey, 2), ref secondOffsets, Unsafe.Add(ref secondKey, 2)) + (2 * spacing);
            nuint d = OffsetOf(ref firstOffsets, Unsafe.Add(ref firstKey, 3), ref secondOffsets, Unsafe.Add(ref secondKey, 3)) + (3 * spacing);
            Unsafe.Add(ref origin, a) = local.Add(Unsafe.Add(ref origin, a), long.CreateTruncating(code));
            Unsafe.Add(ref origin, b) = local.Add(Unsafe.Add(ref origin, b), long.CreateTruncating(Unsafe.Add(ref code, 1)));
            Unsafe.Add(ref origin, c) = local.Add(Unsafe.Add(ref origin, c), long.CreateTruncating(Unsafe.Add(ref code, 2)));
            Unsafe.Add(ref origin, d) = local.Add(Unsafe.Add(ref origin, d), long.CreateTruncating(Unsafe.Add(ref code, 3)));
            firstKey = ref Unsafe.Add(ref firstKey, Copies);
            secondKey = ref Unsafe.Add(ref secondKey, Copies);
            code = ref Unsafe.Add(ref code, Copies);
        }

        for (int row = 0; row < left; row++)
        {
            nuint offset = OffsetOf(ref firstOffsets, Unsafe.Add(ref firstKey, row), ref secondOffsets, Unsafe.Add(ref secondKey, row));
            ref long state = ref Unsafe.Add(ref origin, offset);
            state = local.Add(state, long.CreateTruncating(Unsafe.Add(ref code, row)));
        }
    }

    // Learns the three columns' types, one from each visit.
    private readonly record struct Step(FusedScan<TReducer> Scan, long[] States, int FirstRow, int Count) : IColumnVisitor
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
            Rows.Scan.Run<TCode, T, sbyte>(Rows.States, Codes.AsSpan(Rows.FirstRow, Rows.Count), values.AsSpan(Rows.FirstRow), noKeys);
        }
    }

    private readonly record struct Step<TCode, TFirst>(Step Rows, TCode[] Codes, TFirst[] FirstKeys) : IColumnVisitor
        where TCode : unmanaged, IBinaryInteger<TCode>
        where TFirst : unmanaged, IBinaryInteger<TFirst>
    {
        public void Visit<T>(T[] values)
            where T : unmanaged, IBinaryInteger<T> =>
            Rows.Scan.Run<TCode, TFirst, T>(
                Rows.States, Codes.AsSpan(Rows.FirstRow, Rows.Count), FirstKeys.AsSpan(Rows.FirstRow), values.AsSpan(Rows.FirstRow));
    }
}
