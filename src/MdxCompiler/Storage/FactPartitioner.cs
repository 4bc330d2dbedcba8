using System.Runtime.CompilerServices;

namespace MdxCompiler.Storage;

/// <summary>
/// How a sparse scan numbers its rows of states, and cuts those numbers into ranges. A row is a cell, except that a
/// distinct count has several for each.
/// </summary>
/// <param name="CellShift">A cell's first row has the cell's number, shifted left by this much.</param>
/// <param name="RangeShift">A row's range is its number, shifted right by this much.</param>
/// <param name="RangeCount">How many ranges there are.</param>
internal readonly record struct RowNumbering(int CellShift, int RangeShift, int RangeCount);

/// <summary>Fills <see cref="FactSlice"/>s on one thread, by a counting sort.</summary>
internal sealed class FactPartitioner(CellLocator locator, Reduction[] reductions, RowNumbering numbering, int maxRows)
{
    private const int BlockRows = 1024;

    private readonly bool skipsEmpties = Array.TrueForAll(reductions, reduction => reduction.SkipsEmpties);
    private readonly long[] numbers = GC.AllocateUninitializedArray<long>(maxRows);
    private readonly ushort[] ranges = GC.AllocateUninitializedArray<ushort>(maxRows);
    private readonly ushort[] places = GC.AllocateUninitializedArray<ushort>(maxRows);
    private readonly long[] codeBlock = new long[BlockRows];
    private readonly long[] otherCodeBlock = new long[BlockRows];

    // By range; excluded facts count as one more.
    private readonly ushort[] counts = new ushort[numbering.RangeCount + 1];

    public void Fill(FactSlice slice, int firstRow, int count, QueryBudget budget)
    {
        Array.Clear(counts);
        for (int done = 0; done < count; done += BlockRows)
        {
            budget.Check();
            Span<long> block = numbers.AsSpan(done, Math.Min(BlockRows, count - done));
            Number(firstRow + done, block);
            Rank(block, ranges.AsSpan(done, block.Length), places.AsSpan(done, block.Length));
        }

        Place(count, slice.Starts);
        slice.Reserve(slice.Starts[^1]);

        // Clearing brings an array into the cache in order, which is far quicker than scattering into it would.
        Array.Clear(slice.Numbers);
        Scatter(numbers.AsSpan(0, count), places, slice.Numbers);
        for (int index = 0; index < reductions.Length; index++)
        {
            Array.Clear(slice.Codes[index]);
            for (int done = 0; done < count; done += BlockRows)
            {
                Span<long> codes = codeBlock.AsSpan(0, Math.Min(BlockRows, count - done));
                reductions[index].ReadCodes(firstRow + done, codes);
                Scatter(codes, places.AsSpan(done), slice.Codes[index]);
            }
        }
    }

    // Here and in Rank, places come before stores for the reason that BlockFold gives.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Scatter(ReadOnlySpan<long> items, ReadOnlySpan<ushort> places, long[] target)
    {
        for (; items.Length >= 4 && places.Length >= 4; items = items[4..], places = places[4..])
        {
            ref long a = ref target[places[0]];
            ref long b = ref target[places[1]];
            ref long c = ref target[places[2]];
            ref long d = ref target[places[3]];
            a = items[0];
            b = items[1];
            c = items[2];
            d = items[3];
        }

        for (int row = 0; row < items.Length; row++)
        {
            target[places[row]] = items[row];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Number(int firstRow, Span<long> block)
    {
        locator.Locate(firstRow, block);
        Span<long> codes = codeBlock.AsSpan(0, block.Length);
        if (numbering.CellShift > 0)
        {
            reductions[0].ReadCodes(firstRow, codes);
            for (int row = 0; row < block.Length; row++)
            {
                block[row] += codes[row] >> SeenValues.Shift;
            }
        }
        else if (skipsEmpties)
        {
            // A fact is of no use if it has none of the values.
            reductions[0].ReadCodes(firstRow, codes);
            Span<long> others = otherCodeBlock.AsSpan(0, block.Length);
            foreach (Reduction reduction in reductions.AsSpan(1))
            {
                reduction.ReadCodes(firstRow, others);
                for (int row = 0; row < codes.Length; row++)
                {
                    codes[row] |= others[row];
                }
            }

            CellLocator.ExcludeEmpties(codes, block);
        }
    }

    // Gives each fact its range, and its rank among the facts of that range.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Rank(ReadOnlySpan<long> located, Span<ushort> rangeOfFact, Span<ushort> rankOfFact)
    {
        (_, int shift, int rangeCount) = numbering;
        for (int row = 0; row < located.Length; row++)
        {
            // Without a branch, which a filter would make unpredictable.
            long isExcluded = located[row] >> 63;
            rangeOfFact[row] = (ushort)(((located[row] >> shift) & ~isExcluded) | (rangeCount & isExcluded));
        }

        ushort[] seen = counts;
        for (; rangeOfFact.Length >= 4 && rankOfFact.Length >= 4; rangeOfFact = rangeOfFact[4..])
        {
            ref ushort a = ref seen[rangeOfFact[0]];
            ref ushort b = ref seen[rangeOfFact[1]];
            ref ushort c = ref seen[rangeOfFact[2]];
            ref ushort d = ref seen[rangeOfFact[3]];
            rankOfFact[0] = a++;
            rankOfFact[1] = b++;
            rankOfFact[2] = c++;
            rankOfFact[3] = d++;
            rankOfFact = rankOfFact[4..];
        }

        for (int row = 0; row < rangeOfFact.Length; row++)
        {
            rankOfFact[row] = seen[rangeOfFact[row]]++;
        }
    }

    // Makes each fact's rank its place in the slice. Excluded facts all go to the place after the last.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Place(int count, int[] starts)
    {
        for (int range = 0; range < numbering.RangeCount; range++)
        {
            starts[range + 1] = starts[range] + counts[range];
        }

        int end = starts[^1];
        ReadOnlySpan<ushort> rangeOfFact = ranges.AsSpan(0, count);
        Span<ushort> placeOfFact = places.AsSpan(0, count);
        for (int row = 0; row < count; row++)
        {
            int beyond = starts[rangeOfFact[row]] + placeOfFact[row] - end;
            placeOfFact[row] = (ushort)(end + (beyond & (beyond >> 31)));
        }
    }
}
