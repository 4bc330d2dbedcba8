using System.Text.RegularExpressions;
using MdxCompiler.Diagnostics;

namespace MdxCompiler.Syntax;

/// <summary>A line comment such as <c>-- annotations.total=sum</c>, which sets an option of a saved member.</summary>
internal sealed partial record Annotation(string Name, string Value)
{
    public const string Group = "group";
    public const string Total = "total";
    public const string DisableDrill = "disable_drill";
    public const string DisableDrillInto = "disable_drill_into";
    public const string DisableDrillAcross = "disable_drill_across";
    public const string DisableDrillThrough = "disable_drill_through";
    public const string DrillThroughNonEmpty = "drill_through_non_empty";
    public const string CopyAsUserDefined = "copy_as_user_defined";

    private static readonly string[] Switches =
    [
        DisableDrill, DisableDrillInto, DisableDrillAcross, DisableDrillThrough,
        DrillThroughNonEmpty, CopyAsUserDefined,
    ];

    [GeneratedRegex(
        @"^(?:--|//)\s*annotations\.(?<name>\w+)\s*=(?<value>.*)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Exact { get; }

    [GeneratedRegex(
        @"^(?:--|//|/\*)\s*annotations?\s*\.\s*[\w-]+\s*[=:]", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Attempted { get; }

    /// <summary>The annotation that a comment is, whether or not its name is known; else null.</summary>
    public static Annotation? In(string comment) =>
        Exact.Match(comment) is { Success: true } match
            ? new Annotation(match.Groups["name"].Value, match.Groups["value"].Value.Trim())
            : null;

    /// <summary>A warning if a comment is meant as an annotation, but has no effect.</summary>
    public static Problem? Check(string comment)
    {
        if (!comment.Contains("annotation", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        return In(comment) is { } annotation ? annotation.Check()
            : Attempted.IsMatch(comment) ? Problems.MalformedAnnotation()
            : null;
    }

    private Problem? Check() => Name.ToLowerInvariant() switch
    {
        Group => null,
        Total => RequireOneOf("sum", "none", "aggregate"),
        var name when Switches.Contains(name) => RequireOneOf("true", "false"),
        _ => Problems.UnknownAnnotation(Name, Spelling.Hint(Name, [Group, Total, .. Switches])),
    };

    private Problem? RequireOneOf(params string[] values) =>
        values.Contains(Value, StringComparer.OrdinalIgnoreCase)
            ? null
            : Problems.UnknownAnnotationValue(Name, Value, values);
}
