namespace MdxCompiler.Diagnostics;

internal static partial class Problems
{
    public static Problem LinkNeedsLiteral(string function) =>
        new("MDX2140", $"'{function}' needs the property's name as a literal text, such as 'Linked issues'.");

    public static Problem PropertyNotLinked(string property, string hint) =>
        new("MDX2141", $"The model links no property '{property}' of this member to a level.{hint}");

    public static Problem LinkedLevelNotFound(string property, string level) =>
        new("MDX2142", $"Property '{property}' is linked to '{level}', which is not a level of this cube.");

    public static Problem InvalidPattern(string pattern, string reason) =>
        new("MDX3140", $"The regular expression '{pattern}' is not valid: {reason}.");

    public static Problem NoSuchGroup(string pattern, int group) =>
        new("MDX3141", $"The regular expression '{pattern}' has no group {group}.");

    public static Problem InvalidWorkingHours(string text) =>
        new(
            "MDX3142",
            $"Working hours must be a start and a later end on one day, such as '09:00-17:00', not '{text}'.");
}
