using System.Globalization;
using MdxCompiler.Storage;

namespace MdxCompiler.Runtime;

/// <summary>The options of an engine that its running queries need.</summary>
/// <param name="Limits">What one query may use.</param>
/// <param name="Clock">The clock behind <c>Now()</c>.</param>
/// <param name="TimeZone">The zone that dates are read in.</param>
/// <param name="Culture">The culture of formatted values, unless the caller passes one.</param>
/// <param name="WorkUntilHot">The work, in cell reads, after which compiled loops take their fast paths.</param>
internal sealed record RuntimeOptions(
    MdxLimits Limits, TimeProvider Clock, TimeZoneInfo TimeZone, CultureInfo Culture, long WorkUntilHot);

/// <summary>What one run gets from its engine and its caller.</summary>
internal readonly record struct QuerySettings(
    RuntimeOptions Engine,
    QueryOptions Query,
    CuboidCache Cuboids,
    Scratch Scratch,
    QueryBudget Budget)
{
    /// <summary>
    /// Whether measures share scans and cuboids are rolled up. Off, each cuboid has a scan of its own.
    /// </summary>
    public bool SparesScans { get; init; }

    /// <summary>What other threads need to help with the cells; null if they must not.</summary>
    public HelpSupply? Help { get; init; }
}
