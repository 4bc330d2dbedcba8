namespace MdxCompiler.Diagnostics;

internal static partial class Problems
{
    public static Problem NeedsMembers(string function) =>
        new(
            "MDX2100",
            $"Argument to '{function}' must be a set of members, not of tuples. Apply it to one hierarchy, "
            + "and cross join the result.");

    public static Problem LevelOfOtherDimension(string level, string member) =>
        new("MDX3100", $"Level '{level}' is not compatible with member '{member}': it is of another dimension.");
}
