using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Syntax;

namespace MdxCompiler.Binding;

/// <summary>A calculated member's definition within one compilation. It is bound when first needed.</summary>
internal sealed class FormulaSymbol(
    Member member,
    ExpressionSyntax syntax,
    ImmutableArray<(string Name, ExpressionSyntax Value, SourceText Source)> properties,
    Binder binder)
{
    public Member Member => member;

    public ExpressionSyntax Syntax => syntax;

    public ImmutableArray<(string Name, ExpressionSyntax Value, SourceText Source)> PropertySyntax => properties;

    public Binder Binder => binder;

    public bool IsStarted { get; set; }

    /// <summary>Whether it may close a cycle of formulas that name each other. Every cycle has such a one.</summary>
    public bool MayRecurse { get; set; }

    /// <summary>The formula as a scalar; null while it is being bound, which is how recursion shows.</summary>
    public BoundExpression? Body { get; set; }

    public Dictionary<string, BoundExpression> Properties { get; } = new(StringComparer.OrdinalIgnoreCase);
}

/// <summary>A named set or an alias within one compilation. It is bound when first needed.</summary>
internal sealed class SetSymbol(string name, Func<(ExpressionSyntax Syntax, Binder Binder)> definition)
{
    public string Name => name;

    public Func<(ExpressionSyntax Syntax, Binder Binder)> Definition => definition;

    public BoundExpression? Body { get; set; }

    /// <summary>
    /// Whether some expression asks for <c>Current</c> or <c>CurrentOrdinal</c>, so that loops must record their place.
    /// </summary>
    public bool IsPositionUsed { get; set; }
}

/// <summary>
/// A name in some text, and the member, level, hierarchy, dimension or <see cref="SetSymbol"/> that it stands for.
/// </summary>
internal sealed record NameReference(SourceText Source, ImmutableArray<NameSegment> Segments, object Target);
