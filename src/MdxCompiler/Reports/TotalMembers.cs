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
        Total[] totals = [.. selections.Where(selection => !selection.IsMeasures).Select(selection =>
            new Total(selection.Hierarchy, NameOf(selection), DefineSet(session, selection)))];

        // Aggregates within aggregates visit every combination, so one of them takes on just the combinations that have
        // facts. That one no longer opens to its members, so it must be of a hierarchy that no formula looks at.
        Total? leader = totals.Length > 1
            ? Array.Find(totals, total => !report.SeenByFormulas.Contains(total.Hierarchy.Ordinal))
            : null;
        foreach (Total total in totals)
        {
            session.Define(
                total == leader
                    ? DefineLeader(leader, totals)
                    : ReportMdx.DefineAggregate(total.Member, total.Set, delay: leader is null ? 0 : 2));
        }

        return totals.Length == 0
            ? null
            : ReportMdx.Crossjoin(
                selections.Select(selection =>
                    selection.IsMeasures ? $"Distinct({selection.Set})" : ReportMdx.SetOf([NameOf(selection)])));

        string NameOf(BoundSelection selection) => report.UnusedMember(selection.Hierarchy, BoundReport.TotalName);
    }

    // It comes after the page filters and before the other totals. Where a formula has moved off one of those, it
    // leaves them all alone.
    private static string DefineLeader(Total leader, Total[] totals)
    {
        string isAtTotals = string.Join(
            " AND ",
            totals.Where(other => other != leader)
                .Select(other => $"{other.Hierarchy}.CurrentMember IS {other.Member}"));
        string occupied = $"NonEmpty({ReportMdx.Crossjoin(totals.Select(total => total.Set))})";
        return ReportMdx.DefineLast(
            leader.Member, $"IIf({isAtTotals}, Aggregate({occupied}), Aggregate({leader.Set}))", delay: 1);
    }

    // The total leaves expanded members alone, since what they open to is inside them.
    private static string DefineSet(ReportSession session, BoundSelection selection)
    {
        BoundReport report = session.Report;
        ImmutableArray<Member> shown = session.MembersOf(selection);
        ImmutableArray<Member> counted = new Coverage(session, shown).Disjoint();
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
