namespace MdxCompiler;

/// <summary>How the text of a cell is meant to be shown, as its format string says.</summary>
public enum CellKind
{
    /// <summary>As it stands.</summary>
    Plain,

    /// <summary>As Markdown.</summary>
    Markdown,

    /// <summary>As HTML, which must be filtered before it reaches a browser.</summary>
    Html,

    /// <summary>As a small line chart of the series that the text holds.</summary>
    SparklineLine,

    /// <summary>As a small area chart of the series that the text holds.</summary>
    SparklineArea,

    /// <summary>As one bar, to be compared with those of the other rows.</summary>
    SparklineBar,

    /// <summary>As a small column chart of the series that the text holds.</summary>
    SparklineColumn,
}
