namespace MdxCompiler.Diagnostics;

internal static partial class Problems
{
    public static Problem NeedsMembers(string function) =>
        new("MDX2100", $"Argument to '{function}' must be a set of members, not of tuples. Apply it to one hierarchy, and cross join the result.");
}
