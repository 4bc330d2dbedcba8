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

        Dictionary<Hierarchy, BoundSelection> narrowing =
            report.Pages.Where(page => report.IsOnAxis(page.Hierarchy)).ToDictionary(page => page.Hierarchy);
        if (narrowing.Count > 0)
        {
            session.Report = report with
            {
                Columns = [.. report.Columns.Select(Settle)],
                Rows = [.. report.Rows.Select(Settle)],
                Pages = [.. report.Pages.Except(narrowing.Values).Select(Settle)],
            };
            session.Slicer.RemoveAll(entry => narrowing.ContainsKey(entry.Hierarchy));
        }

        // A set such as a top ten is evaluated now, while every filter is still in the slicer.
        BoundSelection Settle(BoundSelection selection) =>
            narrowing.TryGetValue(selection.Hierarchy, out BoundSelection? page) ? Narrow(session, selection, page)
            : selection.IsConstant ? selection
            : Listing(session, selection, session.MembersOf(selection));
    }

    private static string AsOneMember(ReportSession session, BoundSelection page)
    {
        ImmutableArray<Member> members = new Coverage(session, session.MembersOf(page)).Disjoint();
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
            new Coverage(session, [.. session.MembersOf(page).SelectMany(session.LeavesOf).Distinct()]).Disjoint();
        foreach (string formula in chosen.Where(member => member.IsCalculated).Select(members.UniqueNameOf))
        {
            throw new MdxException(
                Problems.InvalidReport(
                    $"{formula} cannot filter the rows or columns of its own hierarchy: its formula is not an Aggregate of a set."));
        }

        HashSet<Member> roots = [.. chosen];
        string filter = Listing(session, page, chosen).Set;
        ILookup<Member, Member> rootsBelow = session
            .MembersOf(page with { Items = [$"Hierarchize({filter})"], Named = [] })
            .SelectMany(session.LineageOf, (root, above) => (Root: root, Above: above))
            .ToLookup(pair => pair.Above, pair => pair.Root);
        ImmutableArray<Member> shown = session.MembersOf(selection);

        // A level can be too large to list.
        return selection.IsConstant
            && shown.All(member => !member.IsCalculated && (IsInside(member) || !rootsBelow.Contains(member)))
            ? selection with { Items = [$"Exists({selection.Set}, {filter})"], Named = [] }
            : Listing(session, selection, [.. shown.SelectMany(PartsInside).Distinct()]);

        // A formula other than Aggregate chooses its own members, as it would under any slicer.
        bool IsInside(Member leaf) => leaf.IsCalculated || session.LineageOf(leaf).Any(roots.Contains);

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
