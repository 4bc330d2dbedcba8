using System.Globalization;

namespace MdxCompiler;

/// <summary>How an <see cref="MdxEngine"/> behaves.</summary>
public sealed record MdxEngineOptions
{
    /// <summary>What one query, and the caches, may use.</summary>
    public MdxLimits Limits { get; init; } = new();

    /// <summary>The clock behind <c>Now()</c> and relative dates.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>The zone that the cubes' dates and the clock are read in; the machine's by default.</summary>
    public TimeZoneInfo TimeZone { get; init; } = TimeZoneInfo.Local;

    /// <summary>The separators, currency sign and month names of formatted values; invariant, with <c>$</c> for currency, by default.</summary>
    public CultureInfo Culture { get; init; } = CultureInfo.InvariantCulture;

    /// <summary>The host's own functions, which formulas call like the built-in ones. The list is copied.</summary>
    public IReadOnlyList<MdxFunction> Functions
    {
        get;
        init => field = value is null || value.Contains(null) ? throw new ArgumentNullException(nameof(value)) : [.. value];
    } = [];

    /// <summary>Off, only what a right answer needs is done; tests compare the two.</summary>
    internal bool Optimizes { get; init; } = true;

    /// <summary>The work, in cell reads, after which a query jits the quicker copies of its loops. Tests set it to 0, to reach all the code.</summary>
    internal long WorkUntilHot { get; init; } = 1 << 17;
}
