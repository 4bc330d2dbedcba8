using MdxCompiler.Catalog;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;

namespace MdxCompiler.Reports;

/// <summary>
/// A report's cells with its total rows and columns. Totals come from queries of their own: on the report's axes they
/// would be part of <c>VisibleRowsSet()</c>, and so of every average, rank and running sum.
/// </summary>
internal sealed class TotalledCells : ICellSource
{
    private readonly int width;

    // By whether the row is a total, then whether the column is.
    private readonly Block?[][] blocks = [new Block?[2], new Block?[2]];
    private readonly Dictionary<int, CellValue> replaced = [];
    private readonly (int Columns, int Rows) body;

    private TotalledCells(int width, (int Columns, int Rows) body)
    {
        this.width = width;
        this.body = body;
    }

    /// <param name="session">The run.</param>
    /// <param name="cells">The report without totals.</param>
    /// <param name="axes">The MDX of its axes.</param>
    public static CellSet Add(ReportSession session, CellSet cells, string[] axes)
    {
        BoundReport report = session.Report;
        string? totalColumns = cells.CellCount > 0 && report.Definition.TotalColumn
            ? TotalMembers.Define(session, report.Columns)
            : null;
        string? totalRows = cells.CellCount > 0 && report.Definition.TotalRow
            ? TotalMembers.Define(session, report.Rows)
            : null;
        if (totalColumns is null && totalRows is null)
        {
            return cells;
        }

        bool hasRows = axes.Length > 1;
        CellSet? right = totalColumns is null ? null : session.Run(session.Query([totalColumns, .. axes.Skip(1)]));
        CellSet? bottom = totalRows is null ? null : session.Run(session.Query(axes[0], totalRows));
        CellSet? corner = right is null || bottom is null
            ? null
            : session.Run(session.Query(totalColumns!, totalRows!));
        var columns = new TotalledAxis(session, cells.Axes[0], right?.Axes[0]);
        var rows = new TotalledAxis(
            session, hasRows ? cells.Axes[1] : new(TupleSet.Unit, cells.Axes[0].Members), bottom?.Axes[1]);

        var source = new TotalledCells(columns.Count, (columns.BodyCount, rows.BodyCount));
        source.blocks[0] =
        [
            new Block(cells),
            right is null ? null : new Block(right, Rows: hasRows ? rows.Match(right.Axes[1]) : null)
        ];
        source.blocks[1] =
        [
            bottom is null ? null : new Block(bottom, columns.Match(bottom.Axes[0])),
            corner is null ? null : new Block(corner)
        ];
        source.Finish(session, columns, rows);
        return new CellSet(hasRows ? [columns.ToAxis(), rows.ToAxis()] : [columns.ToAxis()], source, cells.Culture)
        {
            Warnings = cells.Warnings,
        };
    }

    public CellValue ValueOf(int ordinal) =>
        replaced.TryGetValue(ordinal, out CellValue value) ? value : Locate(ordinal)?.Value ?? default;

    public CellValue PropertyOf(int ordinal, string name) => Locate(ordinal)?.GetProperty(name) ?? default;

    private Cell? Locate(int ordinal)
    {
        (int row, int column) = Math.DivRem(ordinal, width);
        bool isTotalRow = row >= body.Rows;
        bool isTotalColumn = column >= body.Columns;
        return blocks[isTotalRow ? 1 : 0][isTotalColumn ? 1 : 0]!.Find(
            isTotalColumn ? column - body.Columns : column, isTotalRow ? row - body.Rows : row);
    }

    // Row by row, so that the corner finds the total column finished.
    private void Finish(ReportSession session, TotalledAxis columns, TotalledAxis rows)
    {
        BoundReport report = session.Report;
        Dictionary<Member, TotalKind> kinds = [];
        TotalKind ofPages = KindOf([.. report.Pages.SelectMany(page => page.Named)], TotalKind.Aggregate);
        for (int row = 0; row < rows.Count; row++)
        {
            for (int column = row < body.Rows ? body.Columns : 0; column < columns.Count; column++)
            {
                int ordinal = (row * width) + column;
                TotalKind kind = KindOf(columns[column], KindOf(rows[row], ofPages));
                if (kind != TotalKind.Aggregate)
                {
                    replaced[ordinal] = kind == TotalKind.None ? default
                        : row >= body.Rows ? rows.Sum(row, other => ValueOf((other * width) + column))
                        : columns.Sum(column, other => ValueOf((row * width) + other));
                }
                else if (ValueOf(ordinal).Error is { Code: Problems.NoMeaningForSetCode } error)
                {
                    replaced[ordinal] = default;
                    session.Warn(Problems.TotalLeftEmpty(error.Origin, error.Message));
                }
            }
        }

        TotalKind KindOf(ReadOnlySpan<Member> tuple, TotalKind strongest)
        {
            foreach (Member member in tuple)
            {
                TotalKind kind = kinds.TryGetValue(member, out TotalKind known)
                    ? known
                    : kinds[member] = report.AnnotationsOf(member).Total;
                strongest = kind > strongest ? kind : strongest;
            }

            return strongest;
        }
    }

    /// <summary>
    /// One query's cells, and where it has each of the report's columns and rows; null means in the same place.
    /// </summary>
    private sealed record Block(CellSet Cells, int[]? Columns = null, int[]? Rows = null)
    {
        public Cell? Find(int column, int row) =>
            (Columns?[column] ?? column, Rows?[row] ?? row) is ( >= 0 and int x, >= 0 and int y)
                ? Cells.GetCell((y * Cells.Axes[0].Count) + x)
                : null;
    }
}
