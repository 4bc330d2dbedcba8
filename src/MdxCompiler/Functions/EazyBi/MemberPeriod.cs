using System.Runtime.CompilerServices;
using MdxCompiler.Functions.Members;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.EazyBi;

/// <summary>
/// The span of time that a member covers, as bounds on <see cref="Moment.Order"/>. Each test is one unsigned
/// comparison, in which an empty date wraps around and fails. The default is no period, and passes no test.
/// </summary>
internal readonly struct MemberPeriod
{
    private const string Tests = "DateInPeriod";

    private readonly long start;
    private readonly long length;

    // For a set with gaps: where each gap starts and ends, ascending.
    private readonly long[]? gaps;

    private MemberPeriod(long start, long end, long[]? gaps = null)
    {
        this.start = start;
        length = end - start;
        this.gaps = gaps;
    }

    /// <summary>Whether this is the period of an All member, which holds every date and has no bounds.</summary>
    public bool IsAllTime => End == long.MaxValue;

    /// <summary>From the earliest start to the latest end, gaps included.</summary>
    public Period Bounds => length == 0 || IsAllTime ? default : new(new DateTime(start - 1), new DateTime(End - 1));

    private static MemberPeriod AllTime => new(1, long.MaxValue);

    private long End => start + length;

    [Prepare(Uses = ContextUse.MemberParts)]
    public static MemberPeriod Of(EvaluationContext context, Member member)
    {
        if (member.IsCalculated)
        {
            return OfCalculated(context, member);
        }

        Period period = OfStored(context, member);
        return context.Members.IsAll(member) ? AllTime : new MemberPeriod(period.Start.Order, period.End.Order);
    }

    /// <summary>The same as <see cref="Bounds"/>, for any member: also one that the tests of dates refuse.</summary>
    public static Period BoundsOf(EvaluationContext context, Member member) => member.IsCalculated
        ? Spanning(context, LeavesOf(context, member, []), leavesGaps: false).Bounds
        : OfStored(context, member);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contains(Moment date) =>
        (ulong)(date.Order - start) < (ulong)length && (gaps is null || !IsInGap(gaps, date.Order));

    public bool EndsAfter(Moment date) => (ulong)(date.Order - 1) < (ulong)Math.Max(0, End - 1);

    public bool EndsBy(Moment date) => (ulong)(End - 1) < (ulong)date.Order;

    // Inside a gap, an odd number of edges are at or before the date.
    private static bool IsInGap(long[] gaps, long date)
    {
        int found = Array.BinarySearch(gaps, date);
        return (found >= 0 ? found + 1 : ~found) % 2 == 1;
    }

    private static Period OfStored(EvaluationContext context, Member member) =>
        context.HierarchyOf(member).Table.Periods?[member.Index] ?? default;

    private static MemberPeriod OfCalculated(EvaluationContext context, Member member)
    {
        // In eazyBI an Aggregate member covers its gaps too, and All adds nothing to it.
        bool isSet = context.Members.AggregatesAreSets || context.Members[member].Rollup is not null;
        List<Member> leaves = SetCoordinate.Find(context, member, Tests) is { } set
            ? [.. set.Members.Members]
            : LeavesOf(context, member, []);
        return isSet && leaves.Exists(context.Members.IsAll) ? AllTime : Spanning(context, leaves, leavesGaps: isSet);
    }

    // The stored members of the member's dimension that it holds, in any of its hierarchies.
    private static List<Member> LeavesOf(EvaluationContext context, Member member, List<Member> leaves)
    {
        if (!member.IsCalculated)
        {
            leaves.Add(member);
            return leaves;
        }

        Dimension dimension = context.HierarchyOf(member).Dimension;
        TupleSet parts = Elements.PartsOf(context, member) ?? TupleSet.Empty;
        context.Enter(member);
        context.Spend(parts.Count);
        foreach (Member part in parts.Members)
        {
            if (context.HierarchyOf(part).Dimension == dimension)
            {
                LeavesOf(context, part, leaves);
            }
        }

        context.Leave();
        return leaves;
    }

    private static MemberPeriod Spanning(EvaluationContext context, List<Member> stored, bool leavesGaps)
    {
        List<Period> periods = stored.ConvertAll(member => OfStored(context, member));
        periods.RemoveAll(period => period.Start.IsEmpty);
        if (periods.Count == 0)
        {
            return default;
        }

        periods.Sort((left, right) => left.Start.Order.CompareTo(right.Start.Order));
        List<long> gaps = [];
        long end = periods[0].End.Order;
        foreach (Period period in periods)
        {
            if (leavesGaps && period.Start.Order > end)
            {
                gaps.AddRange(end, period.Start.Order);
            }

            end = Math.Max(end, period.End.Order);
        }

        return new MemberPeriod(periods[0].Start.Order, end, gaps.Count == 0 ? null : [.. gaps]);
    }
}

/// <summary>Where a member's period starts and ends. A set runs from its first period to its last.</summary>
internal readonly record struct MemberBounds(Period Period)
{
    [Prepare(Uses = ContextUse.MemberParts)]
    public static MemberBounds Of(EvaluationContext context, Member member) =>
        new(MemberPeriod.BoundsOf(context, member));
}
