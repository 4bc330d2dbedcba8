using System.Runtime.CompilerServices;
using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>The operations on sets and tuples that the compiler and the runtime themselves rely on.</summary>
[Lanewise(typeof(LaneOperations))]
internal static class SetAlgebra
{
    private const int PickedAtOnce = 4096;

    [NeverFails]
    public static int Count(TupleSet set) => set.Count;

    /// <summary>The hierarchies of a set's first tuple.</summary>
    public static HierarchySet HierarchiesOf(TupleSet set)
    {
        HierarchySet hierarchies = HierarchySet.None;
        foreach (Member member in set.Count == 0 ? [] : set[0])
        {
            hierarchies |= HierarchySet.Of(member.Hierarchy);
        }

        return hierarchies;
    }

    /// <summary>
    /// The member at a position of a tuple of the set. The arity is passed as a constant so that the JIT folds it.
    /// </summary>
    [NeverFails]
    public static Member MemberAt(TupleSet set, int index, int arity, int position) =>
        set.MemberAt((index * arity) + position);

    [NeverFails]
    public static Member MemberOf(MemberTuple tuple, int position) => tuple.Members[position];

    public static TupleSet SetOf(MemberTuple tuple) => tuple.AsSet;

    public static SetBuilder Start(EvaluationContext context, int capacity) => new(context, 1, capacity);

    /// <summary>A builder with room for the whole of a set.</summary>
    public static SetBuilder StartLike(EvaluationContext context, TupleSet set) => new(context, set.Arity, set.Count);

    public static SetBuilder Append(SetBuilder builder, Member member)
    {
        builder.Add(member);
        return builder;
    }

    /// <summary>Appends the members of a tuple one by one, as parts of a longer tuple.</summary>
    public static SetBuilder AppendMembers(SetBuilder builder, MemberTuple tuple)
    {
        foreach (Member member in tuple.Members)
        {
            builder.Add(member);
        }

        return builder;
    }

    public static SetBuilder AppendAll(SetBuilder builder, TupleSet set)
    {
        builder.AddAll(set);
        return builder;
    }

    public static SetBuilder AppendAt(SetBuilder builder, TupleSet set, int index)
    {
        builder.Add(set[index]);
        return builder;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SetBuilder AppendIf(SetBuilder builder, TupleSet set, int index, bool holds) =>
        holds ? AppendAt(builder, set, index) : builder;

    public static TupleSet Finish(SetBuilder builder) => builder.ToSet();

    /// <summary>The members gathered so far as one tuple; the null tuple if one was null, and so was dropped.</summary>
    public static MemberTuple FinishTuple(SetBuilder builder, int arity) =>
        builder.Count == arity ? new(builder.ToSet().AsOneTuple()) : MemberTuple.Null;

    public static TupleSet Crossjoin(EvaluationContext context, TupleSet left, TupleSet right)
    {
        double count = (double)left.Count * right.Count;
        QueryBudget.Require("CrossJoin result", count, nameof(MdxLimits.MaxSetSize), context.Limits.MaxSetSize);
        var result = new SetBuilder(context, left.Arity + right.Arity, count);
        ReadOnlySpan<Member> inner = right.Members;
        for (int outer = 0; outer < left.Count && right.Count > 0; outer++)
        {
            context.Spend(right.Count);
            ReadOnlySpan<Member> prefix = left[outer];
            Span<Member> target = result.AddUnfilled(right.Count);
            for (int from = 0, to = 0; to < target.Length;)
            {
                foreach (Member member in prefix)
                {
                    target[to++] = member;
                }

                for (int end = from + right.Arity; from < end;)
                {
                    target[to++] = inner[from++];
                }
            }
        }

        return result.ToSet();
    }

    public static double CountOfProduct(TupleSet[] factors) =>
        factors.Aggregate(1.0, (count, factor) => count * factor.Count);

    public static TupleSet Product(EvaluationContext context, TupleSet[] factors)
    {
        TupleSet product = factors[0];
        foreach (TupleSet factor in factors.AsSpan(1))
        {
            product = Crossjoin(context, product, factor);
        }

        return product;
    }

    /// <summary>The first occurrence of each tuple.</summary>
    public static TupleSet Distinct(EvaluationContext context, TupleSet set) =>
        set.Arity == 0 || Ascends(context, set) ? set : TupleTable.Of(context, set).Tuples;

    /// <summary>The tuples at the given positions, in that order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static TupleSet Pick(EvaluationContext context, TupleSet set, ReadOnlySpan<int> positions)
    {
        var result = new SetBuilder(context, set.Arity, positions.Length);
        Span<Member> target = result.AddUnfilled(positions.Length);
        ReadOnlySpan<Member> source = set.Members;
        int arity = set.Arity;
        for (int done = 0; done < positions.Length; done += PickedAtOnce)
        {
            ReadOnlySpan<int> some = positions.Slice(done, Math.Min(PickedAtOnce, positions.Length - done));
            context.Spend(some.Length);
            for (int column = 0; column < arity; column++)
            {
                int to = (done * arity) + column;
                foreach (int position in some)
                {
                    target[to] = source[(position * arity) + column];
                    to += arity;
                }
            }
        }

        return result.ToSet();
    }

    // Members in the order of a level, as the descendants of several members mostly are, have no repeats.
    private static bool Ascends(EvaluationContext context, TupleSet set)
    {
        ReadOnlySpan<Member> members = set.Members;
        for (int index = 1; set.Arity == 1 && index < members.Length; index++)
        {
            context.Settings.Budget.CheckAt(index);
            if (members[index].Id <= members[index - 1].Id)
            {
                return false;
            }
        }

        return set.Arity == 1;
    }
}
