using System.Diagnostics;
using System.Runtime.CompilerServices;
using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Lowering;

/// <summary>A member or a tuple, and the hierarchies that each of its members can be of.</summary>
internal sealed record Coordinate(IrNode Value, ImmutableArray<HierarchySet> Shape);

/// <summary>
/// Lowers bound expressions to plain IR, and optimises nothing. Functions that control evaluation build on the loops
/// and scopes here.
/// </summary>
internal sealed class Lowerer(BindingSession session, MethodTable methods)
{
    public BindingSession Session => session;

    public MethodTable Methods => methods;

    public CubeSchema Schema => session.Members.Schema;

    public IrNode Lower(BoundExpression expression)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        session.Budget.Check();
        IrNode lowered = expression switch
        {
            BoundConstant { Value: null } => Empty(typeof(CellValue)),
            BoundConstant { Value: Enum or bool } keyword => new IrLiteral(keyword.Value.GetType(), keyword.Value),
            BoundConstant { Value: Member member } => methods.Escape(member),
            BoundConstant constant => new IrConstant(IrTypes.Of(constant.Kind), constant.Value),
            BoundNamedSet set => methods.NamedSet(set.Symbol),
            BoundConversion conversion => LowerConversion(conversion),
            BoundTuple tuple => LowerTuple(tuple),
            BoundCell cell => LowerCell(cell),
            BoundCall { Function: LowerableFunction function } call => function.Lower(call, this),
            _ => throw new UnreachableException($"{expression.GetType().Name} cannot be lowered."),
        };
        return session.Places?.Of(expression) is { } place ? Placed(lowered, place) : lowered;
    }

    /// <summary>The current member of a hierarchy, as MDX sees it: a compound slicer has none.</summary>
    public IrNode CurrentMember(int hierarchy) => methods.CompoundSlicer.Contains(hierarchy)
        ? Call(Elements.RequireSingle, new IrCurrent(hierarchy))
        : new IrCurrent(hierarchy);

    /// <summary>Folds over a set, with each tuple current in turn.</summary>
    /// <param name="set">The set.</param>
    /// <param name="name">A name for the state.</param>
    /// <param name="seed">The first state.</param>
    /// <param name="step">Gives the next state. It may use the turn's set and index only to fetch the tuple.</param>
    public IrNode Fold(BoundExpression set, string name, IrNode seed, Func<LoopTurn, IrNode> step)
    {
        IrNode tuples = Lower(set);
        var cursor = new SetCursor(set.Type.Shape);
        var state = new IrVariable(seed.Type, name);
        var turn = new LoopTurn(state, cursor.Tuples, cursor.Index);
        return new IrFold(cursor, state, tuples, seed, TrackingPosition(set, turn.Set, turn.Index, step(turn)));
    }

    /// <summary>The tuples of a set at which a condition holds.</summary>
    public IrNode Filter(BoundExpression set, IrNode condition)
    {
        var cursor = new SetCursor(set.Type.Shape);
        return new IrFilter(cursor, Lower(set), TrackingPosition(set, cursor.Tuples, cursor.Index, condition));
    }

    /// <summary>Folds over every position of a set, which is given both bound and as a variable.</summary>
    public IrNode Loop(BoundExpression set, IrNode tuples, string name, IrNode seed, Func<LoopTurn, IrNode> step) =>
        LoopOver(set.Type.Shape, tuples, name, seed, turn => TrackingPosition(set, turn.Set, turn.Index, step(turn)));

    /// <summary>
    /// A value at each tuple of a set that is given both bound and as a variable; a <see cref="PerTuple{T}"/>.
    /// </summary>
    public IrNode ValuesOver(BoundExpression set, IrNode tuples, IrNode value)
    {
        (Delegate start, Delegate put) = ListOf(value.Type);
        return Loop(set, tuples, "values", Call(start, tuples), turn => Call(put, turn.State, turn.Index, value));
    }

    /// <summary>The body with members or tuples current; empty if one of them is null.</summary>
    public IrNode At(IEnumerable<BoundExpression> coordinates, IrNode body) =>
        At([.. coordinates.Select(coordinate => new Coordinate(Lower(coordinate), coordinate.Type.Shape))], body);

    /// <inheritdoc cref="At(IEnumerable{BoundExpression}, IrNode)"/>
    public static IrNode At(ImmutableArray<Coordinate> coordinates, IrNode body) =>
        Let([.. coordinates.Select(coordinate => coordinate.Value)], "member", values =>
        {
            IrNode scoped = body;
            for (int index = values.Length - 1; index >= 0; index--)
            {
                scoped = Scoped(values[index], coordinates[index].Shape, scoped);
            }

            // A plain read finds a null member by itself, off its fast path.
            return UnlessAnyEmpty(
                values.Where((_, index) => body is not IrCell || !IsPlainMember(coordinates[index])), scoped);
        });

    /// <summary>The current cell for a known measure, or for the current one.</summary>
    public IrNode Cell(Member? measure, Type type, bool isWholeCell = false)
    {
        if (measure is Member { IsCalculated: true } calculated)
        {
            return methods.IsOutranked(calculated)
                ? new IrScope(HierarchySet.Measures, methods.Escape(calculated), Cell(null, type))
                : Coerce(new IrInvoke(methods.Called(calculated)) { IsWholeCell = isWholeCell }, type);
        }

        methods.ReadsCurrentMeasure |= measure is null;
        return new IrCell(type, measure);
    }

    /// <summary>Whether the current cell, of a stored measure or else of the current one, is not empty.</summary>
    public IrNode HasValue(Member? measure)
    {
        // Numbers are read far more quickly than values of any type.
        bool isNumber = session.Reached.All(formula =>
            formula.Body!.Type.IsNumeric || (formula.Member.IsMeasure && measure is not null));
        return Call(Values.Not, IsEmpty(Cell(measure, isNumber ? typeof(Number) : typeof(CellValue))));
    }

    private static (Delegate Start, Delegate Put) ListOf(Type element) =>
        element == typeof(Number) ? (PerTuple.Numbers, PerTuple.Put<Number>)
        : element == typeof(Member) ? (PerTuple.Of<Member>, PerTuple.Put<Member>)
        : element == typeof(string) ? (PerTuple.Of<string>, PerTuple.Put<string>)
        : element == typeof(bool) ? (PerTuple.Of<bool>, PerTuple.Put<bool>)
        : element == typeof(Moment) ? (PerTuple.Of<Moment>, PerTuple.Put<Moment>)
        : (PerTuple.Of<CellValue>, PerTuple.Put<CellValue>);

    private static IrNode Scoped(IrNode memberOrTuple, ImmutableArray<HierarchySet> shape, IrNode body)
    {
        for (int position = shape.Length - 1; position >= 0; position--)
        {
            IrNode member = memberOrTuple.Type == typeof(Member)
                ? memberOrTuple
                : Call(SetAlgebra.MemberOf, memberOrTuple, Literal(position));
            body = new IrScope(shape[position], member, body);
        }

        return body;
    }

    // The calls that have a place already are those of the expressions inside this one.
    private static IrNode Placed(IrNode node, FormulaPlace place)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return node is IrCall { Place: not null }
            ? node
            : ((node as IrCall)?.At(place) ?? node).Map(child => Placed(child, place));
    }

    private static bool IsPlainMember(Coordinate coordinate) =>
        coordinate.Value.Type == typeof(Member) && coordinate.Shape is [{ Single: not null }];

    // A loop over a named set, or over a slice of one, moves that set's Current.
    private IrNode TrackingPosition(BoundExpression set, IrNode tuples, IrNode index, IrNode body)
    {
        while (set.Calls(FunctionTraits.Slice))
        {
            set = set.Children[0];
        }

        return set is BoundNamedSet { Symbol.IsPositionUsed: true } named
            ? Let(methods.MoveTo(named.Symbol, tuples, index), "position", _ => body)
            : body;
    }

    private IrNode LowerCell(BoundCell cell)
    {
        Member? measure = cell.Measure;
        Type wanted = IrTypes.Of(cell.Kind);
        IrNode read =
            Cell(measure, wanted == typeof(Number) || measure?.IsCalculated == true ? wanted : typeof(CellValue));
        IEnumerable<BoundExpression> others =
            cell.Coordinates.Where(coordinate =>
                coordinate is not BoundConstant { Value: Member member } || member != measure);
        return Coerce(At(others, read), wanted);
    }

    private IrNode LowerTuple(BoundTuple tuple)
    {
        IrNode[] parts = [.. tuple.Parts.Select(Lower)];
        if (parts.All(part => part is IrConstant { Value: Member }))
        {
            Member[] members = Array.ConvertAll(parts, part => (Member)((IrConstant)part).Value!);
            return Constant(new MemberTuple(new TupleSet(members, 0, 1, members.Length)));
        }

        int arity = tuple.Type.Shape.Length;
        IrNode builder = Call(SetAlgebra.Start, Literal(arity));
        foreach (IrNode part in parts)
        {
            builder = part.Type == typeof(Member)
                ? Call(SetAlgebra.Append, builder, part)
                : Call(SetAlgebra.AppendMembers, builder, part);
        }

        return Call(SetAlgebra.FinishTuple, builder, Literal(arity));
    }

    private IrNode LowerConversion(BoundConversion conversion)
    {
        BoundExpression operand = conversion.Operand;
        return (operand.Kind, conversion.Kind) switch
        {
            (TypeKind.Null, TypeKind.Member) when conversion.Type.Hierarchies.Single is int hierarchy =>
                Constant(Schema.Hierarchies[hierarchy].NullMember),
            (TypeKind.Null, var to) => Empty(IrTypes.Of(to)),
            (TypeKind.Integer, TypeKind.Value) => Call(CellValue.OfInteger, Lower(operand)),
            (TypeKind.Hierarchy, TypeKind.Member) => operand is BoundConstant { Value: Hierarchy known }
                ? CurrentMember(known.Ordinal)
                : Call(Elements.CurrentMember, [Lower(operand)], operand.Type.Hierarchies),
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
            _ => Coerce(Lower(operand), IrTypes.Of(conversion.Kind)),
        };
    }
}
