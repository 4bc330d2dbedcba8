using MdxCompiler.Binding;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Ir;

/// <summary>A function that is the cross product of its arguments.</summary>
internal interface ICrossjoinFunction;

/// <summary>
/// Keeps a loop over a large cross product to the tuples that have facts, where the others would add nothing.
/// <c>Filter(Customers * Products, Sales > 40)</c> then never makes the product.
/// </summary>
internal static class ProductNarrowing
{
    /// <summary>The sets whose cross product a set is; just the set, if it is no product.</summary>
    public static IEnumerable<BoundExpression> FactorsOf(BoundExpression set) =>
        set is BoundCall { Function: ICrossjoinFunction } product ? product.Arguments.SelectMany(FactorsOf) : [set];

    public static IrNode Product(IEnumerable<IrNode> factors) =>
        factors.Aggregate((left, right) => Call(((Delegate)SetAlgebra.Crossjoin).Method, [left, right], effects: Effects.Expensive));

    /// <summary>The hierarchies in which every tuple of the set has a member.</summary>
    public static HierarchySet Pinned(BoundExpression set) => HierarchySet.Union(set.Type.Shape.Where(candidates => candidates.Single is not null));

    /// <summary>The set, less some of the tuples at which one of the needed values is sure to be empty or false.</summary>
    /// <param name="ir">The lowerer.</param>
    /// <param name="set">The set.</param>
    /// <param name="needed">The values and conditions.</param>
    /// <param name="leading">How many tuples at the start to keep whatever their values; an int that is cheap to repeat.</param>
    public static IrNode LowerWhere(this Lowerer ir, BoundExpression set, ImmutableArray<IrNode> needed, IrNode? leading = null)
    {
        if (!ir.Optimizes || set is not BoundCall { Function: ICrossjoinFunction }
            || needed.Select(SupportAnalysis.Of).FirstOrDefault(support => support is not null) is not { } measures)
        {
            return ir.Lower(set);
        }

        return Let([.. FactorsOf(set).Select(ir.Lower)], "factor", factors => Let(factors.Aggregate(Constant<Number>(1), (count, factor) => Call(Candidates.CountWith, count, factor)), "count", count => If(
            Call(Candidates.IsLargeForLoop, count),
            Call(
                ((Delegate)Candidates.ForLoop).Method,
                [Constant(measures.ToArray()), leading ?? Literal(0), count, .. factors],
                HierarchySet.All - HierarchySet.Measures - Pinned(set),
                Effects.Expensive),
            Product(factors))));
    }
}
