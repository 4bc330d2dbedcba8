using MdxCompiler.AspNetCore.Http;
using MdxCompiler.Rendering;
using MdxCompiler.Reports;

namespace MdxCompiler.AspNetCore.Messages;

/// <summary>
/// A window on a result, ready to show: axis 0 across, and all the others down, the highest outermost.
/// </summary>
internal sealed record Table(
    string Mdx,
    TableAxis Columns,
    TableAxis Rows,
    IReadOnlyList<TableCell[]> Cells,
    double Ms,
    IReadOnlyList<string>? Warnings = null)
{
    // Rich cells are costly to filter, so a window may be long or wide but not both.
    private const int MaxCells = 100_000;

    public static Table Of(Outcome outcome, TableRequest request, CancellationToken aborted)
    {
        CellSet cells = outcome.Cells;
        ReportResult? report = outcome.Report;

        // Without columns, no limit on cells has bounded the product of the other axes.
        CellSetAxis[] down = cells.Axes is [{ Count: 0 }, var first, ..] ? [first] : [.. cells.Axes.Skip(1)];
        var columns = TableAxis.Of([.. cells.Axes.Take(1)], request.Columns, report?.TotalColumnCount ?? 0, report);
        var rows = TableAxis.Of(down, request.Rows, report?.TotalRowCount ?? 0, report);
        if (rows.Positions.Count * columns.Positions.Count > MaxCells)
        {
            throw HttpProblems.Invalid(
                $"a table has at most {MaxCells} cells. Lower the limit of the rows or the columns.");
        }

        var html = new HtmlCells(cells);
        TableCell[][] body = [.. request.Rows.Over(rows.Count)
            .Select(row => request.Columns.Over(columns.Count).Select(column => At(column, row)).ToArray())];
        string[]? warnings = cells.Warnings.Count == 0 ? null : [.. cells.Warnings.Select(each => each.ToString())];
        return new Table(outcome.Mdx, columns, rows, body, outcome.Elapsed.TotalMilliseconds, warnings);

        TableCell At(int column, int row)
        {
            aborted.ThrowIfCancellationRequested();
            Cell cell = cells.GetCell((row * columns.Count) + column);
            return cell.Value.Kind == CellValueKind.Error ? new TableCell("", Error: cell.Value.ToString())
                : cell.Kind != CellKind.Plain ? new TableCell(cell.FormattedValue, Html: html.Render(cell.Ordinal))
                : new TableCell(
                    cell.FormattedValue,
                    Number: cell.Value.Number is double number && double.IsFinite(number) ? number : null);
        }
    }
}

/// <summary>A cell as text, and as filtered HTML if its format is rich.</summary>
internal sealed record TableCell(string Text, double? Number = null, string? Html = null, string? Error = null);

/// <summary>
/// Of <paramref name="Count"/> positions, the last <paramref name="Totals"/> of which are totals, those from
/// <paramref name="Offset"/>.
/// </summary>
internal sealed record TableAxis(
    IReadOnlyList<string> Hierarchies, int Count, int Totals, int Offset, IReadOnlyList<Heading[]> Positions)
{
    public static TableAxis Of(CellSetAxis[] axes, Window window, int totals, ReportResult? report)
    {
        int count = axes.Aggregate(1, (product, axis) => product * axis.Count);
        string[] hierarchies = count == 0
            ? []
            : [.. MembersAt(axes, 0).Select(member => member.Level.Hierarchy.UniqueName)];
        Heading[][] positions = [.. window.Over(count)
            .Select(position => MembersAt(axes, position).Select(member => Heading.Of(member, report)).ToArray())];
        return new TableAxis(hierarchies, count, totals, window.Offset, positions);
    }

    private static List<CubeMember> MembersAt(CellSetAxis[] axes, int position)
    {
        List<CubeMember> members = [];
        foreach (CellSetAxis axis in axes)
        {
            members.InsertRange(0, axis[position % axis.Count]);
            position /= axis.Count;
        }

        return members;
    }
}

/// <summary>A member on an axis. Only a report's members can be drilled.</summary>
internal sealed record Heading(
    string UniqueName, string Caption, int Depth, bool IsCalculated, DrillOptions? Drills = null)
{
    public static Heading Of(CubeMember member, ReportResult? report) =>
        new(member.UniqueName, member.Caption, member.Depth, member.IsCalculated, report?.GetDrillOptions(member));
}

/// <summary>A query or report that has been run.</summary>
internal sealed record Outcome(string Mdx, CellSet Cells, ReportResult? Report, TimeSpan Elapsed);
