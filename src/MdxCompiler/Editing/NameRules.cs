using System.Text;
using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Syntax;

namespace MdxCompiler.Editing;

/// <summary>The rules for the names of saved members and reports.</summary>
internal static class NameRules
{
    private const int MaxLength = 255;

    /// <summary>What is wrong with a name in itself, if anything.</summary>
    public static Problem? Check(string what, string? name) =>
        string.IsNullOrWhiteSpace(name) ? Problems.InvalidName(what, "must not be empty")
        : name.Length > MaxLength ? Problems.InvalidName(what, $"must not be longer than {MaxLength} characters")
        : name.Any(char.IsControl) ? Problems.InvalidName(what, "must not hold a line break or other control character")
        : name.EnumerateRunes().Contains(Rune.ReplacementChar) ? Problems.InvalidName(what, "must be valid Unicode")
        : name.Trim().Length != name.Length ? Problems.InvalidName(what, "must not start or end with a space")
        : null;

    public static Hierarchy? FindHierarchy(CubeSchema schema, string name) =>
        schema.Hierarchies.FirstOrDefault(hierarchy => hierarchy.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? schema.Dimensions.FirstOrDefault(dimension =>
            dimension.Name.Equals(name, StringComparison.OrdinalIgnoreCase))?.Hierarchies[0];

    /// <summary>
    /// Whether a member of this name at the top of the hierarchy would clash with, or hide, anything in its dimension.
    /// </summary>
    public static bool IsTaken(MemberDirectory members, Hierarchy hierarchy, string name) =>
        members.CalculatedNamed(name).Any(other => members.HierarchyOf(other).Dimension == hierarchy.Dimension)
        || new NameResolver(members).Resolve([Segment(hierarchy.Name), Segment(name)]) is not null;

    public static bool IsClash(Diagnostic error) => error.Code == Problems.NameTaken("", "").Code;

    private static NameSegment Segment(string text) => new(SegmentKind.Bracketed, [text], default);
}
