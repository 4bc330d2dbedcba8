using MdxCompiler.Binding;
using MdxCompiler.Functions.Members;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;

namespace MdxCompiler.Functions.Sets;

/// <summary>
/// Keeps the tuples that can occur together with others. Only the hierarchies decide that; the facts are not read.
/// </summary>
[FunctionFamily("Sets")]
internal static class Existence
{
    [Function(
        "Exists",
        "The tuples of the first set whose members are each at, above or below those of one tuple of the second. "
        + "A hierarchy that only one set has is at its default member in the other.",
        "Exists([Time].[Quarter].Members, {[Time].[2020]})",
        Traits = FunctionTraits.Navigates)]
    public static TupleSet Exists(EvaluationContext context, TupleSet set1, TupleSet set2)
    {
        set2 = SetNavigation.Spread(context, set2, nameof(Exists));
        if (set1.Count == 0 || set2.Count == 0)
        {
            return TupleSet.Empty;
        }

        ReadOnlySpan<Member> defaults = context.Schema.DefaultMembers.AsSpan();
        return Matching(
            context,
            OnPathOf(context, set1, defaults, HierarchiesOf(set2)),
            OnPathOf(context, set2, defaults, HierarchiesOf(set1)));
    }

    [Function(
        "EXISTING",
        "The tuples whose members are each at, above or below the current member of their hierarchy.",
        "Count(EXISTING [Time].[Month].Members)",
            Form = CallForm.Prefix, Uses = ContextUse.ArgumentHierarchies,
        Traits = FunctionTraits.Navigates)]
    public static TupleSet Existing(EvaluationContext context, TupleSet set)
    {
        HierarchySet selected = HierarchySet.None;
        foreach (Member member in set.Count == 0 ? [] : set[0])
        {
            Member current = context.Current[member.Hierarchy];
            if (current.IsCalculated && context.Members[current] is { Rollup: { } selection, StandsFor.IsNull: true })
            {
                selected |= HierarchySet.Of(member.Hierarchy);
                set = Matching(context, set, Selections.StillCurrent(context, selection, current).Tuples);
            }
            else if (SetCoordinate.FindOrWarn(context, current, "EXISTING") is { } aggregate)
            {
                selected |= HierarchySet.Of(member.Hierarchy);
                set = Matching(context, set, aggregate.Members);
            }
        }

        return OnPathOf(context, set, context.Current, selected);
    }

    [Function(
        "CachedExists",
        "The tuples whose members are at or below the given tuple's. The key, by which Mondrian caches the set, "
        + "is not needed here.",
            "CachedExists([Time].[Quarter].Members, [Time].[2020], 'quarters')",
        Traits = FunctionTraits.Navigates)]
    public static TupleSet CachedExists(EvaluationContext context, TupleSet set, MemberTuple tuple, string? key)
    {
        TupleSet given = SetNavigation.Spread(context, tuple.AsSet, nameof(CachedExists));
        SetBuilder result = SetAlgebra.StartLike(context, set);
        for (int index = 0; index < set.Count; index++)
        {
            for (int other = 0; other < given.Count; other++)
            {
                if (IsWithin(context, set[index], given[other]))
                {
                    result.Add(set[index]);
                    break;
                }
            }
        }

        return result.ToSet();
    }

    private static HierarchySet HierarchiesOf(TupleSet set)
    {
        HierarchySet hierarchies = HierarchySet.None;
        foreach (Member member in set[0])
        {
            hierarchies |= HierarchySet.Of(member.Hierarchy);
        }

        return hierarchies;
    }

    // The tuples whose members, outside the exempt hierarchies, are on one path with the member given for their
    // hierarchy.
    private static TupleSet OnPathOf(
        EvaluationContext context, TupleSet set, ReadOnlySpan<Member> byHierarchy, HierarchySet exempt)
    {
        SetBuilder result = SetAlgebra.StartLike(context, set);
        for (int index = 0; index < set.Count; index++)
        {
            context.Spend(2);
            bool isKept = true;
            foreach (Member member in set[index])
            {
                isKept = isKept
                    && (exempt.Contains(member.Hierarchy)
                        || Lineage.AreOnOnePath(context, byHierarchy[member.Hierarchy], member));
            }

            if (isKept)
            {
                result.Add(set[index]);
            }
        }

        return result.ToSet();
    }

    // The tuples that agree with one of the others in every hierarchy that both have.
    private static TupleSet Matching(EvaluationContext context, TupleSet set, TupleSet others)
    {
        if (set.Count == 0 || others.Count == 0)
        {
            return TupleSet.Empty;
        }

        HierarchySet shared = HierarchiesOf(set) & HierarchiesOf(others);
        for (int position = 0; position < set.Arity && set.Count > 0; position++)
        {
            for (int other = 0; other < others.Arity && set.Count > 0; other++)
            {
                set = set.MemberAt(position).Hierarchy == others.MemberAt(other).Hierarchy
                    ? MatchingAt(context, set, position, others, other)
                    : set;
            }
        }

        // With several hierarchies in common, each may have been matched by another tuple.
        return shared.Count > 1 && set.Count > 0 ? PathJoin.Matching(context, set, others, shared) : set;
    }

    private static TupleSet MatchingAt(
        EvaluationContext context, TupleSet set, int position, TupleSet others, int otherPosition)
    {
        TupleTable given = new(context, 1, others.Count);
        TupleTable atOrAbove = new(context, 1, others.Count);
        for (int index = 0; index < others.Count; index++)
        {
            Member member = Lineage.Identity(context, others[index][otherPosition]);
            given.Add(member);
            while (!member.IsNull && atOrAbove.Add(member))
            {
                member = Lineage.Parent(context, member);
            }
        }

        SetBuilder result = SetAlgebra.StartLike(context, set);
        for (int index = 0; index < set.Count; index++)
        {
            Member member = Lineage.Identity(context, set[index][position]);
            bool isMatch = atOrAbove.Contains(member);
            while (!isMatch && !member.IsNull)
            {
                member = Lineage.Parent(context, member);
                isMatch = given.Contains(member);
            }

            if (isMatch)
            {
                result.Add(set[index]);
            }
        }

        return result.ToSet();
    }

    private static bool IsWithin(EvaluationContext context, ReadOnlySpan<Member> tuple, ReadOnlySpan<Member> given)
    {
        context.Spend(2);
        foreach (Member ancestor in given)
        {
            foreach (Member member in tuple)
            {
                if (member.Hierarchy == ancestor.Hierarchy && !Lineage.IsAncestorOrSelf(context, ancestor, member))
                {
                    return false;
                }
            }
        }

        return true;
    }
}
