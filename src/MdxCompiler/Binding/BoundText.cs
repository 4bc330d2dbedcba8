using MdxCompiler.Diagnostics;

namespace MdxCompiler.Binding;

/// <summary>An outermost expression: a formula, one of its properties, a named set, an axis or the slicer.</summary>
/// <param name="Root">The expression.</param>
/// <param name="Span">Where it is written.</param>
/// <param name="Source">The text that it is written in.</param>
internal sealed record BoundText(BoundExpression Root, TextSpan Span, SourceText Source)
{
    /// <summary>The calculated member that it is the formula or a property of.</summary>
    public FormulaSymbol? Formula { get; init; }

    /// <summary>The named set or alias that it defines.</summary>
    public SetSymbol? Set { get; init; }

    /// <summary>The expression and all those that are written inside it, each before its parts.</summary>
    public List<BoundExpression> Expressions()
    {
        List<BoundExpression> found = [];
        Stack<BoundExpression> pending = [];
        pending.Push(Root);

        // A function may bind one argument into several places, so the tree can be a graph.
        HashSet<BoundExpression> opened = new(ReferenceEqualityComparer.Instance);
        while (pending.TryPop(out BoundExpression? expression))
        {
            ImmutableArray<BoundExpression> children = expression.Children;

            // The default that a ParamRef stands for is written elsewhere.
            if (!Span.Contains(expression.Syntax.Span) || (children.Length > 1 && !opened.Add(expression)))
            {
                continue;
            }

            found.Add(expression);
            for (int index = children.Length - 1; index >= 0; index--)
            {
                pending.Push(children[index]);
            }
        }

        return found;
    }
}
