namespace MdxCompiler.Diagnostics;

internal static partial class Problems
{
    public static Problem Timeout(TimeSpan limit) =>
        new(
            "MDX4001",
            FormattableString.Invariant($"Query timeout of {limit.TotalSeconds} seconds reached (the Timeout limit)."));

    public static Problem OverLimit(string what, double size, string limitName, long limit) =>
        new(
            "MDX4002",
            FormattableString.Invariant($"Size of {what} ({size:0}) exceeded limit ({limit}), set by {limitName}."));

    public static Problem ProductHasValuesEverywhere(double size, long limit) =>
        new(
            "MDX4002",
            OverLimit("CrossJoin result", size, "MaxSetSize", limit).Message
            + " NON EMPTY has to evaluate every tuple, since a formula may have a value where there are no facts. "
            + "Use NonEmptyCrossJoin to keep to the tuples that have facts.");

    public static Problem NestedTooDeeply(string limitName, int limit) =>
        new("MDX4003", $"The expression is nested more than {limit} deep, the limit set by {limitName}.");

    public static Problem TooComplex() =>
        new(
            "MDX4004",
            "The query is over the limit of what can be compiled as one piece. "
            + "Split its longest formula or CASE into several members.");

    public static Problem OutOfMemory() =>
        new(
            "MDX4005",
            "The process ran out of memory for this query. Lower the MaxQueryBytes and MaxCuboidCacheBytes limits, "
            + "or give it more.");
}
