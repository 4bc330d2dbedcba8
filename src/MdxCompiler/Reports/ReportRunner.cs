using MdxCompiler.Diagnostics;

namespace MdxCompiler.Reports;

/// <summary>
/// Runs reports, and derives new ones from them by drilling and adding calculations. It keeps no state, so it is
/// thread-safe and a client can hold the definition. Members and levels are passed by their unique names. Refusals are
/// <see cref="MdxException"/>s.
/// </summary>
/// <param name="engine">The engine; reports see the members of the catalog that is open on it.</param>
public sealed class ReportRunner(MdxEngine engine)
{
    private readonly MdxEngine engine = engine ?? throw new ArgumentNullException(nameof(engine));

    /// <summary>Runs a report, totals and all, on one snapshot of the data and within one time limit.</summary>
    /// <exception cref="MdxException">
    /// The report is invalid, an axis failed, or a limit was reached. A failing cell does not throw.
    /// </exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public ReportResult Run(
        ReportDefinition report, QueryOptions? options = null, CancellationToken cancellationToken = default)
    {
        var session = new ReportSession(engine, report, options ?? QueryOptions.Default, cancellationToken);
        PageFilters.Apply(session);
        BoundReport bound = session.Report;
        bool showsEmptyColumns = report.ShowEmptyColumns || bound.Columns is [{ IsMeasures: true }];
        string columns = bound.Columns.IsEmpty
            ? LoneColumn(bound)
            : ReportMdx.Axis(session, bound.Columns, showsEmptyColumns, report.NonEmptyCrossJoinColumns);
        string[] axes = bound.Rows.IsEmpty
            ? [columns]
            : [columns, ReportMdx.Axis(session, bound.Rows, report.ShowEmptyRows, report.NonEmptyCrossJoinRows)];
        string mdx = session.Query(axes);
        CellSet body = session.Run(mdx);
        return new ReportResult(session, mdx, body, session.WithWarnings(TotalledCells.Add(session, body, axes)));
    }

    /// <summary>
    /// Opens a member of the rows or columns: a stored one to its children, an <c>Aggregate</c> to its set.
    /// </summary>
    /// <param name="report">The report.</param>
    /// <param name="member">The member.</param>
    /// <param name="level">
    /// Only for a measure: the level, of a hierarchy that is not in the report, to split that one measure by.
    /// </param>
    /// <param name="cancellationToken">Cancels the evaluation of an <c>Aggregate</c> member's set.</param>
    public ReportDefinition DrillInto(
        ReportDefinition report, string member, string? level = null, CancellationToken cancellationToken = default) =>
        new Drills(Open(report, cancellationToken)).Into(member, level);

    /// <summary>Undoes <see cref="DrillInto"/>.</summary>
    public ReportDefinition Collapse(ReportDefinition report, string member) =>
        new Drills(Open(report, CancellationToken.None)).Collapse(member);

    /// <summary>
    /// Narrows a report to a row, a column or a cell, and breaks that down by a level of a hierarchy that is on neither
    /// axis.
    /// </summary>
    /// <param name="report">The report.</param>
    /// <param name="cell">The members of the row, the column or both, as the result names them.</param>
    /// <param name="level">The level to add to the rows.</param>
    public ReportDefinition DrillAcross(ReportDefinition report, IEnumerable<string> cell, string level) =>
        new Drills(Open(report, CancellationToken.None)).Across(cell, level);

    /// <summary>
    /// Makes the report that lists the detail members behind a cell, each with the cell's measure, be it stored or
    /// calculated.
    /// </summary>
    /// <param name="report">The report.</param>
    /// <param name="cell">The members of the cell's row and column, as the result names them.</param>
    /// <param name="level">The level of the detail members, such as <c>[Issue].[Issue]</c>.</param>
    /// <param name="cancellationToken">Cancels the evaluation of the sets that the cell's members stand for.</param>
    public ReportDefinition DrillThrough(
        ReportDefinition report,
        IEnumerable<string> cell,
        string level,
        CancellationToken cancellationToken = default) =>
        new Drills(Open(report, cancellationToken)).Through(cell, level);

    /// <summary>Adds a standard calculation as a report-specific measure, after the other measures.</summary>
    public ReportDefinition AddCalculation(ReportDefinition report, StandardCalculation calculation)
    {
        ArgumentNullException.ThrowIfNull(calculation);
        return Calculations.Add(Open(report, CancellationToken.None), calculation);
    }

    /// <summary>
    /// Gives a calculated member a new name wherever the report names it, and in its definition if it is the report's
    /// own.
    /// </summary>
    /// <param name="report">The report, which may be invalid.</param>
    /// <param name="member">The member's unique name.</param>
    /// <param name="name">The new name, without brackets.</param>
    public ReportDefinition RenameMember(ReportDefinition report, string member, string name)
    {
        ArgumentNullException.ThrowIfNull(report);
        ArgumentNullException.ThrowIfNull(member);
        return MemberRenaming.Rename(engine, report, member, name);
    }

    // MDX has no rows without columns. Any other hierarchy's default member leaves the cells as they are; Measures is
    // tried first.
    private static string LoneColumn(BoundReport report) =>
        report.Members.Schema.Hierarchies.FirstOrDefault(hierarchy =>
            report.SelectionOf(hierarchy) is null) is { } unused
        ? $"{{{unused}.DefaultMember}}"
        : throw new MdxException(Problems.InvalidReport("The report needs something on its columns."));

    private ReportSession Open(ReportDefinition report, CancellationToken cancellationToken) =>
        new(engine, report, QueryOptions.Default, cancellationToken);
}
