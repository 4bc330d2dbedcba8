using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Sets;

/// <summary>
/// Finds the tuples that lie on one path with some other tuple in several hierarchies at once. Two members do so if
/// they are equal once the deeper is lifted to the other's depth, so this is a hash join for each combination of
/// depths.
/// </summary>
internal static class PathJoin
{
    public static TupleSet Matching(EvaluationContext context, TupleSet set, TupleSet others, HierarchySet shared)
    {
        TupleSet left = Shared(context, set, shared);
        TupleSet right = Shared(context, others, shared);
        TupleSet leftDepths = DepthsOf(context, left);
        TupleSet rightDepths = DepthsOf(context, right);
        TupleTable leftKinds = Kinds(context, leftDepths);
        TupleSet rightKinds = Kinds(context, rightDepths).Tuples;
        var lifted = new TupleTable?[leftKinds.Count];
        Span<Member> tuple = stackalloc Member[left.Arity];
        SetBuilder result = SetAlgebra.StartLike(context, set);
        for (int index = 0; index < set.Count; index++)
        {
            TupleTable candidates = lifted[leftKinds.IndexOf(leftDepths[index])] ??=
                LiftAll(context, right, rightDepths, leftDepths[index]);
            for (int kind = 0; kind < rightKinds.Count; kind++)
            {
                Lift(context, left[index], leftDepths[index], rightKinds[kind], tuple);
                if (candidates.Contains(tuple))
                {
                    result.Add(set[index]);
                    break;
                }
            }
        }

        return result.ToSet();
    }

    private static TupleSet Shared(EvaluationContext context, TupleSet set, HierarchySet shared)
    {
        int[] positions =
            [.. shared.Ordinals()
                .Select(ordinal =>
                    Enumerable.Range(0, set.Arity).First(position => set.MemberAt(position).Hierarchy == ordinal))];
        return Lineage.Identities(context, SetOperations.Project(context, set, positions));
    }

    // Each depth is written as a member, so that a combination of depths can be hashed as a tuple is.
    private static TupleSet DepthsOf(EvaluationContext context, TupleSet set)
    {
        var depths = new SetBuilder(context, set.Arity, set.Count);
        Span<Member> target = depths.AddUnfilled(set.Count);
        for (int offset = 0; offset < target.Length; offset++)
        {
            target[offset] = new Member(context.Members.DepthOf(set.MemberAt(offset)));
            context.Spend(1 + target[offset].Id);
        }

        return depths.ToSet();
    }

    private static TupleTable Kinds(EvaluationContext context, TupleSet depths)
    {
        var kinds = new TupleTable(context, depths.Arity, capacity: 4);
        for (int index = 0; index < depths.Count; index++)
        {
            kinds.Add(depths[index]);
        }

        return kinds;
    }

    private static TupleTable LiftAll(
        EvaluationContext context, TupleSet set, TupleSet depths, ReadOnlySpan<Member> limits)
    {
        var lifted = new TupleTable(context, set.Arity, set.Count);
        Span<Member> tuple = stackalloc Member[set.Arity];
        for (int index = 0; index < set.Count; index++)
        {
            Lift(context, set[index], depths[index], limits, tuple);
            lifted.Add(tuple);
        }

        return lifted;
    }

    private static void Lift(
        EvaluationContext context,
        ReadOnlySpan<Member> tuple,
        ReadOnlySpan<Member> depths,
        ReadOnlySpan<Member> limits,
        Span<Member> target)
    {
        tuple.CopyTo(target);
        for (int position = 0; position < tuple.Length; position++)
        {
            for (int depth = depths[position].Id; depth > limits[position].Id; depth--)
            {
                context.Spend(1);
                target[position] = Lineage.Parent(context, target[position]);
            }
        }
    }
}
