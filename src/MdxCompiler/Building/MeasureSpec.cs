using MdxCompiler.Model;

namespace MdxCompiler;

/// <summary>One stored measure, for <see cref="CubeBuilder"/>.</summary>
/// <param name="name">The measure's name.</param>
public sealed class MeasureSpec(string name)
{
    /// <summary>The measure's name.</summary>
    public string Name { get; } = name;

    /// <summary>
    /// The column of its values. By default that is the measure's name, except that a count counts rows.
    /// </summary>
    public string? Column { get; init; }

    /// <summary>How facts combine; a sum by default.</summary>
    public Aggregator Aggregator { get; init; }

    /// <summary>The format string, such as <c>#,##0.00</c>.</summary>
    public string? Format { get; init; }

    /// <summary>
    /// A date column that places this measure in time instead of the cube's own. A row without that date does not
    /// count.
    /// </summary>
    public string? DateColumn { get; init; }

    /// <summary>Whether tools leave it out of their lists. Queries can still name it.</summary>
    internal bool IsHidden { get; init; }

    internal string? SourceColumn => Column ?? (Aggregator == Aggregator.Count ? null : Name);

    internal StoredMeasure ToStored() => new(Name, Aggregator) { Format = Format, IsVisible = !IsHidden };
}
