namespace MdxCompiler.Rendering;

/// <summary>
/// A result of any number of axes as one flat table: axis 0 across, and all the others down, the highest outermost.
/// </summary>
internal sealed class Pivot(CellSet cells)
{
    /// <summary>What stands in a table for a cell that failed.</summary>
    public const string ErrorText = "#ERROR";

    /// <summary>What heads the one column of a result without axes.</summary>
    public const string ValueHeading = "Value";

    public PivotEdge Columns { get; } = new([.. cells.Axes.Take(1)]);

    // Without columns no limit on cells has bounded the product of the other axes.
    public PivotEdge Rows { get; } = new(cells.Axes is [{ Count: 0 }, var rows, ..] ? [rows] : [.. cells.Axes.Skip(1)]);

    public Cell this[int column, int row] => cells.GetCell((row * Columns.Count) + column);
}
