using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Syntax;

namespace MdxCompiler.Linting;

/// <summary>Finds where a member outside Measures first names each other dimension.</summary>
internal static class MixedDimensions
{
    public static List<Finding> Check(FormulaSymbol formula, List<BoundExpression> expressions)
    {
        Dimension home = formula.Binder.Schema.Hierarchies[formula.Member.Hierarchy].Dimension;
        List<Dimension> seen = [home];
        List<Finding> findings = [];
        foreach (BoundExpression expression in expressions)
        {
            if (DimensionNamedBy(expression, formula.Binder) is { } dimension && !seen.Contains(dimension))
            {
                seen.Add(dimension);
                Problem warning = Problems.MixesDimensions(home.UniqueName, dimension.UniqueName);
                findings.Add(new Finding(warning, expression.Syntax.Span));
            }
        }

        return findings;
    }

    private static Dimension? DimensionNamedBy(BoundExpression expression, Binder binder) => expression switch
    {
        { Syntax: not NameSyntax } => null,
        BoundConstant { Value: Dimension dimension } => dimension,
        BoundConstant or BoundNamedSet => binder.HierarchyOf(expression.Type.Hierarchies)?.Dimension,
        _ => null,
    };
}
