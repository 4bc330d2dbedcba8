using System.Text.Json.Serialization;
using MdxCompiler.Catalog;
using MdxCompiler.Model;

namespace MdxCompiler.Reports;

/// <summary>A report that has been run. Immutable.</summary>
public sealed class ReportResult
{
    private readonly Dictionary<Member, (bool Opens, bool IsExpanded, MemberAnnotations Annotations)> special = [];

    internal ReportResult(ReportSession session, string mdx, CellSet body, CellSet cells)
    {
        Mdx = mdx;
        Cells = cells;
        TotalColumnCount = cells.Axes[0].Count - body.Axes[0].Count;
        TotalRowCount = cells.Axes.Count > 1 ? cells.Axes[1].Count - body.Axes[1].Count : 0;
        BoundReport report = session.Report;
        HashSet<Member> expanded = [.. report.Axes.SelectMany(selection =>
            selection.Expanded.Select(open => open.Member).Concat(selection.Splits is { } split ? [split] : []))];
        IEnumerable<Member> calculated =
            body.Axes.SelectMany(axis => axis.Tuples.Members.ToArray()).Where(member => member.IsCalculated);
        foreach (Member member in calculated.Union(expanded))
        {
            MemberAnnotations annotations = report.AnnotationsOf(member);
            bool opens = !annotations.DisableDrillInto && (member.IsMeasure || Drills.HasChildren(session, member));
            special[member] = (opens, opens && expanded.Contains(member), annotations);
        }
    }

    /// <summary>The query that gave the cells, totals aside.</summary>
    public string Mdx { get; }

    /// <summary>
    /// The cells, with any totals last on their axis. There is a second axis only if the report has rows.
    /// </summary>
    public CellSet Cells { get; }

    /// <summary>
    /// How many of the last rows are totals: one for each measure where the measures are on the rows.
    /// </summary>
    public int TotalRowCount { get; }

    /// <summary>How many of the last columns are totals.</summary>
    public int TotalColumnCount { get; }

    /// <summary>What a user may do with one of the members on this result's axes.</summary>
    public DrillOptions GetDrillOptions(CubeMember member) => special.TryGetValue(member.Member, out var known)
        ? new DrillOptions(
            known.Opens,
            known.IsExpanded,
            !known.Annotations.DisableDrillAcross,
            !known.Annotations.DisableDrillThrough)
        : new DrillOptions(
            member.Member.IsMeasure || member.ChildCount > 0,
            isExpanded: false,
            canDrillAcross: true,
            canDrillThrough: true);
}

/// <summary>The drills that a member of a report allows. A cell allows those that all of its members do.</summary>
public readonly record struct DrillOptions
{
    [JsonConstructor]
    internal DrillOptions(bool canDrillInto, bool isExpanded, bool canDrillAcross, bool canDrillThrough)
    {
        CanDrillInto = canDrillInto;
        IsExpanded = isExpanded;
        CanDrillAcross = canDrillAcross;
        CanDrillThrough = canDrillThrough;
    }

    /// <summary>
    /// Whether it opens: to its children, to its set, or for a measure to a level of the user's choice.
    /// </summary>
    public bool CanDrillInto { get; }

    /// <summary>Whether it is open.</summary>
    public bool IsExpanded { get; }

    /// <summary>Whether it can be broken down by another hierarchy.</summary>
    public bool CanDrillAcross { get; }

    /// <summary>Whether its detail members can be listed.</summary>
    public bool CanDrillThrough { get; }
}
