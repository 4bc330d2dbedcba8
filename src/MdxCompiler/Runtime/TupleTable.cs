using System.Numerics;
using System.Runtime.InteropServices;
using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>A growing hash table in scratch memory, which numbers distinct tuples in the order that they arrive.</summary>
internal sealed class TupleTable
{
    private readonly EvaluationContext context;
    private readonly int arity;
    private ArraySegment<Member> tuples;

    // Chained buckets of numbers plus one.
    private ArraySegment<Member> buckets;
    private ArraySegment<Member> next;

    public TupleTable(EvaluationContext context, int arity, int capacity)
    {
        (this.context, this.arity) = (context, arity);
        Resize(Math.Max(capacity, 4));
    }

    public int Count { get; private set; }

    public TupleSet Tuples => new(tuples.Array!, tuples.Offset, Count, arity);

    public static TupleTable Of(EvaluationContext context, TupleSet set)
    {
        var table = new TupleTable(context, set.Arity, set.Count);
        for (int index = 0; index < set.Count; index++)
        {
            table.Add(set[index]);
        }

        return table;
    }

    /// <summary>The tuple's number, or -1.</summary>
    public int IndexOf(ReadOnlySpan<Member> tuple)
    {
        context.Spend(2);
        int link = tuple.Length == arity ? BucketOf(tuple) : 0;
        while (link != 0 && !Holds(link - 1, tuple))
        {
            link = Integers(next)[link - 1];
        }

        return link - 1;
    }

    public bool Contains(ReadOnlySpan<Member> tuple) => IndexOf(tuple) >= 0;

    public bool Contains(Member member) => IndexOf(new ReadOnlySpan<Member>(in member)) >= 0;

    public bool Add(Member member) => Add(new ReadOnlySpan<Member>(in member));

    /// <summary>Gives the tuple the next number, unless it has one.</summary>
    /// <returns>Whether the tuple is new.</returns>
    public bool Add(ReadOnlySpan<Member> tuple)
    {
        if (Contains(tuple))
        {
            return false;
        }

        if (Count == next.Count)
        {
            Resize(2L * Count);
        }

        tuple.CopyTo(tuples.AsSpan(Count * arity, arity));
        Link(Count++);
        return true;
    }

    private static Span<int> Integers(ArraySegment<Member> memory) => MemoryMarshal.Cast<Member, int>(memory.AsSpan());

    private ref int BucketOf(ReadOnlySpan<Member> tuple) => ref Integers(buckets)[TupleIndex.Hash(tuple) & (buckets.Count - 1)];

    private bool Holds(int index, ReadOnlySpan<Member> tuple) => arity == 1 ? tuples[index] == tuple[0] : TupleIndex.Same(Tuples[index], tuple);

    private void Link(int index)
    {
        ref int head = ref BucketOf(Tuples[index]);
        (Integers(next)[index], head) = (head, index + 1);
    }

    private void Resize(long capacity)
    {
        QueryBudget.Require("a set", capacity, nameof(MdxLimits.MaxSetSize), Array.MaxLength / Math.Max(2, arity));
        context.RequireMemory((double)capacity * (arity + 3) * sizeof(int));
        ArraySegment<Member> larger = context.Scratch.Members((int)capacity * arity);
        context.Settings.Budget.Copy<Member>(tuples.AsSpan(), larger);
        (tuples, next) = (larger, context.Scratch.Members((int)capacity));
        buckets = context.Scratch.Members((int)BitOperations.RoundUpToPowerOf2((uint)capacity));
        context.Spend(buckets.Count / 16);
        context.Settings.Budget.Clear(buckets.AsSpan());
        for (int index = 0; index < Count; index++)
        {
            context.Spend(2);
            Link(index);
        }
    }
}
