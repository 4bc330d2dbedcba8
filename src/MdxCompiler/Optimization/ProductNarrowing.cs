using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Optimization;

/// <summary>
/// Keeps a loop over a large cross product to the tuples that have facts, where the others would add nothing.
/// <c>Filter(Customers * Products, Sales > 40)</c> then never makes the product.
/// </summary>
internal sealed class ProductNarrowing(SupportAnalysis support)
{
    private static readonly Callee Across = Callee.Of(Candidates.Across);

    public static IrProgram Run(IrProgram program) =>
        program.RewriteLoops(new ProductNarrowing(new SupportAnalysis(program)).Narrow);

    // What a tuple's cells are read at, besides the tuple itself.
    private static HierarchySet ContextOutside(HierarchySet pinned) => HierarchySet.All - pinned;

    // The values and conditions without each of which a step leaves the state as it is.
    private static IEnumerable<IrNode> NeededBy(IrNode step, IrVariable state) => step switch
    {
        IrChoice { Children: [var condition, var then, var otherwise] } when otherwise == state =>
            NeededBy(then, state).Prepend(condition),
        IrCall { Children: [var first, var value] } call
            when first == state && call.Callee.Hint<SkipsEmptyAttribute>() is not null =>
            [value],
        _ => [],
    };

    private IrNode Narrow(IrNode node) => node switch
    {
        IrFold fold when Narrow(fold.Set, fold.Cursor, NeededBy(fold.Step, fold.State)) is { } set =>
            fold.With([set, fold.Seed, fold.Step]),
        IrFilter filter when Narrow(filter.Set, filter.Cursor, [filter.Condition]) is { } set =>
            filter.With([set, filter.Condition]),
        IrRankingCandidates { Value: IrCell { Measure: Member measure }, Leading: not IrLiteral } ranked
            when Greatest(ranked.Set, ranked, measure) is { } greatest => greatest,
        IrRankingCandidates ranked => Narrow(ranked.Set, ranked.Pinned, [ranked.Value], ranked.Leading) ?? node,
        IrNonEmptyCandidates nonEmpty => Call(
            Candidates.Across,
            [nonEmpty.Across, .. FactorsOf(nonEmpty.Set)],
            ContextOutside(nonEmpty.Pinned),
            Effects.Expensive),
        _ => node,
    };

    // The top of a product by a stored measure needs only the cells that are as great as the last of that top.
    private IrNode? Greatest(IrNode set, IrRankingCandidates ranked, Member measure)
    {
        HierarchySet reads = ContextOutside(ranked.Pinned | HierarchySet.Measures);
        return set switch
        {
            IrScope { Member: IrConstant } scope when (scope.Candidates - ranked.Pinned).IsEmpty =>
                Greatest(scope.Body, ranked, measure) is { } body ? scope.With([scope.Member, body]) : null,
            IrFilter { Set: IrCall call } filter
                when call.Callee == Across
                    && call.Children is [_, IrConstant { Value: TupleSet across } crossed, .. var sets]
                    && across.Arity == 1
                    && across.Members.Contains(measure) =>
                OrElse(sets, factors =>
                    filter.With([call.With([call.Children[0], crossed, .. factors]), filter.Condition])),
            _ when FactorsOf(set) is { Length: > 1 } sets =>
                OrElse(sets, factors => Narrow(Product(factors), ranked.Pinned, [ranked.Value], ranked.Leading)!),
            _ => null,
        };

        IrNode OrElse(ImmutableArray<IrNode> sets, Func<ImmutableArray<IrNode>, IrNode> otherwise) =>
            Let(sets, "factor", factors => Let(
                Call(Candidates.Greatest, [Constant(measure), ranked.Leading, .. factors], reads, Effects.Expensive),
                "greatest",
                greatest => If(Call(Candidates.AreAny, greatest), greatest, otherwise(factors))));
    }

    private IrNode? Narrow(IrNode set, SetCursor cursor, IEnumerable<IrNode> needed) =>
        Narrow(set, SetCursor.Pinned(cursor.Shape), needed, leading: Literal(0));

    private IrNode? Narrow(IrNode set, HierarchySet pinned, IEnumerable<IrNode> needed, IrNode leading)
    {
        ImmutableArray<IrNode> sets = FactorsOf(set);
        if (sets.Length < 2 || needed.Select(support.Of).FirstOrDefault(found => found is not null) is not { } measures)
        {
            return null;
        }

        HierarchySet reads = ContextOutside(pinned | HierarchySet.Measures);
        return Let(sets, "factor", factors => Let(SizeOf(factors), "size", size => If(
            Call(Candidates.IsLargeForLoop, size),
            Call(Candidates.ForLoop, [Constant(measures), leading, size, .. factors], reads, Effects.Expensive),
            Product(factors))));

        static IrNode SizeOf(ImmutableArray<IrNode> factors) =>
            factors.Aggregate(Constant<Number>(1), (size, factor) => Call(Candidates.CountWith, size, factor));
    }
}
