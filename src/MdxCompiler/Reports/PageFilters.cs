using MdxCompiler.Diagnostics;
using MdxCompiler.Model;

namespace MdxCompiler.Reports;

/// <summary>
/// Applies a report's page filters: in the slicer, or by narrowing the axis that has the same hierarchy, since MDX
/// allows it only one place.
/// </summary>
internal static class PageFilters
{
    public const string SeveralMeasures = "A page filter can hold only one measure.";

    /// <summary>Afterwards, no hierarchy is in the session's report twice.</summary>
    public static void Apply(ReportSession session)
    {
        BoundReport report = session.Report;
        foreach (BoundSelection page in report.Pages)
        {
            session.Slicer.Add((page.Hierarchy, AsOneMember(session, page)));
        }

        BoundSelection[] narrowing =
            [.. report.Pages.Where(page => report.Axes.Any(selection => Narrows(session, page, selection)))];
        if (narrowing.Length > 0)
        {
            session.Report = report with
            {
                Columns = [.. report.Columns.Select(Settle)],
                Rows = [.. report.Rows.Select(Settle)],
                Pages = [.. report.Pages.Except(narrowing).Select(Settle)],
            };
            session.Slicer.RemoveAll(entry => narrowing.Any(page => page.Hierarchy == entry.Hierarchy));
        }

        WarnOfTwoCalendars(session);

        // A set such as a top ten is evaluated now, while every filter is still in the slicer.
        BoundSelection Settle(BoundSelection selection)
        {
            BoundSelection settled =
                narrowing.FirstOrDefault(page => page.Hierarchy == selection.Hierarchy) is { } own
                    ? Narrow(session, selection, own)
                : selection.IsConstant ? selection
                : Listing(session, selection, session.MembersOf(selection));
            return narrowing
                .Where(page => page.Hierarchy != selection.Hierarchy && Narrows(session, page, selection))
                .Aggregate(settled, (shown, page) => NarrowByDates(session, shown, page));
        }
    }

    // Stored measures heed a week and a month at once, but a formula goes by one current period. So where formulas
    // look at time, the month picks the weeks and then steps aside.
    private static bool Narrows(ReportSession session, BoundSelection page, BoundSelection selection) =>
        page.Hierarchy == selection.Hierarchy
        || (page.Hierarchy.Dimension == selection.Hierarchy.Dimension
            && session.Report.SeenByFormulas.Contains(page.Hierarchy.Ordinal)
            && session.Report.Axes.Contains(selection)
            && selection.Hierarchy.Table.Periods is not null
            && page.Hierarchy.Table.Periods is { } periods
            && session.MembersOf(page).SelectMany(session.LeavesOf)
                .All(leaf => !leaf.IsCalculated && !periods[leaf.Index].Start.IsEmpty));

    private static BoundSelection NarrowByDates(ReportSession session, BoundSelection selection, BoundSelection page)
    {
        var filter = new PeriodFilter(session, page.Hierarchy, session.MembersOf(page).SelectMany(session.LeavesOf));
        return Listing(session, selection, [.. session.MembersOf(selection).SelectMany(filter.PartsInside).Distinct()]);
    }

    private static void WarnOfTwoCalendars(ReportSession session)
    {
        BoundReport report = session.Report;
        IEnumerable<Hierarchy> seen = report.Selections
            .Where(selection => !(selection.NamesEveryMember && selection.Named.All(report.Members.IsAll)))
            .Select(selection => selection.Hierarchy)
            .Where(hierarchy => hierarchy.Dimension.IsTime && report.SeenByFormulas.Contains(hierarchy.Ordinal));
        foreach (IGrouping<Dimension, Hierarchy> dimension in seen.GroupBy(hierarchy => hierarchy.Dimension))
        {
            if (dimension.ToArray() is [var first, var second, ..])
            {
                session.Warn(Problems.TwoCalendars(first.UniqueName, second.UniqueName));
            }
        }
    }

    private static string AsOneMember(ReportSession session, BoundSelection page)
    {
        ImmutableArray<Member> members = session.CoverageOf(session.MembersOf(page)).Disjoint();
        bool isAsWritten = page.NamesEveryMember && members.SequenceEqual(page.Named);
        ImmutableArray<string> names = isAsWritten
            ? page.Items
            : [.. members.Select(session.Report.Members.UniqueNameOf)];
        if (names is [string only])
        {
            return only;
        }

        string aggregate = page.IsMeasures
            ? throw new MdxException(Problems.InvalidReport(SeveralMeasures))
            : session.Report.UnusedMember(page.Hierarchy, "Selected");
        session.Define(ReportMdx.DefineAggregate(aggregate, ReportMdx.SetOf(names)));
        return aggregate;
    }

    private static BoundSelection Narrow(ReportSession session, BoundSelection selection, BoundSelection page)
    {
        MemberDirectory members = session.Report.Members;
        ImmutableArray<Member> chosen =
            session.CoverageOf([.. session.MembersOf(page).SelectMany(session.LeavesOf).Distinct()]).Disjoint();
        foreach (string formula in chosen.Where(member => member.IsCalculated).Select(members.UniqueNameOf))
        {
            throw new MdxException(
                Problems.InvalidReport(
                    $"{formula} cannot filter the rows or columns of its own hierarchy: "
                    + "its formula is not an Aggregate of a set."));
        }

        HashSet<Member> roots = [.. chosen];
        string filter = Listing(session, page, chosen).Set;
        ILookup<Member, Member> rootsBelow = session
            .MembersOf(page with { Items = [$"Hierarchize({filter})"], Named = [] })
            .SelectMany(members.LineageOf, (root, above) => (Root: root, Above: above))
            .ToLookup(pair => pair.Above, pair => pair.Root);
        ImmutableArray<Member> shown = session.MembersOf(selection);

        // A level can be too large to list.
        return selection.IsConstant
            && shown.All(member => !member.IsCalculated && (IsInside(member) || !rootsBelow.Contains(member)))
            ? selection with { Items = [$"Exists({selection.Set}, {filter})"], Named = [] }
            : Listing(session, selection, [.. shown.SelectMany(PartsInside).Distinct()]);

        // A formula other than Aggregate chooses its own members, as it would under any slicer.
        bool IsInside(Member leaf) => leaf.IsCalculated || members.LineageOf(leaf).Any(roots.Contains);

        IEnumerable<Member> PartsInside(Member member) => session.LeavesOf(member).All(IsInside)
            ? [member]
            : session.LeavesOf(member).SelectMany(leaf => IsInside(leaf) ? [leaf] : rootsBelow[leaf]);
    }

    // The empty set keeps its hierarchy, and so still filters in a report that drills through.
    private static BoundSelection Listing(
        ReportSession session, BoundSelection selection, ImmutableArray<Member> members) => selection with
        {
            Items = members.IsEmpty
            ? [$"Head({{{selection.Hierarchy}.DefaultMember}}, 0)"]
            : [.. members.Select(session.Report.Members.UniqueNameOf)],
            Named = members,
            IsConstant = true,
        };
}
