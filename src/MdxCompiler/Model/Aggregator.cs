namespace MdxCompiler;

/// <summary>How a measure combines the facts of a cell.</summary>
public enum Aggregator
{
    /// <summary>Their total.</summary>
    Sum,

    /// <summary>How many have a value; with no column, how many there are.</summary>
    Count,

    /// <summary>How many different values they have.</summary>
    DistinctCount,

    /// <summary>The least.</summary>
    Min,

    /// <summary>The greatest.</summary>
    Max,

    /// <summary>Their mean.</summary>
    Avg,
}
