using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>Narrows a selection to the part of it that bears on the current cell.</summary>
internal static class Selections
{
    /// <summary>
    /// Whether a member leaves facts that are not tied to its hierarchy as they are; any other member empties them.
    /// </summary>
    public static bool IsTotal(Hierarchy hierarchy, Member member) => member == hierarchy.TotalMember;

    /// <summary>
    /// The tuples that a total of the measure runs over. For one that ignores unrelated dimensions, those are at their
    /// All members, so that {([CA], [F]), ([CA], [M])} is ([CA], [All Genders]) once.
    /// </summary>
    public static TupleSet ForTotalOf(EvaluationContext context, Member measure, TupleSet set)
    {
        bool isStored = !measure.IsCalculated && !measure.IsNull;
        if (!isStored || set.Count == 0 || !context.Schema.MeasureOf(measure).IgnoresUnrelated)
        {
            return set;
        }

        HierarchySet linked = context.Program.Facts.LinkedTo(measure);
        SetBuilder result = SetAlgebra.StartLike(context, set);
        bool isChanged = false;
        for (int index = 0; index < set.Count; index++)
        {
            context.Spend(1);
            Span<Member> tuple = result.AddUnfilled(1);
            set[index].CopyTo(tuple);
            foreach (ref Member member in tuple)
            {
                if (!member.IsMeasure && !linked.Contains(member.Hierarchy))
                {
                    member = context.HierarchyOf(member).TotalMember;
                    isChanged = true;
                }
            }
        }

        TupleSet moved = result.ToSet();
        return isChanged ? SetAlgebra.Distinct(context, moved) : set;
    }

    /// <summary>
    /// Drops the hierarchies on which a formula has since put another member in the selection's place.
    /// </summary>
    public static Selection StillCurrent(EvaluationContext context, Selection selection, Member standIn)
    {
        if (selection.Hierarchies.Length == 1)
        {
            return selection;
        }

        HierarchySet kept = HierarchySet.Of(standIn.Hierarchy);
        foreach (Hierarchy hierarchy in selection.Hierarchies)
        {
            Member current = context.Current[hierarchy.Ordinal];
            kept |= current.IsCalculated && ReferenceEquals(context.Members[current].Rollup, selection)
                ? HierarchySet.Of(hierarchy.Ordinal)
                : default;
        }

        return kept.Count == selection.Hierarchies.Length
            ? selection
            : Project(context, selection, Enumerable.Range(0, selection.Tuples.Count), kept)!;
    }

    /// <summary>
    /// The selection as a filter on facts that are tied to <paramref name="linked"/> only; null where it filters
    /// nothing out.
    /// </summary>
    public static Selection? Restrict(
        EvaluationContext context, Selection selection, HierarchySet linked, out bool isEmpty)
    {
        isEmpty = false;
        foreach (Hierarchy hierarchy in selection.Hierarchies)
        {
            if (!linked.Contains(hierarchy.Ordinal))
            {
                return RestrictUnlinked(context, selection, linked, out isEmpty);
            }
        }

        return selection;
    }

    /// <summary>
    /// The selection's members of one hierarchy. Null unless each goes with all that it holds of the others, since
    /// only then do they mean anything on their own.
    /// </summary>
    public static TupleSet? Factor(EvaluationContext context, Selection selection, int hierarchy)
    {
        if (selection.Hierarchies.Length == 1)
        {
            return selection.Tuples;
        }

        HierarchySet all = HierarchySet.Of(selection.Hierarchies);
        TupleSet own = Distinct(HierarchySet.Of(hierarchy));
        long combinations = (long)own.Count * Distinct(all - HierarchySet.Of(hierarchy)).Count;
        return Distinct(all).Count == combinations ? own : null;

        TupleSet Distinct(HierarchySet kept) =>
            Project(context, selection, Enumerable.Range(0, selection.Tuples.Count), kept)!.Tuples;
    }

    private static Selection? RestrictUnlinked(
        EvaluationContext context, Selection selection, HierarchySet linked, out bool isEmpty)
    {
        bool keepsAll = context.Schema.MeasureOf(context.Current[0]).IgnoresUnrelated;
        int[] tuples = [.. Enumerable.Range(0, selection.Tuples.Count).Where(index => keepsAll || HasFacts(index))];
        isEmpty = tuples.Length == 0;
        return Project(context, selection, tuples, linked);

        bool HasFacts(int index) => selection.Tuples[index].ToArray()
            .All(member => linked.Contains(member.Hierarchy) || IsTotal(context.HierarchyOf(member), member));
    }

    private static Selection? Project(
        EvaluationContext context, Selection selection, IEnumerable<int> tuples, HierarchySet kept)
    {
        int arity = selection.Hierarchies.Count(hierarchy => kept.Contains(hierarchy.Ordinal));
        var distinct = new TupleTable(context, arity, 16);
        Span<Member> projected = stackalloc Member[selection.Tuples.Arity];
        foreach (int index in arity == 0 ? [] : tuples)
        {
            int filled = 0;
            foreach (Member member in selection.Tuples[index])
            {
                projected[filled] = member;
                filled += kept.Contains(member.Hierarchy) ? 1 : 0;
            }

            distinct.Add(projected[..arity]);
        }

        return distinct.Count == 0
            ? null
            : new Selection(context.Schema, distinct.Tuples.Copy(context.Settings.Budget), context.Settings.Budget);
    }
}
