using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>
/// A long set of members that a loop is about to visit, and where each stands in it. Shortlists speak of the run of
/// numbers in which its members of the lowest tier lie; any others are always visited.
/// </summary>
internal sealed class LoopDomain
{
    // A loop is through a shorter set before a shortlist is made.
    private const int MinCount = 64;

    private const int Absent = -1;

    // By a member's distance from the first; null where that is its position.
    private readonly int[]? positions;

    private readonly List<int>? otherPositions;
    private (MemberProperty Column, DateOrder Order)? lastOrder;

    public LoopDomain(EvaluationContext context, TupleSet set)
    {
        Set = set;
        Member first = set.MemberAt(0);
        Member last = set.MemberAt(set.Count - 1);
        MemberTree tree = context.TreeOf(first);
        if (!first.IsCalculated && !last.IsCalculated && tree.IsRun(set) && tree.TierOf(first) == tree.TierOf(last))
        {
            First = first;
            Length = set.Count;
            return;
        }

        context.Spend(set.Count);
        First = FirstOfLowestTier(set, tree, out int length);
        Length = length;
        context.RequireMemory((double)length * sizeof(int));
        positions = new int[length];
        otherPositions = [];
        Array.Fill(positions, Absent);
        for (int position = 0; position < set.Count; position++)
        {
            int offset = set.MemberAt(position).Id - First.Id;
            if ((uint)offset < (uint)length && positions[offset] == Absent)
            {
                positions[offset] = position;
            }
            else
            {
                otherPositions.Add(position);
            }
        }
    }

    public TupleSet Set { get; }

    /// <summary>The first of the run; a null member, with no length, if the set has no stored member.</summary>
    public Member First { get; }

    public int Length { get; }

    /// <summary>The positions of members of other tiers, of calculated members and of repeats.</summary>
    public ReadOnlySpan<int> OtherPositions => CollectionsMarshal.AsSpan(otherPositions);

    public static bool IsLong(TupleSet set) => set.Count >= MinCount && set.Arity == 1;

    /// <summary>Whether the run's members are of this level, and so are their own only descendants in it.</summary>
    [NeverFails]
    public static bool IsOfLevel(LoopDomain domain, Level level) =>
        level.Hierarchy.Ordinal == domain.First.Hierarchy
        && !level.Definition.IsParentChild
        && level.Hierarchy.LevelOf(domain.First) == level;

    public bool IsCoveredBy(MemberProperty column) =>
        column.Covers(First.Index) && column.Covers(First.Index + Length - 1);

    public DateOrder OrderOf(EvaluationContext context, MemberProperty<Moment> column)
    {
        if (lastOrder?.Column != column)
        {
            lastOrder = (column, context.Shortlists.OrderOf(column, First.Index, Length));
        }

        return lastOrder!.Value.Order;
    }

    /// <summary>Replaces members of the run by their positions, drops those that the set lacks, and counts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int ToPositions(Span<int> ids)
    {
        int firstId = First.Id;
        if (positions is null)
        {
            foreach (ref int id in ids)
            {
                id -= firstId;
            }

            return ids.Length;
        }

        int count = 0;
        foreach (int id in ids)
        {
            int position = positions[id - firstId];
            ids[count] = position;
            count += Unsafe.BitCast<bool, byte>(position != Absent);
        }

        return count;
    }

    private static Member FirstOfLowestTier(TupleSet set, MemberTree tree, out int length)
    {
        Member last = set.MemberAt(0).Null;
        foreach (Member member in set.Members)
        {
            last = !member.IsCalculated && member.Id > last.Id ? member : last;
        }

        Member first = last;
        foreach (Member member in set.Members)
        {
            first = member.Id < first.Id && tree.TierOf(member) == tree.TierOf(last) ? member : first;
        }

        length = last.IsNull ? 0 : last.Id - first.Id + 1;
        return first;
    }
}
