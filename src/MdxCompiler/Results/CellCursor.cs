using System.Runtime.CompilerServices;
using MdxCompiler.Formatting;

namespace MdxCompiler;

/// <summary>
/// Goes through all the cells of a result in order of their ordinals. It finds each row in the query's grid once, where
/// <see cref="Cell"/> finds each cell anew.
/// </summary>
internal struct CellCursor
{
    private readonly CellSet cells;
    private readonly int width;

    // Null where the cells are put together from several queries, and so can only be asked for one by one.
    private readonly QueryCells? query;
    private FormatTable? formats;
    private int rowStart;
    private int column;
    private int ordinal = -1;

    public CellCursor(CellSet cells)
    {
        this.cells = cells;
        query = cells.Source as QueryCells;
        width = cells.Axes.Count == 0 ? 1 : cells.Axes[0].Count;
        column = width - 1;
    }

    public readonly CellValue Value => query is null ? cells.ValueOf(ordinal) : query.ValueAt(rowStart, column);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        if (++ordinal >= cells.CellCount)
        {
            return false;
        }

        if (++column == width)
        {
            column = 0;
            rowStart = query?.StartOfRow(ordinal) ?? 0;
        }

        return true;
    }

    /// <summary>The cell's format string, parsed.</summary>
    public CellFormat FindFormat() => (formats ??= new FormatTable(cells, width)).Find(ordinal, column);
}
