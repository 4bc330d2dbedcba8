using System.Numerics;
using System.Runtime.InteropServices;

namespace MdxCompiler.Model;

/// <summary>Finds tuples, duplicates included, in a set that stays where it is. It can outlast a query, as a selection does.</summary>
internal sealed class TupleIndex
{
    private readonly TupleSet set;

    // Chained buckets of positions plus one; each chain ascends.
    private readonly int[] buckets;
    private readonly int[] next;

    public TupleIndex(TupleSet set, QueryBudget? budget = null)
    {
        this.set = set;
        int bucketCount = (int)BitOperations.RoundUpToPowerOf2((uint)set.Count + 1);
        buckets = budget?.NewArray<int>(bucketCount) ?? new int[bucketCount];
        next = GC.AllocateUninitializedArray<int>(set.Count);
        for (int position = set.Count - 1; position >= 0; position--)
        {
            budget?.CheckAt(position);
            ref int head = ref buckets[Hash(set[position]) & (buckets.Length - 1)];
            (next[position], head) = (head, position + 1);
        }
    }

    public static int Hash(ReadOnlySpan<Member> tuple)
    {
        // A single member hashes to itself, so a run of members fills a run of buckets.
        int hash = 0;
        foreach (Member member in tuple)
        {
            hash = Hash(hash, member);
        }

        return hash;
    }

    public static int Hash(int hashOfEarlier, Member member) => (hashOfEarlier * 486_187_739) + member.Id;

    public static bool Same(ReadOnlySpan<Member> left, ReadOnlySpan<Member> right) =>
        MemoryMarshal.Cast<Member, int>(left).SequenceEqual(MemoryMarshal.Cast<Member, int>(right));

    /// <summary>The first position of the tuple, or -1.</summary>
    public int IndexOf(ReadOnlySpan<Member> tuple) => Follow(buckets[Hash(tuple) & (buckets.Length - 1)], tuple);

    /// <summary>The next position that holds the same tuple as this one, or -1.</summary>
    public int NextDuplicate(int position) => Follow(next[position], set[position]);

    public bool Contains(ReadOnlySpan<Member> tuple) => IndexOf(tuple) >= 0;

    private int Follow(int link, ReadOnlySpan<Member> tuple)
    {
        while (link != 0 && !Same(set[link - 1], tuple))
        {
            link = next[link - 1];
        }

        return link - 1;
    }
}
