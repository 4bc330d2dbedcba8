using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Sets;

/// <summary>Adds calculated members to a set, or takes them out.</summary>
[FunctionFamily("Sets")]
internal static class CalculatedMembers
{
    [Function(
        "AddCalculatedMembers",
        "The set, followed by the calculated members of its members' levels.",
        "AddCalculatedMembers([Measures].Members)", FindsCalculated = true)]
    public static TupleSet Add(EvaluationContext context, TupleSet set)
    {
        if (set.Count > 0 && set.Arity > 1)
        {
            throw new EvaluationException(Problems.NeedsMembers("AddCalculatedMembers"));
        }

        List<Level> levels = [];
        foreach (Member member in set.Members)
        {
            context.Spend(2);
            if (context.Members.LevelOf(member) is var level && !levels.Contains(level))
            {
                levels.Add(level);
            }
        }

        MemberDirectory members = context.Program.Members;
        Member[] added = [.. levels.SelectMany(level =>
            members.CalculatedIn(level.Hierarchy).Where(member => members[member].Level == level))];
        return added.Length == 0 ? set : SetOperations.Union(context, set, new TupleSet(added), Duplicates.All);
    }

    [Function(
        "StripCalculatedMembers",
        "The tuples that hold no calculated member.",
        "StripCalculatedMembers({[Measures].[Profit], [Measures].[Unit Sales]})")]
    public static TupleSet Strip(EvaluationContext context, TupleSet set)
    {
        SetBuilder result = SetAlgebra.StartLike(context, set);
        for (int index = 0; index < set.Count; index++)
        {
            if (!Lineage.HasCalculated(context, set.Slice(index, 1)))
            {
                result.Add(set[index]);
            }
        }

        return result.ToSet();
    }

    public static TupleSet ChildrenOf(EvaluationContext context, Member parent)
    {
        context.Spend(context.Program.Members.CalculatedCount);
        Member stored = Lineage.Identity(context, parent);
        return new TupleSet(
            [.. context.Program.Members.CalculatedIn(context.HierarchyOf(parent))
                .Where(member => context.Members[member].Parent == stored)]);
    }
}
