using System.Globalization;
using MdxCompiler.Interpretation;
using MdxCompiler.Runtime;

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

    /// <summary>
    /// The separators, currency sign and month names of formatted values; invariant, with <c>$</c> for currency, by
    /// default.
    /// </summary>
    public CultureInfo Culture { get; init; } = CultureInfo.InvariantCulture;

    /// <summary>The host's own functions, which formulas call like the built-in ones. The list is copied.</summary>
    public IReadOnlyList<MdxFunction> Functions
    {
        get;
        init =>
            field = value is null || value.Contains(null) ? throw new ArgumentNullException(nameof(value)) : [.. value];
    } = [];

    /// <summary>
    /// Whether queries are interpreted, compiled, or first the one and then the other, which is the default.
    /// </summary>
    public ExecutionTier Tier
    {
        get;
        init => field = Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(nameof(value));
    }

    /// <summary>Whether the IR is checked after each pass, as it is in tests.</summary>
    internal bool ValidatesIr { get; init; }

    /// <summary>Lets tests decide when a query switches tiers. It is given the means to compile the query.</summary>
    internal Func<Func<UnitFactory>, ITierSwitch>? TierSwitch { get; init; }

    /// <summary>Off, only what a right answer needs is done; tests compare the two.</summary>
    internal bool Optimizes { get; init; } = true;

    /// <summary>
    /// The work, in cell reads, after which a query takes the fast paths of its compiled loops. Tests set it to 0, to
    /// reach all the code.
    /// </summary>
    internal long WorkUntilHot { get; init; } = 1 << 17;

    /// <summary>When and where other threads help with a grid. Tests set it, to have them help with any.</summary>
    internal HelpPolicy Help { get; init; } = HelpPolicy.Default;
}
