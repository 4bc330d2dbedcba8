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
internal readonly struct FusedScan<TReducer>(KeyMap first, KeyMap? second, NarrowColumn codes, TReducer reducer)
    where TReducer : struct, IReducer
{
    private KeyMap First => first;

    private KeyMap? Second => second;

    /// <summary>Adds some rows to the states. Nothing is bounds-checked: every key must have an offset, and every sum of two offsets a state.</summary>
    public void Add(long[] states, int firstRow, int count) => codes.Accept(new Step(this, states, firstRow, count));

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
        for (int row = 0; row < values.Length; row++)
        {
            int offset = Unsafe.Add(ref firstOffsets, nuint.CreateTruncating(Unsafe.Add(ref firstKey, (uint)row)));

            // A signed type stands for no second key; the test is settled when this is jitted.
            if (typeof(TSecond) != typeof(sbyte))
            {
                offset += Unsafe.Add(ref secondOffsets, nuint.CreateTruncating(Unsafe.Add(ref secondKey, (uint)row)));
            }

            ref long state = ref Unsafe.Add(ref origin, (uint)offset);
            state = local.Add(state, long.CreateTruncating(values[row]));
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
