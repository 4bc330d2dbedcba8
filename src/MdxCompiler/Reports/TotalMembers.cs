using MdxCompiler.Diagnostics;
using MdxCompiler.Functions.Sets;
using MdxCompiler.Model;

namespace MdxCompiler.Reports;

/// <summary>Writes the <c>Aggregate</c> members on which an axis's totals are evaluated.</summary>
internal static class TotalMembers
{
    // A set expression may come upon the total member itself, as AllMembers does, so its result is listed instead where
    // that is cheap.
    private const int MaxListedMembers = 5_000;

    /// <summary>
    /// Defines a total member for each hierarchy of an axis, and gives the set of total tuples; null if only measures
    /// are there.
    /// </summary>
    public static string? Define(ReportSession session, ImmutableArray<BoundSelection> selections)
    {
        BoundReport report = session.Report;
        Dictionary<BoundSelection, string> members = [];
        List<Total> totals = [];
        foreach (BoundSelection selection in selections.Where(selection => !selection.IsMeasures))
        {
            ImmutableArray<Member> counted = Counted(session, selection);

            // The total of one member is that member, also to a formula that asks for its name or its properties.
            members[selection] = counted is [var only]
                ? report.Members.UniqueNameOf(only)
                : report.UnusedMember(selection.Hierarchy, BoundReport.TotalName);
            if (counted.Length != 1)
            {
                totals.Add(new Total(selection.Hierarchy, members[selection], DefineSet(session, selection, counted)));
            }
        }

        // Aggregates within aggregates visit every combination, so one of them takes on just the combinations that have
        // facts. That one no longer opens to its members, so it must be of a hierarchy that no formula looks at.
        Total? leader = totals.Count > 1
            ? totals.Find(total => !report.SeenByFormulas.Contains(total.Hierarchy.Ordinal))
            : null;
        foreach (Total total in totals)
        {
            session.Define(
                total == leader
                    ? DefineLeader(leader, totals)
                    : ReportMdx.DefineAggregate(total.Member, total.Set, delay: leader is null ? 0 : 2));
        }

        return members.Count == 0
            ? null
            : ReportMdx.Crossjoin(
                selections.Select(selection =>
                    selection.IsMeasures ? $"Distinct({selection.Set})" : ReportMdx.SetOf([members[selection]])));
    }

    /// <summary>
    /// The calculated members of a selection that its total does without: they overlap others, or may do so.
    /// </summary>
    public static IEnumerable<Member> LeftOut(ReportSession session, BoundSelection selection)
    {
        ImmutableArray<Member> shown = session.MembersOf(selection);
        ImmutableArray<Member> counted = Counted(session, selection);
        return counted.Except(shown).Any()
            ? session.CoverageOf(shown).Incomparable()
            : shown.Except(counted).Where(member => member.IsCalculated);
    }

    // The total leaves expanded members alone, since what they open to is inside them.
    private static ImmutableArray<Member> Counted(ReportSession session, BoundSelection selection)
    {
        Coverage coverage = session.CoverageOf(session.MembersOf(selection));
        Member[] incomparable = coverage.Incomparable();
        foreach (Member member in incomparable)
        {
            session.Warn(Problems.LeftOutOfTotal(session.Report.Members.UniqueNameOf(member)));
        }

        return [.. coverage.Disjoint().Except(incomparable)];
    }

    // It comes after the page filters and before the other totals. Where a formula has moved off one of those, it
    // leaves them all alone.
    private static string DefineLeader(Total leader, List<Total> totals)
    {
        string isAtTotals = string.Join(
            " AND ",
            totals.Where(other => other != leader)
                .Select(other => $"{other.Hierarchy}.CurrentMember IS {other.Member}"));
        string occupied = $"NonEmpty({ReportMdx.Crossjoin(totals.Select(total => total.Set))})";
        return ReportMdx.DefineLast(
            leader.Member, $"IIf({isAtTotals}, Aggregate({occupied}), Aggregate({leader.Set}))", delay: 1);
    }

    private static string DefineSet(ReportSession session, BoundSelection selection, ImmutableArray<Member> counted)
    {
        BoundReport report = session.Report;
        ImmutableArray<Member> shown = session.MembersOf(selection);
        Member[] dropped = [.. shown.Except(counted)];
        Member[] added = [.. counted.Except(shown)];
        string members = dropped.Length + added.Length >= counted.Length
            || (!selection.IsConstant && counted.Length <= MaxListedMembers)
            ? Listed(counted)
            : dropped.Length == 0 ? $"Distinct({selection.Set})"
            : $"Union(Except({selection.Set}, {Listed(dropped)}), {Listed(added)})";

        // Evaluated once, as the axis is, and not again in the context of each cell.
        string set = report.UnusedSet($"Totalled {selection.Hierarchy.Name}");
        session.Define($"SET {set} AS {members}");
        return set;

        string Listed(IEnumerable<Member> some) => ReportMdx.SetOf(some.Select(report.Members.UniqueNameOf));
    }

    private sealed record Total(Hierarchy Hierarchy, string Member, string Set);
}
