using System.Numerics;
using System.Runtime.InteropServices;

namespace MdxCompiler.Model;

/// <summary>Where a <see cref="TupleTable"/> gets its arrays, and to whom it accounts for its work.</summary>
internal interface ITupleMemory
{
    /// <summary>Room for that many members, in any state.</summary>
    ArraySegment<Member> Take(long count);

    /// <summary>Accounts for work, which is where a query may be stopped.</summary>
    void Spend(int work);
}

/// <summary>
/// The hash table of tuples. It either numbers distinct tuples in the order that they are added, or indexes a set
/// that stays where it is, duplicates included. An index is never changed, so any number of threads may read it.
/// </summary>
internal sealed class TupleTable
{
    private const int MinCapacity = 4;

    // Look-ups are accounted for in batches, since that takes an interface call.
    private const int LookupsInBatch = 64;
    private const int WorkOfLookup = 2;
    private const int BucketsClearedAtOnce = 1 << 16;

    private readonly ITupleMemory memory;
    private readonly int arity;
    private readonly bool isIndex;
    private ArraySegment<Member> members;

    // Chained buckets. A link is a tuple's number plus one, so that 0 ends a chain.
    private ArraySegment<Member> buckets;
    private ArraySegment<Member> links;
    private int lookups;

    /// <summary>An empty table, which grows as needed.</summary>
    public TupleTable(ITupleMemory memory, int arity, int capacity)
    {
        this.memory = memory;
        this.arity = arity;
        Grow(Math.Max(capacity, MinCapacity));
    }

    private TupleTable(ITupleMemory memory, TupleSet set)
    {
        this.memory = memory;
        arity = set.Arity;
        isIndex = true;
        members = set.Segment;
        Count = set.Count;
        Rehash(set.Count + 1L);
    }

    public int Count { get; private set; }

    public int Capacity => links.Count;

    public TupleSet Tuples => new(members.Array!, members.Offset, Count, arity);

    /// <summary>The distinct tuples of a set.</summary>
    public static TupleTable Of(ITupleMemory memory, TupleSet set)
    {
        var table = new TupleTable(memory, set.Arity, set.Count);
        for (int index = 0; index < set.Count; index++)
        {
            table.Add(set[index]);
        }

        return table;
    }

    /// <summary>An index of a set, in which a tuple's number is its position. It can outlast a query.</summary>
    public static TupleTable Over(TupleSet set, QueryBudget? budget = null) => new(new HeapMemory(budget), set);

    /// <summary>A table in arrays of its own, which can outlast a query.</summary>
    public static TupleTable OnHeap(int arity) => new(new HeapMemory(null), arity, MinCapacity);

    // A single member hashes to itself, so a run of members fills a run of buckets.
    public static int Hash(int hashOfEarlier, Member member) => (hashOfEarlier * 486_187_739) + member.Id;

    public static bool Same(ReadOnlySpan<Member> left, ReadOnlySpan<Member> right) =>
        MemoryMarshal.Cast<Member, int>(left).SequenceEqual(MemoryMarshal.Cast<Member, int>(right));

    /// <summary>The tuple's first number, or -1.</summary>
    public int IndexOf(ReadOnlySpan<Member> tuple)
    {
        if (!isIndex && ++lookups % LookupsInBatch == 0)
        {
            memory.Spend(LookupsInBatch * WorkOfLookup);
        }

        return tuple.Length == arity ? Follow(BucketOf(tuple), tuple) : -1;
    }

    /// <summary>In an index, the next position that holds the same tuple as this one, or -1.</summary>
    public int NextDuplicate(int position) => Follow(Integers(links)[position], Tuples[position]);

    public bool Contains(ReadOnlySpan<Member> tuple) => IndexOf(tuple) >= 0;

    public bool Contains(Member member) => Contains(new ReadOnlySpan<Member>(in member));

    public bool Add(Member member) => Add(new ReadOnlySpan<Member>(in member));

    /// <summary>Gives the tuple the next number, unless it has one.</summary>
    /// <returns>Whether the tuple is new.</returns>
    public bool Add(ReadOnlySpan<Member> tuple)
    {
        if (Contains(tuple))
        {
            return false;
        }

        if (Count == Capacity)
        {
            Grow(2L * Count);
        }

        tuple.CopyTo(members.AsSpan(Count * arity, arity));
        Link(Count++);
        return true;
    }

    /// <summary>Empties the table, and keeps its arrays.</summary>
    public void Clear()
    {
        buckets.AsSpan().Clear();
        Count = 0;
    }

    private static Span<int> Integers(ArraySegment<Member> segment) =>
        MemoryMarshal.Cast<Member, int>(segment.AsSpan());

    private ref int BucketOf(ReadOnlySpan<Member> tuple)
    {
        int hash = 0;
        foreach (Member member in tuple)
        {
            hash = Hash(hash, member);
        }

        return ref Integers(buckets)[hash & (buckets.Count - 1)];
    }

    private int Follow(int link, ReadOnlySpan<Member> tuple)
    {
        while (link != 0 && !Holds(link - 1, tuple))
        {
            link = Integers(links)[link - 1];
        }

        return link - 1;
    }

    private bool Holds(int index, ReadOnlySpan<Member> tuple) =>
        arity == 1 ? members[index] == tuple[0] : Same(Tuples[index], tuple);

    private void Link(int index)
    {
        ref int head = ref BucketOf(Tuples[index]);
        Integers(links)[index] = head;
        head = index + 1;
    }

    private void Grow(long capacity)
    {
        QueryBudget.Require("a set", capacity, nameof(MdxLimits.MaxSetSize), Array.MaxLength / Math.Max(2, arity));
        ArraySegment<Member> larger = memory.Take(capacity * arity);
        members.AsSpan().CopyTo(larger);
        members = larger;
        Rehash(capacity);
    }

    private void Rehash(long capacity)
    {
        links = memory.Take(capacity);
        buckets = memory.Take(BitOperations.RoundUpToPowerOf2((uint)capacity));
        for (int first = 0; first < buckets.Count; first += BucketsClearedAtOnce)
        {
            Span<Member> piece = buckets.AsSpan(first, Math.Min(BucketsClearedAtOnce, buckets.Count - first));
            memory.Spend(piece.Length / 16);
            piece.Clear();
        }

        // From the end, so that each chain ascends and a look-up finds the first of several duplicates.
        for (int index = Count - 1; index >= 0; index--)
        {
            if (index % LookupsInBatch == LookupsInBatch - 1)
            {
                memory.Spend(LookupsInBatch * WorkOfLookup);
            }

            Link(index);
        }
    }

    private sealed class HeapMemory(QueryBudget? budget) : ITupleMemory
    {
        public ArraySegment<Member> Take(long count) => GC.AllocateUninitializedArray<Member>((int)count);

        public void Spend(int work) => budget?.Check();
    }
}
