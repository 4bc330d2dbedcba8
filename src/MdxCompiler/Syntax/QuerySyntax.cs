using MdxCompiler.Diagnostics;

namespace MdxCompiler.Syntax;

/// <summary>A whole SELECT statement as written.</summary>
internal sealed record QuerySyntax(
    ImmutableArray<DefinitionSyntax> Definitions,
    ImmutableArray<AxisSyntax> Axes,
    NameSegment Cube,
    ExpressionSyntax? Slicer,
    ImmutableArray<NameSyntax> CellProperties)
{
    /// <summary>The outermost expressions of all the clauses, in the order written.</summary>
    public IEnumerable<ExpressionSyntax> Expressions =>
    [
        .. Definitions.SelectMany(definition =>
            definition.Properties.Select(property => property.Value).Prepend(definition.Formula)),
        .. Axes.Select(axis => axis.Set),
        .. Slicer is null ? [] : new[] { Slicer },
    ];

    public override string ToString() => SyntaxPrinter.Print(this);
}

/// <summary>One <c>MEMBER</c> or <c>SET</c> of the WITH clause.</summary>
internal sealed record DefinitionSyntax(
    bool IsSet, NameSyntax Name, ExpressionSyntax Formula, ImmutableArray<PropertySyntax> Properties);

/// <summary>A property of a calculated member, such as <c>FORMAT_STRING = '0.0'</c>.</summary>
internal sealed record PropertySyntax(NameSegment Name, ExpressionSyntax Value);

internal sealed record AxisSyntax(
    int Ordinal, TextSpan OrdinalSpan, bool NonEmpty, ExpressionSyntax Set, ImmutableArray<NameSyntax> Properties);
