using System.Text.Json.Serialization;
using MdxCompiler.Diagnostics;
using MdxCompiler.Syntax;

namespace MdxCompiler.Catalog;

/// <summary>How a report works out a member's total.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<TotalKind>))]
public enum TotalKind
{
    /// <summary>
    /// The formula is evaluated for all the rows together, which is right for ratios and distinct counts.
    /// </summary>
    Aggregate,

    /// <summary>The rows' values are added up.</summary>
    Sum,

    /// <summary>The total is left empty.</summary>
    None,
}

/// <summary>The options that comments such as <c>-- annotations.group=Regions</c> set in a formula.</summary>
public sealed record MemberAnnotations
{
    internal MemberAnnotations()
    {
    }

    /// <summary><c>group</c>: the heading to list the member under.</summary>
    public string? Group { get; internal init; }

    /// <summary><c>disable_drill_into</c>, or <c>disable_drill</c>.</summary>
    public bool DisableDrillInto { get; internal init; }

    /// <summary><c>disable_drill_across</c>, or <c>disable_drill</c>.</summary>
    public bool DisableDrillAcross { get; internal init; }

    /// <summary><c>disable_drill_through</c>, or <c>disable_drill</c>.</summary>
    public bool DisableDrillThrough { get; internal init; }

    /// <summary><c>total</c>: <c>sum</c> or <c>none</c>.</summary>
    public TotalKind Total { get; internal init; }

    /// <summary>
    /// <c>drill_through_non_empty</c>: whether drilling through tries only the detail members that have facts in the
    /// cell.
    /// </summary>
    public bool DrillThroughNonEmpty { get; internal init; } = true;

    /// <summary>
    /// <c>copy_as_user_defined</c>: whether a catalog that takes this member from a template may edit its copy.
    /// </summary>
    public bool CopyAsUserDefined { get; internal init; }

    internal static MemberAnnotations None { get; } = new();

    /// <summary>
    /// Reads the line comments of a formula, valid or not. The last of a name counts; unknown names and values are
    /// plain comments.
    /// </summary>
    internal static MemberAnnotations Parse(string formula)
    {
        Dictionary<string, string> values = new(StringComparer.OrdinalIgnoreCase);
        foreach (Token token in Lexer.Tokenize(new SourceText(formula), new DiagnosticBag()))
        {
            if (token.Kind == TokenKind.Comment && Annotation.In(token.Value) is { } annotation)
            {
                values[annotation.Name] = annotation.Value;
            }
        }

        bool disablesAll = Is(Annotation.DisableDrill, "true");
        return new MemberAnnotations
        {
            Group = values.GetValueOrDefault(Annotation.Group) is { Length: > 0 } group ? group : null,
            DisableDrillInto = disablesAll || Is(Annotation.DisableDrillInto, "true"),
            DisableDrillAcross = disablesAll || Is(Annotation.DisableDrillAcross, "true"),
            DisableDrillThrough = disablesAll || Is(Annotation.DisableDrillThrough, "true"),
            Total = Is(Annotation.Total, "sum") ? TotalKind.Sum
                : Is(Annotation.Total, "none") ? TotalKind.None
                : TotalKind.Aggregate,
            DrillThroughNonEmpty = !Is(Annotation.DrillThroughNonEmpty, "false"),
            CopyAsUserDefined = Is(Annotation.CopyAsUserDefined, "true"),
        };

        bool Is(string name, string value) =>
            value.Equals(values.GetValueOrDefault(name), StringComparison.OrdinalIgnoreCase);
    }
}
