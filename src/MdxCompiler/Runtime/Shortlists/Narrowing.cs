using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>What a loop needs besides the members on its shortlist, and how much a turn of it costs.</summary>
[Flags]
internal enum LoopNeeds
{
    None = 0,

    /// <summary>One member that is not on the list, since all of those add a zero, which is not empty.</summary>
    OneOther = 1,

    /// <summary>A turn is plain arithmetic, so quick that only a very short list is worth making.</summary>
    ShortListOnly = 2,
}

/// <summary>Keeps a loop to the members on its shortlist, in the order of its set.</summary>
internal static class Narrowing
{
    /// <param name="context">The running query.</param>
    /// <param name="domain">The loop's set.</param>
    /// <param name="shortlist">The members that may count.</param>
    /// <param name="leading">How many members at the start to keep in any case.</param>
    /// <param name="needs">What else the loop needs.</param>
    public static TupleSet Apply(
        EvaluationContext context, LoopDomain domain, Shortlist? shortlist, int leading, LoopNeeds needs)
    {
        TupleSet set = domain.Set;
        bool isQuick = (needs & LoopNeeds.ShortListOnly) != 0;
        int most = set.Count / (!isQuick ? 2 : shortlist is { IsOfDenseCells: true } ? 20 : 4);
        if (leading > most || !TryFindPositions(context, domain, shortlist, most, leading, out Span<int> positions))
        {
            return set;
        }

        if (positions.Length >= set.Count - 1)
        {
            return set;
        }

        return SetAlgebra.Pick(
            context, set, (needs & LoopNeeds.OneOther) != 0 ? WithOneOther(positions) : positions);

        Span<int> WithOneOther(Span<int> listed)
        {
            int other = 0;
            while (other < listed.Length && listed[other] == other)
            {
                other++;
            }

            Span<int> longer = context.Scratch.Integers(listed.Length + 1);
            listed[..other].CopyTo(longer);
            longer[other] = other;
            listed[other..].CopyTo(longer[(other + 1)..]);
            return longer;
        }
    }

    /// <summary>The ascending positions of the members to visit, unless the list is longer than the most.</summary>
    public static bool TryFindPositions(
        EvaluationContext context,
        LoopDomain domain,
        Shortlist? shortlist,
        int most,
        int leading,
        out Span<int> positions)
    {
        // A list with repeats may be far longer than the set, and its members are then cheaper to visit than to list.
        long limit = shortlist is { MayBeFarShorter: true } ? 4L * domain.Length : most;
        if (shortlist is null || shortlist.Size > limit)
        {
            positions = default;
            return false;
        }

        leading = Math.Max(0, leading);
        ReadOnlySpan<int> others = domain.OtherPositions;
        Span<int> found = context.Scratch.Integers((int)shortlist.Size + others.Length + leading + 1);
        int count = domain.ToPositions(found[..shortlist.List(context, found)]);
        others.CopyTo(found[count..]);
        count += others.Length;
        for (int position = 0; position < leading; position++)
        {
            found[count++] = position;
        }

        positions = found[..SortDistinct(context, found[..count], domain.Set.Count)];
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int SortDistinct(EvaluationContext context, Span<int> positions, int limit)
    {
        int ascending = 1;
        while (ascending < positions.Length && positions[ascending - 1] < positions[ascending])
        {
            ascending++;
        }

        if (ascending >= positions.Length)
        {
            return positions.Length;
        }

        context.Spend(positions.Length);
        return positions.Length > limit / 1024 + 16 ? SortByBitmap(context, positions, limit) : SortFew(positions);
    }

    private static int SortFew(Span<int> positions)
    {
        positions.Sort();
        int count = 1;
        foreach (int position in positions)
        {
            if (position != positions[count - 1])
            {
                positions[count++] = position;
            }
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int SortByBitmap(EvaluationContext context, Span<int> positions, int limit)
    {
        Span<ulong> words = MemoryMarshal.Cast<Number, ulong>(context.Scratch.Numbers((limit >> 6) + 1).AsSpan());
        words.Clear();
        foreach (int position in positions)
        {
            words[position >> 6] |= 1UL << position;
        }

        int count = 0;
        for (int index = 0; index < words.Length; index++)
        {
            for (ulong word = words[index]; word != 0; word &= word - 1)
            {
                positions[count++] = (index << 6) + BitOperations.TrailingZeroCount(word);
            }
        }

        return count;
    }
}
