using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.EazyBi;

/// <summary>
/// The span of time that a member covers, as bounds on <see cref="Moment.Order"/>. Each test is one unsigned
/// comparison, in which an empty date wraps around and fails. The default is no period, and passes no test.
/// </summary>
internal readonly struct MemberPeriod
{
    private readonly long start;
    private readonly long length;

    private MemberPeriod(long start, long end)
    {
        this.start = start;
        length = end - start;
    }

    /// <summary>Whether this is the period of an All member, which holds every date and has no bounds.</summary>
    public bool IsAllTime => End == long.MaxValue;

    public Period Bounds => length == 0 || IsAllTime ? default : new(new DateTime(start - 1), new DateTime(End - 1));

    private long End => start + length;

    [Prepare(Uses = ContextUse.MemberParts)]
    public static MemberPeriod Of(EvaluationContext context, Member member)
    {
        if (context.Members.IsAll(member))
        {
            return new MemberPeriod(1, long.MaxValue);
        }

        Period period = PeriodOf(context, member);
        return new MemberPeriod(period.Start.Order, period.End.Order);
    }

    public bool Contains(Moment date) => (ulong)(date.Order - start) < (ulong)length;

    public bool EndsAfter(Moment date) => (ulong)(date.Order - 1) < (ulong)Math.Max(0, End - 1);

    public bool EndsBy(Moment date) => (ulong)(End - 1) < (ulong)date.Order;

    // An Aggregate member runs from the earliest start to the latest end of its parts, gaps included.
    private static Period PeriodOf(EvaluationContext context, Member member)
    {
        if (!member.IsCalculated)
        {
            return context.HierarchyOf(member).Table.Periods?[member.Index] ?? default;
        }

        Period whole = default;
        Dimension dimension = context.HierarchyOf(member).Dimension;
        TupleSet parts = Elements.PartsOf(context, member) ?? TupleSet.Empty;
        context.Enter(member);
        context.Spend(parts.Count);
        foreach (Member part in parts.Members)
        {
            if (context.HierarchyOf(part).Dimension == dimension
                && PeriodOf(context, part) is { Start.IsEmpty: false } period)
            {
                whole = new Period(
                    whole.Start.IsEmpty || period.Start.Order < whole.Start.Order ? period.Start : whole.Start,
                    period.End.Order > whole.End.Order ? period.End : whole.End);
            }
        }

        context.Leave();
        return whole;
    }
}
