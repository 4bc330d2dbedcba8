namespace MdxCompiler.Sources;

/// <summary>How model files spell the aggregators.</summary>
internal static class AggregatorNames
{
    public const string All = "sum, count, distinct-count, min, max, avg";

    public static Aggregator? Parse(string name) => name.ToUpperInvariant() switch
    {
        "SUM" => Aggregator.Sum,
        "COUNT" => Aggregator.Count,
        "DISTINCT-COUNT" or "DISTINCT COUNT" => Aggregator.DistinctCount,
        "MIN" => Aggregator.Min,
        "MAX" => Aggregator.Max,
        "AVG" => Aggregator.Avg,
        _ => null,
    };
}
