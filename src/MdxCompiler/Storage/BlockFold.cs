using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MdxCompiler.Storage;

/// <summary>A block of facts whose rows of states have been found, and one reduction's place in those rows.</summary>
/// <param name="States">The rows.</param>
/// <param name="Columns">The reduction's states within a row.</param>
/// <param name="Starts">For each fact, where its row starts. The whole row must lie within the states.</param>
/// <param name="Count">How many facts there are.</param>
internal readonly record struct LocatedBlock(long[] States, StateColumns Columns, long[] Starts, int Count);

/// <summary>Folds the codes of a block into their states. It is jitted for each reducer and width of code.</summary>
/// <param name="reducer">The reducer.</param>
/// <param name="block">The facts.</param>
/// <param name="firstCode">Where the block's codes start in the array that is visited.</param>
internal readonly struct BlockFold<TReducer>(TReducer reducer, LocatedBlock block, int firstCode) : IColumnVisitor
    where TReducer : struct, IReducer
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Visit<T>(T[] values)
        where T : unmanaged, IBinaryInteger<T>
    {
        TReducer local = reducer;
        long spread = block.Columns.Count > 1 ? -1 : 0;
        ref long origin = ref block.States[block.Columns.First];
        ref long start = ref MemoryMarshal.GetReference(block.Starts.AsSpan(0, block.Count));
        ref T code = ref MemoryMarshal.GetReference(values.AsSpan(firstCode, block.Count));
        int left = block.Count;
        for (; left >= 4; left -= 4)
        {
            // A processor may hold back every load until it knows where earlier stores go, so all places come first.
            nint a = PlaceOf(0, ref start, ref code, spread);
            nint b = PlaceOf(1, ref start, ref code, spread);
            nint c = PlaceOf(2, ref start, ref code, spread);
            nint d = PlaceOf(3, ref start, ref code, spread);
            Fold(ref Unsafe.Add(ref origin, a), code, local);
            Fold(ref Unsafe.Add(ref origin, b), Unsafe.Add(ref code, 1), local);
            Fold(ref Unsafe.Add(ref origin, c), Unsafe.Add(ref code, 2), local);
            Fold(ref Unsafe.Add(ref origin, d), Unsafe.Add(ref code, 3), local);
            start = ref Unsafe.Add(ref start, 4);
            code = ref Unsafe.Add(ref code, 4);
        }

        for (int fact = 0; fact < left; fact++)
        {
            nint place = PlaceOf(fact, ref start, ref code, spread);
            Fold(ref Unsafe.Add(ref origin, place), Unsafe.Add(ref code, fact), local);
        }
    }

    // A distinct count's value chooses among its states, if the row has several. The type is tested by the JIT.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint PlaceOf<T>(int fact, ref long starts, ref T codes, long spread)
        where T : unmanaged, IBinaryInteger<T>
    {
        long start = Unsafe.Add(ref starts, fact);
        return typeof(TReducer) == typeof(SeenValues)
            ? (nint)(start + ((long.CreateTruncating(Unsafe.Add(ref codes, fact)) >> SeenValues.Shift) & spread))
            : (nint)start;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Fold<T>(ref long state, T code, TReducer reducer)
        where T : unmanaged, IBinaryInteger<T> => state = reducer.Add(state, long.CreateTruncating(code));
}
