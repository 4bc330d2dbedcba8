using System.Diagnostics;
using System.Runtime.CompilerServices;
using MdxCompiler.Binding;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Ir;

/// <summary>One turn of a loop over a set: the state so far, the set, and the index of the tuple that is now current.</summary>
internal readonly record struct LoopTurn(IrNode State, IrNode Set, IrNode Index);

/// <summary>A function whose result is those tuples of its first argument for which its second holds. Loops over it are fused.</summary>
internal interface IFilterFunction
{
    /// <summary>A subset of a set of one hierarchy, in order, that holds every member at which the condition can be true.</summary>
    IrNode Narrow(IrNode set, int hierarchy, IrNode condition);
}

/// <summary>Lowers bound expressions to IR. Functions that control evaluation build on the loops and scopes here.</summary>
internal sealed class Lowerer(BindingSession session, MethodTable methods, bool optimizes)
{
    public BindingSession Session => session;

    public MethodTable Methods => methods;

    public CubeSchema Schema => session.Members.Schema;

    /// <summary>Whether rewrites that only save time are wanted.</summary>
    public bool Optimizes => optimizes;

    public IrNode Lower(BoundExpression expression)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        session.Budget.Check();
        return methods.Outline(expression switch
        {
            BoundConstant { Value: null } => Empty(typeof(CellValue)),
            BoundConstant { Value: Enum or bool } keyword => new IrLiteral(keyword.Value.GetType(), keyword.Value),
            BoundConstant { Value: Member member } => methods.Escape(member),
            BoundConstant constant => new IrConstant(TypeOf(constant.Kind), constant.Value),
            BoundNamedSet set => methods.NamedSet(set.Symbol),
            BoundConversion conversion => LowerConversion(conversion),
            BoundTuple tuple => LowerTuple(tuple),
            BoundCell cell => LowerCell(cell),
            BoundCall call => call.Function.Lower(call, this),
            _ => throw new UnreachableException($"{expression.GetType().Name} cannot be lowered."),
        });
    }

    /// <summary>The current member of a hierarchy, as MDX sees it: a compound slicer has none.</summary>
    public IrNode CurrentMember(int hierarchy) =>
        methods.CompoundSlicer.Contains(hierarchy) ? Call(Elements.RequireSingle, new IrCurrent(hierarchy)) : new IrCurrent(hierarchy);

    /// <summary>Folds over a set, with each tuple current in turn. Filters around the set become conditions in the one loop.</summary>
    /// <param name="set">The set.</param>
    /// <param name="name">A name for the state.</param>
    /// <param name="seed">Gives the first state, from a set that holds at least the tuples to be visited.</param>
    /// <param name="step">Gives the next state.</param>
    /// <param name="needed">Values and conditions without each of which a turn leaves the state as it is.</param>
    public IrNode Fold(BoundExpression set, string name, Func<IrNode, IrNode> seed, Func<LoopTurn, IrNode> step, params ImmutableArray<IrNode> needed) =>
        optimizes && set is BoundCall { Function: IFilterFunction } filter
            ? FoldWhere(filter, name, seed, (turn, holds) => If(holds, step(turn), turn.State), needed)
            : Let(this.LowerWhere(set, needed), "set", tuples => Loop(set, tuples, name, seed(tuples), step));

    /// <summary>Folds over the set of a filter, with a step that is also given the filter's condition, and does nothing without it.</summary>
    public IrNode FoldWhere(BoundCall filter, string name, Func<IrNode, IrNode> seed, Func<LoopTurn, IrNode, IrNode> step, params ImmutableArray<IrNode> needed)
    {
        (BoundExpression set, IrNode condition) = (filter[0], Lower(filter[1]));
        bool narrows = optimizes && set is not BoundCall { Function: IFilterFunction } && SlicedFrom(set) is not BoundNamedSet { Symbol.IsPositionUsed: true };
        if (!narrows || set.Type.Shape is not [{ Single: int hierarchy }])
        {
            return Fold(set, name, seed, turn => step(turn, condition), [condition, .. needed]);
        }

        IrNode candidates = ((IFilterFunction)filter.Function).Narrow(Lower(set), hierarchy, condition);
        return Let(candidates, "set", tuples => Loop(set, tuples, name, seed(tuples), turn => step(turn, condition)));
    }

    /// <summary>A value at each tuple of a set, which is given both bound and as a variable; a <see cref="PerTuple{T}"/>.</summary>
    public IrNode ValuesOver(BoundExpression set, IrNode tuples, IrNode value)
    {
        Type element = value.Type;
        IrNode seed = element == typeof(Number) ? Call(PerTuple.Numbers, tuples) : Call(Generic(nameof(PerTuple.Of)), [tuples]);
        return Loop(set, tuples, "values", seed, turn => Call(Generic(nameof(PerTuple.Put)), [turn.State, turn.Index, value]));

        System.Reflection.MethodInfo Generic(string method) => typeof(PerTuple).GetMethod(method)!.MakeGenericMethod(element);
    }

    /// <summary>Folds over a set that is in a variable already.</summary>
    public IrNode Loop(BoundExpression set, IrNode tuples, string name, IrNode seed, Func<LoopTurn, IrNode> step) =>
        Loop(set.Type.Shape, tuples, name, seed, turn => SlicedFrom(set) is BoundNamedSet { Symbol.IsPositionUsed: true } named
            ? Let(methods.MoveTo(named.Symbol, turn.Set, turn.Index), "position", _ => step(turn))
            : step(turn));

    public static IrNode Loop(ImmutableArray<HierarchySet> shape, IrNode tuples, string name, IrNode seed, Func<LoopTurn, IrNode> step)
    {
        (IrVariable state, IrVariable index) = (new(seed.Type, name), new(typeof(int), "index"));
        IrNode body = step(new LoopTurn(state, tuples, index));
        for (int position = shape.Length - 1; position >= 0; position--)
        {
            body = new IrScope(shape[position], Call(SetAlgebra.MemberAt, tuples, index, Literal(shape.Length), Literal(position)), body);
        }

        return new IrLoop(state, index, Call(SetAlgebra.Count, tuples), seed, body);
    }

    /// <summary>The body with members or tuples current; empty if one of them is null.</summary>
    public IrNode At(IEnumerable<BoundExpression> coordinates, IrNode body) =>
        At([.. coordinates.Select(coordinate => (Lower(coordinate), coordinate.Type.Shape))], body);

    public static IrNode At(ImmutableArray<(IrNode Node, ImmutableArray<HierarchySet> Shape)> coordinates, IrNode body) =>
        Let([.. coordinates.Select(coordinate => coordinate.Node)], "member", values =>
        {
            IrNode scoped = body;
            foreach ((IrNode value, ImmutableArray<HierarchySet> shape) in values.Zip(coordinates.Select(coordinate => coordinate.Shape)).Reverse())
            {
                for (int position = shape.Length - 1; position >= 0; position--)
                {
                    scoped = new IrScope(shape[position], value.Type == typeof(Member) ? value : Call(SetAlgebra.MemberOf, value, Literal(position)), scoped);
                }
            }

            // A plain read finds a null member by itself, off its fast path.
            return UnlessAnyEmpty(values.Where((_, index) => body is not IrCell || !IsPlainMember(coordinates[index].Node, coordinates[index].Shape)), scoped);
        });

    /// <summary>The current cell for a known measure, or for the current one.</summary>
    public IrNode Cell(Member? measure, Type type, bool isWholeCell = false)
    {
        if (measure is Member { IsCalculated: true } calculated)
        {
            return methods.IsOutranked(calculated)
                ? new IrScope(HierarchySet.Measures, methods.Escape(calculated), Cell(null, type))
                : Coerce(methods.Invoke(calculated, inlinesAnySize: isWholeCell), type);
        }

        methods.ReadsCurrentMeasure |= measure is null;
        return new IrCell(type, measure);
    }

    private static bool IsPlainMember(IrNode node, ImmutableArray<HierarchySet> shape) => node.Type == typeof(Member) && shape is [{ Single: not null }];

    // A loop over a slice of a named set moves that set's Current too.
    private static BoundExpression SlicedFrom(BoundExpression set) =>
        set.Calls(FunctionTraits.Slice) ? SlicedFrom(set.Children[0]) : set;

    private IrNode LowerCell(BoundCell cell)
    {
        Member? measure = cell.Measure;
        Type wanted = TypeOf(cell.Kind);
        IrNode read = Cell(measure, wanted == typeof(Number) || measure?.IsCalculated == true ? wanted : typeof(CellValue));
        return Coerce(At(cell.Coordinates.Where(coordinate => !(coordinate is BoundConstant { Value: Member member } && member == measure)), read), wanted);
    }

    private IrNode LowerTuple(BoundTuple tuple)
    {
        IrNode[] parts = [.. tuple.Parts.Select(Lower)];
        if (parts.All(part => part is IrConstant { Value: Member }))
        {
            Member[] members = [.. parts.Select(part => (Member)((IrConstant)part).Value!)];
            return Constant(new MemberTuple(new TupleSet(members, 0, 1, members.Length)));
        }

        int arity = tuple.Type.Shape.Length;
        IrNode builder = parts.Aggregate<IrNode, IrNode>(
            Call(SetAlgebra.Start, Literal(arity)),
            (state, part) => part.Type == typeof(Member) ? Call(SetAlgebra.Append, state, part) : Call(SetAlgebra.AppendMembers, state, part));
        return Call(SetAlgebra.FinishTuple, builder, Literal(arity));
    }

    private IrNode LowerConversion(BoundConversion conversion)
    {
        BoundExpression operand = conversion.Operand;
        return (operand.Kind, conversion.Kind) switch
        {
            (TypeKind.Null, TypeKind.Member) when conversion.Type.Hierarchies.Single is int hierarchy => Constant(Schema.Hierarchies[hierarchy].NullMember),
            (TypeKind.Null, var to) => Empty(TypeOf(to)),
            (TypeKind.Integer, TypeKind.Value) => Call(CellValue.OfInteger, Lower(operand)),
            (TypeKind.Hierarchy, TypeKind.Member) when operand is BoundConstant { Value: Hierarchy known } => CurrentMember(known.Ordinal),
            (TypeKind.Hierarchy, TypeKind.Member) => Call(((Delegate)Elements.CurrentMember).Method, [Lower(operand)], operand.Type.Hierarchies),
            (TypeKind.Hierarchy, TypeKind.Dimension) => Call(Elements.DimensionOf, Lower(operand)),
            (TypeKind.Dimension, TypeKind.Hierarchy) => Call(Elements.DefaultHierarchy, Lower(operand)),
            (TypeKind.Level, TypeKind.Hierarchy) => Call(Elements.HierarchyOfLevel, Lower(operand)),
            (TypeKind.Level, TypeKind.Set) => Call(Elements.MembersOf, Lower(operand)),
            (TypeKind.Member, TypeKind.Level) => Call(Elements.LevelOf, Lower(operand)),
            (TypeKind.Member, TypeKind.Hierarchy) => Call(Elements.HierarchyOf, Lower(operand)),
            (TypeKind.Tuple, TypeKind.Set) => Lower(operand) switch
            {
                IrConstant { Value: MemberTuple tuple } => Constant(tuple.AsSet),
                var tuple => Call(SetAlgebra.SetOf, tuple),
            },
            _ => Coerce(Lower(operand), TypeOf(conversion.Kind)),
        };
    }
}
