using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Functions.Sets;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Members;

/// <summary>Relatives that are reached through a member's ancestors.</summary>
[FunctionFamily("Members")]
internal static class Ancestry
{
    private const string NullIfNone = "The null member where there is none.";

    [Function(
        "Ancestor",
        "The member's ancestor on a level, or the member itself if it is on that level.",
        "Ancestor([Time].[2020].[Q2 2020], [Time].[Year])",
            Empty = NullIfNone,
        Traits = FunctionTraits.Navigates)]
    [Coarsens]
    public static Member Ancestor(EvaluationContext context, Member member, Level level)
    {
        RequireSameHierarchy(context, nameof(Ancestor), member, level);
        return member.IsCalculated
            ? SetNavigation.Ancestor(context, member, level)
            : AncestorOn(context, member, level);
    }

    [Function("Ancestor", "The member that many steps up.", "Ancestor([Time].[2020].[Q2 2020], 1)", Empty = NullIfNone,
        Traits = FunctionTraits.Navigates)]
    [Coarsens]
    public static Member Ancestor(EvaluationContext context, Member member, Number distance)
    {
        int steps = distance.IsEmpty ? -1 : Values.ToInteger(distance);
        for (; steps > 0 && !member.IsNull; steps--)
        {
            member = Navigation.ParentFor(context, member, nameof(Ancestor));
        }

        return steps == 0 ? member : member.Null;
    }

    [Function(
        "Ancestors",
        "The member's ancestors, from its parent up to a level.",
        "Ancestors([Time].[2020].[Q2 2020].[May 2020], [Time].[Year])",
        Traits = FunctionTraits.Navigates)]
    public static TupleSet Ancestors(EvaluationContext context, Member member, Level level)
    {
        Member typical = SetCoordinate.FindWithoutParent(context, member, nameof(Ancestors))?.First ?? member;
        return Ancestors(context, member, context.Members.DepthOf(typical) - level.Depth);
    }

    [Function(
        "Ancestors",
        "That many of the member's ancestors, from its parent up.",
        "Ancestors([Time].[2020].[Q2 2020].[May 2020], 2)",
        Traits = FunctionTraits.Navigates)]
    public static TupleSet Ancestors(EvaluationContext context, Member member, int distance)
    {
        var ancestors = new SetBuilder(context);
        for (; distance > 0 && !member.IsNull; distance--)
        {
            member = Navigation.ParentFor(context, member, nameof(Ancestors));
            ancestors.Add(member);
        }

        return ancestors.ToSet();
    }

    [Function(
        "Cousin",
        "The member that has the same place under `ancestor` as `member` has under its own ancestor of that level.",
            "Cousin([Time].[2020].[Q2 2020], [Time].[2019])", Empty = NullIfNone,
        Traits = FunctionTraits.Navigates)]
    public static Member Cousin(EvaluationContext context, Member member, Member ancestor)
    {
        if (ancestor.IsNull || member.IsNull)
        {
            return member.Null;
        }

        if ((member.IsCalculated || ancestor.IsCalculated)
            && SetNavigation.Cousin(context, member, ancestor) is Member ofSet)
        {
            return ofSet;
        }

        Level level = context.Members.LevelOf(ancestor);
        RequireSameHierarchy(context, nameof(Cousin), member, level);
        return CousinUnder(context, member, ancestor, level);
    }

    /// <summary>The nearest of the member and its ancestors that is on the level; else the null member.</summary>
    public static Member AncestorOn(EvaluationContext context, Member member, Level level)
    {
        while (!member.IsNull && context.Members.LevelOf(member) != level)
        {
            member = context.Members.ParentOf(member);
        }

        return member;
    }

    public static Member CousinUnder(EvaluationContext context, Member member, Member ancestor, Level levelOfAncestor)
    {
        if (member.IsNull || context.Members.LevelOf(member) == levelOfAncestor)
        {
            return member.IsNull ? member : ancestor;
        }

        if (member.IsCalculated)
        {
            return member.Null;
        }

        MemberTree tree = context.TreeOf(member);
        TupleSet cousins =
            Lineage.Children(context, CousinUnder(context, tree.Parent(member), ancestor, levelOfAncestor));
        int position = tree.PositionAmongSiblings(member);
        return position < cousins.Count ? cousins.MemberAt(position) : member.Null;
    }

    public static void RequireSameHierarchy(EvaluationContext context, string function, Member member, Level level)
    {
        if (member.Hierarchy != level.Hierarchy.Ordinal)
        {
            throw new EvaluationException(
                Problems.DifferentHierarchies(function, context.Members.UniqueNameOf(member), level.UniqueName));
        }
    }
}
