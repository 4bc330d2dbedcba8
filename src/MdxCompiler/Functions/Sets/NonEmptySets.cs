using MdxCompiler.Binding;
using MdxCompiler.Ir;
using MdxCompiler.Lowering;
using MdxCompiler.Model;
using MdxCompiler.Syntax;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Functions.Sets;

/// <summary>
/// The tuples that have values. The facts first narrow a cross product to its candidates, without its ever being made,
/// so the cost follows the facts; only the candidates' cells are then read.
/// </summary>
[FunctionFamily("Sets")]
internal static class NonEmptySets
{
    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        new SpecialForm(
            "NonEmptyCrossJoin",
            CallForm.Function,
            TypeKind.Set,
            [new("set1", TypeKind.Set), new("set2", TypeKind.Set)],
            "The tuples of the cross product that have a value for some stored measure that the query uses. "
            + "A hierarchy in which a calculated measure names a member, or steps to another, counts as a whole. "
            + "Where `WHERE` has a hierarchy of the result, the sets are evaluated at its All member.",
            "NonEmptyCrossJoin([Products].[Family].Members, [Channel].[Channel].Members)")
        {
            Binding = BindCrossjoin,
            Lowering = (call, ir) => Lowerer.At([.. OutsideSlicer(call[0], ir)], LowerCrossjoin(call, ir)),
        },
        new SpecialForm(
            "NonEmpty",
            CallForm.Function,
            TypeKind.Set,
            [Takes.Set, new("across", TypeKind.Set, DefaultArgument.Omitted)],
            "The tuples whose cell is not empty; with a second set, those that have a value with one of its tuples.",
            "NonEmpty([Time].[Year].Members, {[Measures].[Unit Sales]})")
        {
            Lowering = LowerNonEmpty,
        },
    ];

    // Nested calls become one product, so that the inner is not narrowed by the current members of the outer's
    // hierarchies.
    private static BoundExpression BindCrossjoin(BoundCall call, Binder binder)
    {
        ImmutableArray<BoundExpression> sets = [.. call.Arguments.Select(set =>
            set is BoundCall inner && inner.Function == call.Function ? inner[0] : set)];
        BoundExpression product = binder.Call(call.Syntax, "Crossjoin", CallForm.Function, sets);
        return product is BoundError ? product : call with { Type = product.Type, Arguments = [product] };
    }

    // The tuples replace the slicer's members of their own hierarchies, so those members must not narrow the sets
    // either.
    private static IEnumerable<Coordinate> OutsideSlicer(BoundExpression product, Lowerer ir) =>
        from hierarchy in ir.Schema.Hierarchies
        where hierarchy != ir.Schema.Measures
            && (Pinned(product) & ir.Session.SlicerHierarchies).Contains(hierarchy.Ordinal)
        where hierarchy.Dimension.Hierarchies.Count == 1 || !GoesByDimension(product, hierarchy)
        let top = hierarchy.Tree.Roots.Count == 1 ? hierarchy.Tree.Roots.MemberAt(0) : hierarchy.DefaultMember
        select new Coordinate(Constant(top), [HierarchySet.Of(hierarchy.Ordinal)]);

    // Mondrian cannot tell which hierarchy [Time].CurrentMember is of where Time has several, and so leaves the slicer
    // alone.
    private static bool GoesByDimension(BoundExpression set, Hierarchy hierarchy) => set is BoundConstant constant
        ? constant.Value == hierarchy.Dimension
            || (constant.Value == hierarchy && hierarchy.UniqueName == hierarchy.Dimension.UniqueName)
        : set.Children.Any(child =>
            child.Type.Hierarchies.Contains(hierarchy.Ordinal) && GoesByDimension(child, hierarchy));

    private static IrNode LowerCrossjoin(BoundCall call, Lowerer ir)
    {
        IEnumerable<Member> named = ir.Session.References.Select(reference => reference.Target).OfType<Member>();
        Member[] measures = [.. named.Where(member => member is { IsMeasure: true, IsCalculated: false }).Distinct()];
        Hierarchy[] moved = [.. MovedHierarchies.Of(ir.Session, call).Ordinals()
            .Select(ordinal => ir.Schema.Hierarchies[ordinal])
            .Where(hierarchy => hierarchy.Tree.Roots.Count > 0)];
        List<IrNode> across = [.. moved.Select(hierarchy => Constant(hierarchy.Tree.Roots))];
        if (measures.Length > 0 || across.Count == 0)
        {
            across.Add(Constant(measures.Length > 0 ? new TupleSet(measures) : TupleSet.Unit));
        }

        HierarchySet pinned = HierarchySet.Of(moved) | (measures.Length > 0 ? HierarchySet.Measures : default);
        IrNode condition = moved.Aggregate(measures.Length > 0 ? AnyHasValue() : ir.HasValue(null), AtAnyRoot);
        return Let(Product(across), "across", tuples => Keep(ir, call[0], tuples, pinned, () => condition));

        IrNode AnyHasValue()
        {
            IrNode[] arms = [.. measures[..^1].SelectMany(measure => new[] { ir.HasValue(measure), Literal(true) })];
            IrNode last = ir.HasValue(measures[^1]);
            return arms.Length == 0 ? last : new IrChoice([.. arms, last]);
        }
    }

    private static IrNode AtAnyRoot(IrNode condition, Hierarchy hierarchy) => hierarchy.Tree.Roots is { Count: 1 } only
        ? new IrScope(HierarchySet.Of(hierarchy.Ordinal), Constant(only.MemberAt(0)), condition)
        : LoopOver(
            [HierarchySet.Of(hierarchy.Ordinal)],
            Constant(hierarchy.Tree.Roots),
            "found",
            Literal(false),
            turn =>
                If(turn.State, Literal(true), condition));

    private static IrNode LowerNonEmpty(BoundCall call, Lowerer ir) => call[1] switch
    {
        BoundOmitted => Keep(ir, call[0], Constant(TupleSet.Unit), HierarchySet.None, () => ir.HasValue(null)),
        var across => Let(ir.Lower(across), "across", tuples => Keep(ir, call[0], tuples, Pinned(across), () =>
            ir.Loop(across, tuples, "found", Literal(false), turn =>
                If(turn.State, Literal(true), ir.HasValue(null))))),
    };

    private static IrNode Keep(
        Lowerer ir, BoundExpression set, IrNode across, HierarchySet pinned, Func<IrNode> condition)
    {
        ir.Methods.NonEmptyHierarchies |= Pinned(set);
        var candidates = new IrNonEmptyCandidates(pinned | Pinned(set), ir.Lower(set), across);
        return new IrFilter(new SetCursor(set.Type.Shape), candidates, condition());
    }

    private static HierarchySet Pinned(BoundExpression set) => SetCursor.Pinned(set.Type.Shape);
}
