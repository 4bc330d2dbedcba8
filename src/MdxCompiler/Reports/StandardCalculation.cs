using System.Text.Json.Serialization;

namespace MdxCompiler.Reports;

/// <summary>
/// What a <see cref="StandardCalculation"/> works out from its measure. All but the last three work on the visible
/// rows, column by column, and count a row that lies inside another only once.
/// </summary>
[JsonConverter(typeof(JsonStringEnumConverter<CalculationKind>))]
public enum CalculationKind
{
    /// <summary>The mean of the rows that have a value.</summary>
    Average,

    /// <summary>Their median.</summary>
    Median,

    /// <summary>Their least value.</summary>
    Min,

    /// <summary>Their greatest value.</summary>
    Max,

    /// <summary>The row's share of their sum.</summary>
    PercentOfTotal,

    /// <summary>The running sum, on the rows that have a value.</summary>
    CumulativeSum,

    /// <summary>The running sum, carried on through rows without a value.</summary>
    CumulativeSumThroughEmpty,

    /// <summary>The least-squares line through the rows, with a row's number as x.</summary>
    LinearTrend,

    /// <summary>The value in an earlier period.</summary>
    TimeAgo,

    /// <summary>The value less that of the earlier period.</summary>
    TimeAgoChange,

    /// <summary>That change as a share of the earlier value's size.</summary>
    TimeAgoPercentChange,
}

/// <summary>A ready-made measure that <see cref="ReportRunner.AddCalculation"/> derives from another.</summary>
/// <param name="Kind">What to work out.</param>
/// <param name="Measure">The measure to work on, as MDX names it.</param>
public sealed record StandardCalculation(CalculationKind Kind, string Measure)
{
    /// <summary>The new measure's name, in place of one such as <c>Average Store Sales</c>.</summary>
    public string? Name { get; init; }

    /// <summary>For time ago: how many periods to go back; 1 by default.</summary>
    public int Periods { get; init; } = 1;

    /// <summary>
    /// For time ago: the name of the level to count the periods in, such as <c>Year</c>; the cell's own level by
    /// default.
    /// </summary>
    public string? Period { get; init; }
}
