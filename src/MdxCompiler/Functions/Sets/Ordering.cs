using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Ir;
using MdxCompiler.Lowering;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Functions.Sets;

/// <summary>The directions of <c>Order</c>; those that start with B break the hierarchy.</summary>
internal enum SortDirection
{
    Asc,
    Desc,
    Basc,
    Bdesc,
}

/// <summary>Whether parents come before their children or after them.</summary>
internal enum Traversal
{
    Pre,
    Post,
}

/// <summary>Functions that put a set in another order.</summary>
[FunctionFamily("Sets")]
internal static class Ordering
{
    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        new SpecialForm(
            "Order", CallForm.Function, TypeKind.Set,
            [
                Takes.Set,
                new("key", TypeKind.Value),
                Takes.Many("more", TypeKind.Value) with { Keywords = typeof(SortDirection) }
            ],
            "The set sorted by a number, text or date; more keys may follow, each with its direction. "
            + "`ASC` (the default) and `DESC` sort siblings and keep "
            + "the hierarchy; `BASC` and `BDESC` ignore it and keep ties in order. Letter case is ignored.",
            "Order([Products].[Family].Members, [Measures].[Store Sales], BDESC)")
        {
            EmptyBehaviour = "An empty key sorts lowest.",
            Binding = BindOrder,
            Lowering = LowerOrder,
        },
        new SpecialForm(
            "Unorder",
            CallForm.Function,
            TypeKind.Set,
            [Takes.Set],
            "The set as it is.",
            "Unorder([Time].[Year].Members)")
        {
            Binding = (call, _) => call[0],
        },
    ];

    [Function(
        "Hierarchize",
        "The set in the hierarchy's order: each parent before its children, or after them with `POST`.",
        "Hierarchize({[Time].[2020].Children, [Time].[2020]})")]
    public static TupleSet Hierarchize(EvaluationContext context, TupleSet set, Traversal traversal = Traversal.Pre)
    {
        if (Lineage.HasCalculated(context, set))
        {
            return Sorted(context, set, new Outline(context, set).Places(parentsLast: traversal == Traversal.Post));
        }

        Span<SortEntry> entries = StableSort.Start(context, set.Count);
        var keys = new SortKeys(context, set.Count);
        for (int position = set.Arity - 1; position >= 0; position--)
        {
            Span<long> places = keys.Values;
            for (int index = 0; index < places.Length; index++)
            {
                context.Spend(1);
                Member member = set[index][position];
                MemberTree tree = context.TreeOf(member);
                long start = tree.PreorderPosition(member);

                // Of subtrees that end together, the innermost starts last.
                places[index] = traversal == Traversal.Pre
                    ? start
                    : ((start + tree.Subtree(member).Count) << 32) - start;
            }

            StableSort.By(context, entries, keys);
        }

        return StableSort.Pick(context, set, entries);
    }

    /// <summary>The set sorted by the first keys, ties by the next, and so on.</summary>
    public static TupleSet Sorted(EvaluationContext context, TupleSet set, params SortKeys[] keys)
    {
        Span<SortEntry> entries = StableSort.Start(context, set.Count);
        for (int index = keys.Length - 1; index >= 0; index--)
        {
            StableSort.By(context, entries, keys[index]);
        }

        return StableSort.Pick(context, set, entries);
    }

    /// <summary>
    /// The hierarchy's order of one member for each tuple, or its exact reverse. As one of several keys of a set of
    /// tuples, an <c>OrderKey</c> compares only its own member, so that the tuples under one ancestor are left to the
    /// next key.
    /// </summary>
    public static SortKeys PlacesOfMembers(EvaluationContext context, PerTuple<Member> members, bool descending)
    {
        var keys = new SortKeys(context, members.Count);
        var present = new SetBuilder(context);
        foreach (Member member in members.Values)
        {
            context.Spend(1);
            if (!member.IsNull)
            {
                present.Add(member);
            }
        }

        var order = IndexedSet.Of(context, Hierarchize(context, SetAlgebra.Distinct(context, present.ToSet())));
        for (int position = 0; position < keys.Count; position++)
        {
            context.Spend(1);
            keys.Values[position] =
                SortKeys.Directed(order.IndexOf([Lineage.Identity(context, members[position])]), descending);
        }

        return keys;
    }

    // Leaves the set, and then a key and its direction in turn.
    private static BoundExpression BindOrder(BoundCall call, Binder binder)
    {
        List<BoundExpression> arguments = [call[0]];
        foreach (BoundExpression argument in call.Arguments.Skip(1))
        {
            if (argument.Kind != TypeKind.Symbol)
            {
                BoundExpression key = argument is BoundConversion { Operand.Type.IsNumeric: true } boxed
                    ? boxed.Operand
                    : argument;
                arguments.AddRange(key, new BoundConstant(argument.Syntax, TypeKind.Symbol, SortDirection.Asc));
            }
            else if (arguments[^1].Syntax == arguments[^2].Syntax)
            {
                arguments[^1] = argument;
            }
            else
            {
                return binder.Error(Problems.InvalidCall("Order", "a direction must follow a key."), argument.Syntax);
            }
        }

        return call with { Arguments = [.. arguments] };
    }

    private static IrNode LowerOrder(BoundCall call, Lowerer ir) => Let(ir.Lower(call[0]), "set", set =>
    {
        List<IrNode> arguments = [set];
        bool hasSeveralKeysOfTuples = call[0].Type.Shape.Length > 1 && call.Arguments.Length > 3;
        for (int index = 1; index < call.Arguments.Length; index += 2)
        {
            var direction = (SortDirection)((BoundConstant)call[index + 1]).Value!;
            bool descending = direction is SortDirection.Desc or SortDirection.Bdesc;
            arguments.Add(call[index] switch
            {
                var key when direction is SortDirection.Basc or SortDirection.Bdesc =>
                    KeysOver(ir, call[0], set, key, descending),
                var key when key.Calls(FunctionTraits.OrderKey) && hasSeveralKeysOfTuples =>
                    Call(PlacesOfMembers, ir.ValuesOver(call[0], set, ir.Lower(key.Children[0])), Literal(descending)),
                var key => PlacesInHierarchy(ir, call[0], set, key, descending),
            });
        }

        return Call(Sorted, [.. arguments], effects: Effects.Expensive);
    });

    private static IrCall KeysOver(Lowerer ir, BoundExpression set, IrNode tuples, BoundExpression key, bool descending)
    {
        IrCall keys = Call(
            key.Type.IsNumeric ? SortKeys.OfNumbers : (Delegate)SortKeys.OfValues,
            ir.ValuesOver(set, tuples, ir.Lower(key)),
            Literal(descending));
        return key.Calls(FunctionTraits.OrderKey)
            ? Call(
                SortKeys.WithCalculatedLast,
                keys,
                ir.ValuesOver(set, tuples, ir.Lower(key.Children[0])),
                Literal(descending))
            : keys;
    }

    // Tuples are sorted hierarchy by hierarchy, but only by those that the key depends on, which leaves the others to
    // the next key.
    private static IrNode PlacesInHierarchy(
        Lowerer ir, BoundExpression set, IrNode tuples, BoundExpression key, bool descending)
    {
        ImmutableArray<HierarchySet> shape = set.Type.Shape;
        if (shape.Length > 1 && ir.Lower(key) is { IsReusable: true, Reads: var reads } && !shape.All(reads.Overlaps))
        {
            int[] positions = [.. Enumerable.Range(0, shape.Length).Where(position => reads.Overlaps(shape[position]))];
            if (positions.Length == 0)
            {
                return KeysOver(ir, set, tuples, key, descending);
            }

            tuples = Call(SetOperations.Project, [tuples, .. positions.Select(Literal)]);
            set = set with { Type = new MdxType(TypeKind.Set, [.. positions.Select(position => shape[position])]) };
        }

        return Let(Call(Outline.Of, [tuples], effects: Effects.Expensive), "outline", outline =>
        {
            IrNode rivals = Call(Outline.Rivals, [outline], HierarchySet.Union(set.Type.Shape.Skip(1)));
            return Call(
                Outline.PlacesBy, outline, Let(rivals, "rivals", each => KeysOver(ir, set, each, key, descending)),
                Literal(descending && shape.Length > 1));
        });
    }
}
