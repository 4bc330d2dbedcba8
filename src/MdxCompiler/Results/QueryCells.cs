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
    public CellValue ValueOf(int ordinal) => result.Grid[Locate(ordinal, [])];

    public CellValue PropertyOf(int ordinal, string name)
    {
        Span<Member> coordinates = stackalloc Member[result.Properties.Slicer.Length];
        result.Properties.Slicer.CopyTo(coordinates);
        return result.Properties.Get(name, Locate(ordinal, coordinates), coordinates);
    }

    // The cell's index in the grid. Its members go into the coordinates, if there is room for them.
    private int Locate(int ordinal, Span<Member> coordinates)
    {
        int index = 0;
        for (int axis = 0; axis < result.Axes.Length; axis++)
        {
            (ordinal, int position) = Math.DivRem(ordinal, result.Axes[axis].Count);
            index += (result.Kept[axis]?[position] ?? position) * result.Grid.Strides[axis];
            foreach (Member member in coordinates.IsEmpty ? [] : result.Axes[axis][position])
            {
                coordinates[member.Hierarchy] = member;
            }
        }

        return index;
    }
}
