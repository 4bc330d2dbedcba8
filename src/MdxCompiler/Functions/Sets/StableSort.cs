using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Sets;

/// <summary>A position in some list, with the key that it is being sorted by.</summary>
[StructLayout(LayoutKind.Sequential, Pack = sizeof(int))]
internal record struct SortEntry(long Key, int Position);

/// <summary>An order of entries. A struct implements it, so that the comparison is inlined into the sort.</summary>
internal interface IEntryOrder
{
    bool Precedes(SortEntry left, SortEntry right);
}

/// <summary>
/// A merge sort in scratch memory. Unlike <see cref="Array.Sort(Array)"/> it keeps ties in order, and stops when the
/// query must.
/// </summary>
internal static class StableSort
{
    // Runs this short are sorted faster by insertion.
    private const int RunLength = 8;

    private const int EntriesBetweenChecks = 4096;

    public static Span<SortEntry> Allocate(EvaluationContext context, int count)
    {
        context.RequireMemory((double)count * Unsafe.SizeOf<SortEntry>());
        return MemoryMarshal.Cast<Number, SortEntry>(
            context.Scratch.Numbers(count + ((count + 1) / 2)).AsSpan())[..count];
    }

    /// <summary>Entries for the positions below <paramref name="count"/>, in order.</summary>
    public static Span<SortEntry> Start(EvaluationContext context, int count)
    {
        Span<SortEntry> entries = Allocate(context, count);
        for (int position = 0; position < entries.Length; position++)
        {
            context.Spend(1);
            entries[position] = new SortEntry(0, position);
        }

        return entries;
    }

    /// <summary>The positions of the keys, least key first.</summary>
    public static Span<SortEntry> Of(EvaluationContext context, SortKeys keys)
    {
        Span<SortEntry> entries = Start(context, keys.Count);
        By(context, entries, keys);
        return entries;
    }

    /// <summary>
    /// Sorts by the key at each entry's position. To sort by several keys, sort by each, the least significant first.
    /// </summary>
    public static void By(EvaluationContext context, Span<SortEntry> entries, SortKeys keys)
    {
        ReadOnlySpan<long> values = keys.Values;
        foreach (ref SortEntry entry in entries)
        {
            context.Spend(1);
            entry.Key = values[entry.Position];
        }

        Sort(context, entries);
    }

    public static void Sort(EvaluationContext context, Span<SortEntry> entries) =>
        Sort(context, entries, default(LeastKeyFirst));

    public static void Sort<TOrder>(EvaluationContext context, Span<SortEntry> entries, TOrder order)
        where TOrder : struct, IEntryOrder
    {
        for (int start = 0; start < entries.Length; start += RunLength)
        {
            context.Spend(RunLength);
            InsertionSort(entries.Slice(start, Math.Min(RunLength, entries.Length - start)), order);
        }

        if (entries.Length > RunLength)
        {
            MergeRuns(context, entries, Allocate(context, (entries.Length / 2) + RunLength), order);
        }
    }

    /// <summary>The tuples at the entries' positions.</summary>
    public static TupleSet Pick(EvaluationContext context, TupleSet set, ReadOnlySpan<SortEntry> entries)
    {
        var result = new SetBuilder(context, set.Arity, entries.Length);
        Span<Member> target = result.AddUnfilled(entries.Length);
        int filled = 0;
        foreach (SortEntry entry in entries)
        {
            context.Spend(1);
            foreach (Member member in set[entry.Position])
            {
                target[filled++] = member;
            }
        }

        return result.ToSet();
    }

    private static void InsertionSort<TOrder>(Span<SortEntry> entries, TOrder order)
        where TOrder : struct, IEntryOrder
    {
        for (int next = 1; next < entries.Length; next++)
        {
            SortEntry entry = entries[next];
            int place = next;
            for (; place > 0 && order.Precedes(entry, entries[place - 1]); place--)
            {
                entries[place] = entries[place - 1];
            }

            entries[place] = entry;
        }
    }

    private static void MergeRuns<TOrder>(
        EvaluationContext context, Span<SortEntry> entries, Span<SortEntry> spare, TOrder order)
        where TOrder : struct, IEntryOrder
    {
        if (entries.Length <= RunLength)
        {
            return;
        }

        int middle = Math.Max(1, entries.Length / RunLength / 2) * RunLength;
        MergeRuns(context, entries[..middle], spare, order);
        MergeRuns(context, entries[middle..], spare, order);

        // Halves that are in order already need no merging, which makes sorted input cost one pass.
        if (order.Precedes(entries[middle], entries[middle - 1]))
        {
            entries[..middle].CopyTo(spare);
            Merge(context, spare[..middle], entries, order);
        }
    }

    // The right half is still in place at the end of the target, which fills up no faster than that half is used.
    private static void Merge<TOrder>(
        EvaluationContext context, ReadOnlySpan<SortEntry> left, Span<SortEntry> target, TOrder order)
        where TOrder : struct, IEntryOrder
    {
        int fromLeft = 0;
        int fromRight = left.Length;
        int filled = 0;
        while (fromLeft < left.Length && fromRight < target.Length)
        {
            int steps = Math.Min(EntriesBetweenChecks, Math.Min(left.Length - fromLeft, target.Length - fromRight));
            context.Spend(steps);
            for (int end = filled + steps; filled < end; filled++)
            {
                SortEntry first = left[fromLeft];
                SortEntry second = target[fromRight];

                // Chosen by a mask, because a branch on random keys is mispredicted half the time.
                int takesRight = Unsafe.BitCast<bool, byte>(order.Precedes(second, first));
                target[filled] = new SortEntry(
                    first.Key ^ ((first.Key ^ second.Key) & -takesRight),
                    first.Position ^ ((first.Position ^ second.Position) & -takesRight));
                fromLeft += 1 - takesRight;
                fromRight += takesRight;
            }
        }

        left[fromLeft..].CopyTo(target[filled..]);
    }

    private readonly struct LeastKeyFirst : IEntryOrder
    {
        public bool Precedes(SortEntry left, SortEntry right) => left.Key < right.Key;
    }
}
