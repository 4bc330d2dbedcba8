using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler;

/// <summary>Where a <see cref="CellSet"/> gets its cells, by ordinal.</summary>
internal interface ICellSource
{
    CellValue ValueOf(int ordinal);

    CellValue PropertyOf(int ordinal, string name);
}

/// <summary>The cells of one query's grid, less the positions that NON EMPTY dropped.</summary>
internal sealed class QueryCells(QueryResult result) : ICellSource
{
    private readonly CellGrid grid = result.Grid;
    private readonly int[]? keptColumns = result.Kept.FirstOrDefault();
    private readonly int columnStride = result.Grid.Strides.FirstOrDefault();

    /// <summary>Whether some format string is an expression, and so can differ in every cell.</summary>
    public bool HasComputedFormats => result.Properties.IsComputed(FormulaEntry.FormatString);

    public CellValue ValueOf(int ordinal) => grid[Locate(ordinal, [])];

    /// <summary>Where the row that starts with this cell lies in the grid, for <see cref="ValueAt"/>.</summary>
    public int StartOfRow(int ordinal) => Locate(ordinal, []) - OffsetOf(0);

    public CellValue ValueAt(int rowStart, int column) => grid[rowStart + OffsetOf(column)];

    public CellValue PropertyOf(int ordinal, string name)
    {
        Span<Member> coordinates = stackalloc Member[result.Properties.Slicer.Length];
        result.Properties.Slicer.CopyTo(coordinates);
        return result.Properties.Get(name, Locate(ordinal, coordinates), coordinates);
    }

    private int OffsetOf(int column) => (keptColumns?[column] ?? column) * columnStride;

    // The cell's index in the grid. Its members go into the coordinates, if there is room for them.
    private int Locate(int ordinal, Span<Member> coordinates)
    {
        int index = 0;
        for (int axis = 0; axis < result.Axes.Length; axis++)
        {
            (ordinal, int position) = Math.DivRem(ordinal, result.Axes[axis].Count);
            index += (result.Kept[axis]?[position] ?? position) * grid.Strides[axis];
            foreach (Member member in coordinates.IsEmpty ? [] : result.Axes[axis][position])
            {
                coordinates[member.Hierarchy] = member;
            }
        }

        return index;
    }
}
