using System.Diagnostics.CodeAnalysis;
using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>A place in a query that remembers values. Each has a memo of its own, which both tiers share.</summary>
internal sealed class MemoSite(HierarchySet key)
{
    /// <summary>The hierarchies by whose current members the values are kept.</summary>
    public HierarchySet Key => key;
}

/// <summary>State that holds for one slicer context of one run.</summary>
internal interface IRunState
{
    void Reset();
}

/// <summary>
/// Remembers the values of one expression by the current members of the hierarchies that it depends on, and by one set
/// if it takes one. Sets are told apart by where they are stored, which is quick, and finds the siblings of any
/// sibling.
/// </summary>
internal sealed class Memo<T>(EvaluationContext context, int[] hierarchies) : IRunState
{
    // Working through a smaller set again is quicker than looking it up.
    private const int MinSetCount = 24;
    private const int MinWork = 32;

    // What a pooled context may hold on to between runs.
    private const int MaxKeptPairs = 1 << 14;

    // Odd, so that multiplying by it loses nothing.
    private const int Spread = 486_187_739;

    private readonly MemoTable<(TupleSet Set, T Value)> table = new(hierarchies.Length + 2);
    private readonly Member[] key = new Member[hierarchies.Length + 2];

    // Most keys are of at most two members, which fit in one number.
    private readonly Dictionary<long, T>? byPair = hierarchies.Length <= 2 ? [] : null;

    public bool TryGet([MaybeNullWhen(false)] out T value)
    {
        if (byPair is not null)
        {
            return byPair.TryGetValue(CurrentPair(), out value);
        }

        (TupleSet, T Value) entry = default;
        bool isKnown = !table.IsEmpty && table.TryGet(CurrentKey(), out entry);
        value = entry.Value;
        return isKnown;
    }

    public void Set(T value)
    {
        if (byPair is null)
        {
            table.Set(CurrentKey(), (default, value));
            return;
        }

        if (byPair.Count == MemoTable<T>.MaxEntries)
        {
            byPair.Clear();
        }

        byPair[CurrentPair()] = value;
    }

    /// <summary>
    /// Remembers a scalar only if the work since <paramref name="start"/> was more than remembering it is.
    /// </summary>
    public void SetIfCostly(T value, long start)
    {
        if (context.Work - start >= MinWork)
        {
            Set(value);
        }
    }

    public bool TryGet(TupleSet set, [MaybeNullWhen(false)] out T value)
    {
        (TupleSet Set, T Value) entry = default;
        bool isKnown =
            set.Count >= MinSetCount && table.TryGet(CurrentKey(set), out entry) && entry.Set.IsSameSlice(set);
        value = entry.Value;
        return isKnown;
    }

    public void Set(TupleSet set, T value)
    {
        // Scratch memory will hold other sets in the same place.
        if (set.Count >= MinSetCount && !context.Scratch.WillReuse(set))
        {
            table.Set(CurrentKey(set), (set, value));
        }
    }

    public void Reset()
    {
        table.Clear();
        byPair?.Clear();
        if (byPair?.Capacity > MaxKeptPairs)
        {
            byPair.TrimExcess();
        }
    }

    // The halves of a number are combined for its hash, so one is spread out first.
    private long CurrentPair() => hierarchies switch
    {
        [] => 0,
        [int only] => context.Current[only].Id,
        _ => ((long)(context.Current[hierarchies[0]].Id * Spread) << 32) | (uint)context.Current[hierarchies[1]].Id,
    };

    private Member[] CurrentKey(TupleSet set)
    {
        (key[^2], key[^1]) = (set.MemberAt(0), new Member(set.Count));
        return CurrentKey();
    }

    private Member[] CurrentKey()
    {
        for (int position = 0; position < hierarchies.Length; position++)
        {
            key[position] = context.Current[hierarchies[position]];
        }

        return key;
    }
}
