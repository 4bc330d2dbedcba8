using System.Globalization;
using MdxCompiler.Formatting;
using MdxCompiler.Runtime;

namespace MdxCompiler;

/// <summary>The result of a query: its axes, and a cell for each combination of their positions. Immutable.</summary>
public sealed class CellSet
{
    internal CellSet(QueryResult result, CultureInfo culture)
        : this(
            Array.ConvertAll(result.Axes, axis => new CellSetAxis(axis, result.Members)),
            new QueryCells(result),
            culture)
    {
    }

    internal CellSet(CellSetAxis[] axes, ICellSource source, CultureInfo culture)
    {
        Axes = axes;
        Source = source;
        Culture = culture;
        CellCount = axes.Aggregate(1, (count, axis) => count * axis.Count);
    }

    /// <summary>The axes: columns first, then rows, and so on. The slicer is not among them.</summary>
    public IReadOnlyList<CellSetAxis> Axes { get; }

    /// <summary>The number of cells; 1 when there are no axes.</summary>
    public int CellCount { get; }

    /// <summary>
    /// What is legal in the query but probably not what was meant, such as a property that no level has. Empty for most
    /// queries.
    /// </summary>
    public IReadOnlyList<Diagnostic> Warnings { get; internal init; } = [];

    internal CultureInfo Culture { get; }

    internal ICellSource Source { get; }

    /// <summary>The cell at one position of each axis, as in <c>cells[column, row]</c>.</summary>
    public Cell this[params ReadOnlySpan<int> positions]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(positions.Length, Axes.Count, nameof(positions));
            int ordinal = 0;
            for (int axis = positions.Length - 1; axis >= 0; axis--)
            {
                ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(
                    (uint)positions[axis], (uint)Axes[axis].Count, nameof(positions));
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

    /// <summary>The same cells, with more warnings after their own.</summary>
    internal CellSet WithWarnings(IEnumerable<Diagnostic> more) =>
        new([.. Axes], Source, Culture) { Warnings = [.. Warnings, .. more] };

    internal CellValue ValueOf(int ordinal) => Source.ValueOf(ordinal);

    internal CellValue PropertyOf(int ordinal, string name) => Source.PropertyOf(ordinal, name);
}

/// <summary>One cell of a <see cref="CellSet"/>.</summary>
public readonly record struct Cell
{
    private readonly CellSet cells;

    internal Cell(CellSet cells, int ordinal)
    {
        this.cells = cells;
        Ordinal = ordinal;
    }

    /// <summary>The cell's number, where axis 0 runs fastest.</summary>
    public int Ordinal { get; }

    /// <summary>The value; empty where there are no facts, and an error where the formula failed.</summary>
    public CellValue Value => cells.ValueOf(Ordinal);

    /// <summary>The format string in force, or null.</summary>
    public string? FormatString => cells.PropertyOf(Ordinal, FormulaEntry.FormatString).Text;

    /// <summary>
    /// How the format string asks for the value to be shown: as plain text, Markdown, HTML or a sparkline.
    /// </summary>
    public CellKind Kind => CellFormatter.KindOf(FormatString);

    /// <summary>The value as its format string shows it.</summary>
    public string FormattedValue => CellFormatter.Format(Value, FormatString, cells.Culture);

    /// <summary>
    /// A standard cell property, or one that a calculated member of the cell defines, such as <c>FORE_COLOR</c>; else
    /// empty.
    /// </summary>
    public CellValue GetProperty(string name) => name?.ToUpperInvariant() switch
    {
        null => throw new ArgumentNullException(nameof(name)),
        "VALUE" => Value,
        "FORMATTED_VALUE" => CellValue.Of(FormattedValue),
        "CELL_ORDINAL" => CellValue.OfInteger(Ordinal),
        _ => cells.PropertyOf(Ordinal, name),
    };

    /// <inheritdoc cref="FormattedValue"/>
    public override string ToString() => FormattedValue;
}
