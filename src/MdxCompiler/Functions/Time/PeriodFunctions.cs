using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Time;

/// <summary>Runs of periods on one level.</summary>
[FunctionFamily("Periods")]
internal static class PeriodFunctions
{
    [Function("LastPeriods", "That many periods, ending with the member; with a negative count, starting with it.", "LastPeriods(2, [Time].[2020])", Empty = "The empty set for a count of 0 or the null member.")]
    public static TupleSet LastPeriods(EvaluationContext context, int count, [DefaultsToCurrent] Member member)
    {
        if (member.IsCalculated || member.IsNull)
        {
            return TupleSet.Empty;
        }

        (TupleSet peers, long position) = (context.TreeOf(member).Peers(member), context.TreeOf(member).PositionAmongPeers(member));
        (long first, long end) = count >= 0 ? (Math.Max(0, position - count + 1), position + 1) : (position, Math.Min(peers.Count, position - count));
        return peers.Slice((int)first, (int)(end - first));
    }

    [Function("Ytd", "The periods from the start of the year to the member.", "Ytd([Time].[2020].[Q2 2020])", Empty = "The empty set above the Year level.")]
    public static TupleSet Ytd(EvaluationContext context, [DefaultsToCurrent] Member member)
    {
        MemberTree tree = context.TreeOf(member);
        Member year = member.IsCalculated ? member.Null : member;
        while (!year.IsNull && context.HierarchyOf(year).LevelOf(year).Kind != LevelKind.Year)
        {
            year = tree.Parent(year);
        }

        if (year.IsNull)
        {
            return TupleSet.Empty;
        }

        TupleSet wholeYear = tree.DescendantsInTier(year, tree.TierOf(member));
        return wholeYear.Slice(0, tree.PositionAmongPeers(member) - tree.PositionAmongPeers(wholeYear.MemberAt(0)) + 1);
    }
}
