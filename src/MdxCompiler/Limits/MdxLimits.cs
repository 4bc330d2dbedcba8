namespace MdxCompiler;

/// <summary>What one query, and the engine's caches, may use. Going over gives an error that names the limit.</summary>
public sealed record MdxLimits
{
    /// <summary>How long one query may take, compilation included. 60 seconds by default.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>The most characters in a query or formula.</summary>
    public int MaxQueryLength { get; init; } = 2_000_000;

    /// <summary>How deeply brackets, calls and CASE may nest.</summary>
    public int MaxNestingDepth { get; init; } = 500;

    /// <summary>
    /// How deep an expression may be when each operator in a chain such as <c>a + b + c</c> counts as a level.
    /// </summary>
    public int MaxExpressionDepth { get; init; } = 10_000;

    /// <summary>
    /// The most operations, reads and constants in a query once compiled; it bounds the time and memory that compiling
    /// takes.
    /// </summary>
    public int MaxCompiledSteps { get; init; } = 200_000;

    /// <summary>How many calculated members may be in the middle of evaluation at once.</summary>
    public int MaxRecursionDepth { get; init; } = 5_000;

    /// <summary>The most tuples in one set.</summary>
    public int MaxSetSize { get; init; } = 20_000_000;

    /// <summary>The most cells that one query may evaluate for its result.</summary>
    public int MaxCells { get; init; } = 20_000_000;

    /// <summary>The most characters in one text value.</summary>
    public int MaxStringLength { get; init; } = 10_000_000;

    /// <summary>The most characters in a format string, which cannot be interrupted while it is applied.</summary>
    public int MaxFormatLength { get; init; } = 100_000;

    /// <summary>The most memory that one query may hold while it runs, cached aggregates aside.</summary>
    public long MaxQueryBytes { get; init; } = 768L << 20;

    /// <summary>The most bytes of cached aggregates.</summary>
    public long MaxCuboidCacheBytes { get; init; } = 512L << 20;

    /// <summary>The most query texts whose plans are kept. A long text counts as several.</summary>
    public int MaxCachedPlans { get; init; } = 1_000;

    /// <summary>The most compiled query shapes that are kept. A large one counts as several.</summary>
    public int MaxCachedAssemblies { get; init; } = 500;
}
