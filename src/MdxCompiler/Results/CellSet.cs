using System.Globalization;
using MdxCompiler.Formatting;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler;

/// <summary>The result of a query: its axes, and a cell for each combination of their positions. Immutable.</summary>
public sealed class CellSet
{
    private readonly QueryResult result;

    internal CellSet(QueryResult result, CultureInfo culture)
    {
        (this.result, Culture, CellCount) = (result, culture, 1);
        var axes = new CellSetAxis[result.Axes.Length];
        for (int axis = 0; axis < axes.Length; axis++)
        {
            axes[axis] = new CellSetAxis(result.Axes[axis], result.Members);
            CellCount *= axes[axis].Count;
        }

        Axes = axes;
    }

    /// <summary>The axes: columns first, then rows, and so on. The slicer is not among them.</summary>
    public IReadOnlyList<CellSetAxis> Axes { get; }

    /// <summary>The number of cells; 1 when there are no axes.</summary>
    public int CellCount { get; }

    internal CultureInfo Culture { get; }

    /// <summary>The cell at one position of each axis, as in <c>cells[column, row]</c>.</summary>
    public Cell this[params ReadOnlySpan<int> positions]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(positions.Length, Axes.Count, nameof(positions));
            int ordinal = 0;
            for (int axis = positions.Length - 1; axis >= 0; axis--)
            {
                ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)positions[axis], (uint)Axes[axis].Count, nameof(positions));
                ordinal = (ordinal * Axes[axis].Count) + positions[axis];
            }

            return new Cell(this, ordinal);
        }
    }

    /// <summary>The cell with this number, where axis 0 runs fastest.</summary>
    public Cell GetCell(int ordinal)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)ordinal, (uint)CellCount, nameof(ordinal));
        return new Cell(this, ordinal);
    }

    internal CellValue ValueOf(int ordinal) => result.Grid[Locate(ordinal, [])];

    internal CellValue PropertyOf(int ordinal, string name)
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

/// <summary>One cell of a <see cref="CellSet"/>.</summary>
public readonly record struct Cell
{
    private readonly CellSet cells;

    internal Cell(CellSet cells, int ordinal) => (this.cells, Ordinal) = (cells, ordinal);

    /// <summary>The cell's number, where axis 0 runs fastest.</summary>
    public int Ordinal { get; }

    /// <summary>The value; empty where there are no facts, and an error where the formula failed.</summary>
    public CellValue Value => cells.ValueOf(Ordinal);

    /// <summary>The format string in force, or null.</summary>
    public string? FormatString => GetProperty(FormulaEntry.FormatString).Text;

    /// <summary>The value as its format string shows it.</summary>
    public string FormattedValue => CellFormatter.Format(Value, FormatString, cells.Culture);

    /// <summary>A property that one of the cell's calculated members defines, such as <c>FORE_COLOR</c>; empty if none does.</summary>
    public CellValue GetProperty(string name) => cells.PropertyOf(Ordinal, name);

    /// <inheritdoc cref="FormattedValue"/>
    public override string ToString() => FormattedValue;
}
