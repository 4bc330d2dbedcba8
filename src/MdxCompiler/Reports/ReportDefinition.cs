using MdxCompiler.Catalog;
using MdxCompiler.Diagnostics;

namespace MdxCompiler.Reports;

/// <summary>
/// A pivot table: what is on its columns, rows and pages. <see cref="ReportRunner"/> runs it, and
/// <see cref="MdxCatalog"/> saves it.
/// </summary>
public sealed record ReportDefinition
{
    /// <summary>The name under which it is saved; a report that is only run needs none.</summary>
    public string Name { get; init; } = "";

    /// <summary>The cube's name.</summary>
    public string Cube { get; init; } = "";

    /// <summary>The hierarchies on the columns, outermost first. Measures is one like any other.</summary>
    public IReadOnlyList<ReportSelection> Columns { get; init; } = [];

    /// <summary>The hierarchies on the rows, outermost first.</summary>
    public IReadOnlyList<ReportSelection> Rows { get; init; } = [];

    /// <summary>
    /// The page filters. Several members in one filter act as one <c>Aggregate</c> member; a filter without members is
    /// ignored.
    /// </summary>
    public IReadOnlyList<ReportSelection> Pages { get; init; } = [];

    /// <summary>The report-specific calculated measures and members.</summary>
    public IReadOnlyList<MemberFormula> Members { get; init; } = [];

    /// <summary>Whether rows without any value are shown.</summary>
    public bool ShowEmptyRows { get; init; }

    /// <summary>
    /// Whether columns without any value are shown. They always are where the columns are just measures.
    /// </summary>
    public bool ShowEmptyColumns { get; init; }

    /// <summary>
    /// Whether the hierarchies on the rows are joined by <c>NonEmptyCrossJoin</c>, so that only the combinations with
    /// facts are evaluated. A formula that has a value everywhere needs this where the cross product is large.
    /// </summary>
    public bool NonEmptyCrossJoinRows { get; init; }

    /// <summary>The same as <see cref="NonEmptyCrossJoinRows"/>, for the columns.</summary>
    public bool NonEmptyCrossJoinColumns { get; init; }

    /// <summary>Whether a total follows the last row.</summary>
    public bool TotalRow { get; init; }

    /// <summary>Whether a total follows the last column.</summary>
    public bool TotalColumn { get; init; }

    internal static Problem Incomplete =>
        Problems.InvalidReport("The report has a null where a name, a list or one of its items belongs.");

    internal IEnumerable<ReportSelection> Selections => Columns.Concat(Rows).Concat(Pages);

    /// <summary>
    /// Whether nothing is null that must not be, as it can be in a definition that was read from JSON.
    /// </summary>
    internal bool IsComplete =>
        this is { Cube: not null, Columns: not null, Rows: not null, Pages: not null, Members: not null }
            && Members.All(member => member is { Name: not null, Formula: not null, Dimension: not null })
            && Selections.All(selection =>
                selection is { Members: not null, Expanded: not null }
                && selection.Texts.All(text => text is not null));

    internal bool IsNamed(string name) => Name.Equals(name, StringComparison.OrdinalIgnoreCase);

    internal ReportDefinition WithSelections(Func<ReportSelection, ReportSelection> change) =>
        this with
        {
            Columns = [.. Columns.Select(change)],
            Rows = [.. Rows.Select(change)],
            Pages = [.. Pages.Select(change)]
        };

    internal ReportDefinition Replace(ReportSelection old, ReportSelection replacement) =>
        WithSelections(selection => ReferenceEquals(selection, old) ? replacement : selection);
}

/// <summary>What a report shows of one hierarchy.</summary>
/// <param name="Members">
/// In order, each as MDX: a member such as <c>[Customers].[USA]</c>, a level such as <c>[Time].[Year]</c>, or a set
/// expression. Each is parsed on its own, so none can change the query around it.
/// </param>
public sealed record ReportSelection(params IReadOnlyList<string> Members)
{
    /// <summary>The members that have been drilled into. One that no longer exists is passed over.</summary>
    public IReadOnlyList<string> Expanded { get; init; } = [];

    /// <summary>The one measure of the same axis that these members split; the other measures stay whole.</summary>
    public string? Splits { get; init; }

    internal IEnumerable<string> Texts => Members.Concat(Expanded).Concat(Splits is null ? [] : [Splits]);

    internal ReportSelection WithTexts(Func<string, string> change) =>
        new([.. Members.Select(change)])
        {
            Expanded = [.. Expanded.Select(change)],
            Splits = Splits is null ? null : change(Splits)
        };
}
