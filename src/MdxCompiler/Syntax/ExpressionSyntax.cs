using MdxCompiler.Diagnostics;

namespace MdxCompiler.Syntax;

/// <summary>An expression as written.</summary>
internal abstract class ExpressionSyntax(TextSpan span, ImmutableArray<ExpressionSyntax> children)
{
    public TextSpan Span { get; } = span;

    public ImmutableArray<ExpressionSyntax> Children { get; } = children;

    public int Depth { get; } = 1 + DepthOfDeepest(children);

    public override string ToString() => SyntaxPrinter.Print(this);

    private static int DepthOfDeepest(ImmutableArray<ExpressionSyntax> expressions)
    {
        int depth = 0;
        foreach (ExpressionSyntax expression in expressions)
        {
            depth = Math.Max(depth, expression.Depth);
        }

        return depth;
    }
}

internal enum SegmentKind
{
    Bare,
    Bracketed,

    /// <summary><c>&amp;[a]</c>, or the compound <c>&amp;[a]&amp;[b]</c>.</summary>
    Key,
}

/// <summary>
/// One part of a dotted name. Only a compound key has more than one entry in <paramref name="Parts"/>.
/// </summary>
internal sealed record NameSegment(SegmentKind Kind, ImmutableArray<string> Parts, TextSpan Span)
{
    public string Text => Parts[0];
}

/// <summary>A dotted name. Trailing bare segments may turn out to be properties, as in <c>[Time].Members</c>.</summary>
internal sealed class NameSyntax(ImmutableArray<NameSegment> segments)
    : ExpressionSyntax(segments[0].Span.Through(segments[^1].Span), [])
{
    public ImmutableArray<NameSegment> Segments { get; } = segments;

    /// <summary>The text of a lone bare word such as <c>DESC</c>, else null.</summary>
    public string? Word => Segments is [{ Kind: SegmentKind.Bare } only] ? only.Text : null;
}

/// <summary>A number (<see cref="double"/>), a text, or <c>NULL</c>.</summary>
internal sealed class LiteralSyntax(TextSpan span, object? value, bool isInteger = false) : ExpressionSyntax(span, [])
{
    public object? Value { get; } = value;

    public bool IsInteger { get; } = isInteger;
}

/// <summary>An argument left out, as in <c>Descendants(m, , LEAVES)</c>.</summary>
internal sealed class OmittedSyntax(TextSpan span) : ExpressionSyntax(span, []);

/// <summary>Stands where the parser needed an expression and has reported that there is none.</summary>
internal sealed class MissingSyntax(TextSpan span) : ExpressionSyntax(span, []);

/// <summary>How a call is written.</summary>
internal enum CallForm
{
    /// <summary><c>Name(a, b)</c></summary>
    Function,

    /// <summary><c>a.Name</c></summary>
    Property,

    /// <summary><c>a.Name(b)</c></summary>
    Method,

    /// <summary><c>a Name b</c></summary>
    Infix,

    /// <summary><c>Name a</c></summary>
    Prefix,

    /// <summary><c>a Name</c></summary>
    Postfix,

    /// <summary><c>{a, b}</c></summary>
    Braces,

    /// <summary><c>(a, b)</c></summary>
    Parentheses,

    /// <summary><c>CASE WHEN a THEN b ELSE c END</c>, with its parts in order as arguments.</summary>
    SearchedCase,

    /// <summary><c>CASE a WHEN b THEN c ELSE d END</c>, with its parts in order as arguments.</summary>
    SimpleCase,

    /// <summary><c>CAST(a AS b)</c></summary>
    Cast,
}

/// <summary>A function or operator applied to arguments; a receiver is the first argument.</summary>
internal sealed class CallSyntax(
    TextSpan span, string name, TextSpan nameSpan, CallForm form, ImmutableArray<ExpressionSyntax> arguments)
    : ExpressionSyntax(span, arguments)
{
    public string Name { get; } = name;

    public TextSpan NameSpan { get; } = nameSpan;

    public CallForm Form { get; } = form;

    public ImmutableArray<ExpressionSyntax> Arguments => Children;

    public bool IsComparison => Form == CallForm.Infix && Name is "=" or "<>" or "<" or "<=" or ">" or ">=";
}

/// <summary><c>set AS name</c></summary>
internal sealed class AliasSyntax(ExpressionSyntax set, NameSegment name)
    : ExpressionSyntax(set.Span.Through(name.Span), [set])
{
    public ExpressionSyntax Set => Children[0];

    public NameSegment Name { get; } = name;
}
