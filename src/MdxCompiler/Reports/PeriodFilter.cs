using MdxCompiler.Diagnostics;
using MdxCompiler.Model;

namespace MdxCompiler.Reports;

/// <summary>
/// Narrows the members of one time hierarchy to a page filter on another of its dimension, by their dates.
/// </summary>
internal sealed class PeriodFilter
{
    private readonly ReportSession session;
    private readonly Hierarchy page;

    // Ascending, with neighbours joined.
    private readonly List<Period> spans = [];

    /// <param name="session">The run.</param>
    /// <param name="page">The hierarchy of the filter.</param>
    /// <param name="chosen">Its stored members, which all have a period.</param>
    public PeriodFilter(ReportSession session, Hierarchy page, IEnumerable<Member> chosen)
    {
        this.session = session;
        this.page = page;
        foreach (Period period in chosen.Select(PeriodOf).OrderBy(period => period.Start.Order))
        {
            if (spans.Count == 0 || spans[^1].End.Order < period.Start.Order)
            {
                spans.Add(period);
            }
            else if (spans[^1].End.Order < period.End.Order)
            {
                spans[^1] = new Period(spans[^1].Start, period.End);
            }
        }
    }

    /// <summary>The member if it is inside the filter, or else the parts of it that are.</summary>
    public IEnumerable<Member> PartsInside(Member member) =>
        session.LeavesOf(member).All(IsInside) ? [member] : session.LeavesOf(member).SelectMany(Cut);

    // A formula other than Aggregate chooses its own members, as it would under any slicer.
    private bool IsInside(Member leaf) => leaf.IsCalculated
        || (PeriodOf(leaf) is { Start.IsEmpty: false } period
            && spans.Exists(span => span.Start.Order <= period.Start.Order && period.End.Order <= span.End.Order));

    private IEnumerable<Member> Cut(Member leaf)
    {
        session.Budget.Check();
        if (IsInside(leaf))
        {
            return [leaf];
        }

        if (PeriodOf(leaf) is { Start.IsEmpty: false } period
            && !spans.Exists(span => span.Start.Order < period.End.Order && period.Start.Order < span.End.Order))
        {
            return [];
        }

        // Hardly a month starts with a week, and a report by week is not meant to begin and end with single days.
        Hierarchy hierarchy = session.Report.Members.HierarchyOf(leaf);
        if (hierarchy.LevelOf(leaf).Kind == LevelKind.Week)
        {
            session.Warn(Problems.WholeWeeksShown(hierarchy.UniqueName, page.UniqueName));
            return [leaf];
        }

        TupleSet children = hierarchy.Tree.Children(leaf);
        return children.Count > 0
            ? children.Members.ToArray().SelectMany(Cut)
            : throw new MdxException(
                Problems.InvalidReport(
                    $"The page filter on {page} cuts through {session.Report.Members.UniqueNameOf(leaf)}, and the "
                    + "report's formulas go by one period at a time. Filter by members of the same hierarchy."));
    }

    private Period PeriodOf(Member stored) => session.Report.Members.HierarchyOf(stored).Table.Periods![stored.Index];
}
