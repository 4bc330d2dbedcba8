using System.Numerics;
using System.Runtime.InteropServices;

namespace MdxCompiler.Model;

/// <summary>
/// An MDX set: an immutable slice of an array, <see cref="Arity"/> members to a tuple, none of them null.
/// Levels, children and descendants are slices of their hierarchy's own arrays, so they cost nothing to make.
/// </summary>
internal readonly struct TupleSet(Member[] items, int start, int count, int arity = 1)
{
    public TupleSet(Member[] members)
        : this(members, 0, members.Length)
    {
    }

    public static TupleSet Empty => new([], 0, 0);

    /// <summary>One tuple of no members: the current context as a set.</summary>
    public static TupleSet Unit => new([], 0, 1, 0);

    public int Count => count;

    public int Arity => arity;

    /// <summary>The members of all the tuples, one tuple after another.</summary>
    public ReadOnlySpan<Member> Members => new(items, start, count * arity);

    /// <summary>The same members, in a form that a field can hold.</summary>
    public ArraySegment<Member> Segment => new(items ?? [], start, count * arity);

    /// <summary>Whether these are single members with consecutive numbers, as those of a level are.</summary>
    public bool IsRun
    {
        get
        {
            ReadOnlySpan<int> ids = MemoryMarshal.Cast<Member, int>(Members);
            Vector<int> strays = new(arity - 1);
            int position = 0;
            for (; position <= ids.Length - Vector<int>.Count; position += Vector<int>.Count)
            {
                strays |= new Vector<int>(ids[position..]) - Vector<int>.Indices - new Vector<int>(ids[0] + position);
            }

            while (position < ids.Length && ids[position] == ids[0] + position)
            {
                position++;
            }

            return position == ids.Length && strays == Vector<int>.Zero;
        }
    }

    public ReadOnlySpan<Member> this[int index] => new(items, start + (index * arity), arity);

    /// <summary>The member at an offset into <see cref="Members"/>.</summary>
    public Member MemberAt(int offset) => items[start + offset];

    public ReadOnlySpan<Member> MembersAt(int offset, int length) => new(items, start + offset, length);

    public MemberTuple TupleAt(int index) => new(Slice(index, 1));

    public TupleSet Slice(int from, int length) => new(items, start + (from * arity), length, arity);

    /// <summary>All the members as a set of a single tuple.</summary>
    public TupleSet AsOneTuple() => new(items, start, 1, count * arity);

    /// <summary>
    /// Whether both are the same slice of the same array, which is cheaper to tell than equal contents.
    /// </summary>
    public bool IsSameSlice(TupleSet other) => count == other.Count && Members == other.Members;

    /// <summary>A copy that owns its array, and so outlives a query's scratch memory.</summary>
    public TupleSet Copy(QueryBudget budget)
    {
        Member[] copy = GC.AllocateUninitializedArray<Member>(Members.Length);
        budget.Copy(Members, copy);
        return new TupleSet(copy, 0, count, arity);
    }
}

/// <summary>An MDX tuple, held as a set of one. The null tuple is the empty set.</summary>
internal readonly struct MemberTuple(TupleSet set)
{
    public static MemberTuple Null => new(TupleSet.Empty);

    public bool IsNull => set.Count == 0;

    public ReadOnlySpan<Member> Members => set.Members;

    public TupleSet AsSet => set;
}
