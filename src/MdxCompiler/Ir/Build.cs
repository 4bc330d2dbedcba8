using System.Runtime.CompilerServices;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Ir;

/// <summary>
/// One turn of a loop over a set: the state so far, the set, and the index of the tuple that is current.
/// </summary>
internal readonly record struct LoopTurn(IrNode State, IrNode Set, IrNode Index);

/// <summary>Makes IR nodes, folding what is trivial.</summary>
internal static class Build
{
    private static readonly IrContext Context = new();
    private static readonly Callee CrossjoinMethod = Callee.Of(SetAlgebra.Crossjoin);

    public static IrNode Literal<T>(T value)
        where T : struct => new IrLiteral(typeof(T), value);

    public static IrNode Constant<T>(T value) => new IrConstant(typeof(T), value);

    public static IrNode Empty(Type type) => new IrLiteral(type, null);

    /// <summary>Calls a static method, passing the context if it takes one first.</summary>
    public static IrCall Call(Delegate method, params ImmutableArray<IrNode> arguments) =>
        Call(Callee.Of(method), arguments);

    /// <summary>
    /// Calls a static method that reads the current members of some hierarchies, or has other effects.
    /// </summary>
    public static IrCall Call(
        Delegate method, ImmutableArray<IrNode> arguments, HierarchySet reads = default, Effects effects = default) =>
        Call(Callee.Of(method), arguments, reads, effects);

    public static IrCall Call(
        Callee callee, ImmutableArray<IrNode> arguments, HierarchySet reads = default, Effects effects = default)
    {
        effects |= callee.TakesScratch ? Effects.UsesScratch : Effects.None;
        return new IrCall(callee, callee.TakesContext ? arguments.Insert(0, Context) : arguments, reads, effects);
    }

    /// <summary>Calls the overload of a static method that takes exactly the operand's type.</summary>
    public static IrCall Overload(Type owner, string name, IrNode operand) =>
        Call(Callee.Overload(owner, name, operand.Type), [operand]);

    /// <summary>Evaluates a value once for a body that may use it several times.</summary>
    public static IrNode Let(IrNode value, string name, Func<IrNode, IrNode> body)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (value is IrConstant or IrLiteral or IrVariable)
        {
            return body(value);
        }

        var variable = new IrVariable(value.Type, name);
        return new IrLet(variable, value, body(variable));
    }

    public static IrNode Let(IReadOnlyList<IrNode> values, string name, Func<ImmutableArray<IrNode>, IrNode> body)
    {
        return Next([]);

        IrNode Next(ImmutableArray<IrNode> bound) => bound.Length == values.Count
            ? body(bound)
            : Let(values[bound.Length], name, value => Next(bound.Add(value)));
    }

    public static IrNode If(IrNode condition, IrNode then, IrNode otherwise) => condition switch
    {
        IrLiteral { Value: true } => then,
        IrLiteral { Value: false } => otherwise,
        _ => new IrChoice([condition, then, otherwise]),
    };

    /// <summary>Folds over a set that is cheap to repeat, with each tuple current in turn.</summary>
    public static IrNode LoopOver(
        ImmutableArray<HierarchySet> shape, IrNode tuples, string name, IrNode seed, Func<LoopTurn, IrNode> step)
    {
        var state = new IrVariable(seed.Type, name);
        var index = new IrVariable(typeof(int), "index");
        IrNode turn = AtTuple(shape, tuples, index, step(new LoopTurn(state, tuples, index)));
        return new IrLoop(state, index, Call(SetAlgebra.Count, tuples), seed, turn);
    }

    /// <summary>The body with the members of one tuple of a set current.</summary>
    public static IrNode AtTuple(ImmutableArray<HierarchySet> shape, IrNode tuples, IrNode index, IrNode body)
    {
        for (int position = shape.Length - 1; position >= 0; position--)
        {
            IrNode member = Call(SetAlgebra.MemberAt, tuples, index, Literal(shape.Length), Literal(position));
            body = new IrScope(shape[position], member, body);
        }

        return body;
    }

    /// <summary>The cross product of some sets.</summary>
    public static IrNode Product(IEnumerable<IrNode> factors) =>
        factors.Aggregate((left, right) => Call(CrossjoinMethod, [left, right], effects: Effects.Expensive));

    /// <summary>The sets whose cross product a set is; just the set, if it is no product.</summary>
    public static ImmutableArray<IrNode> FactorsOf(IrNode set)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return set is IrCall { Children: [_, var left, var right] } call && call.Callee == CrossjoinMethod
            ? FactorsOf(left).AddRange(FactorsOf(right))
            : [set];
    }

    public static IrNode IsEmpty(IrNode operand)
    {
        bool isNeverEmpty = operand.Type == typeof(bool)
            || operand is IrConstant { Value: Member { IsNull: false } or Number { IsEmpty: false } or string };
        return isNeverEmpty ? Literal(false) : Overload(typeof(Values), nameof(Values.IsEmpty), operand);
    }

    /// <summary>Empty if any of the operands, which must be cheap to repeat, is; otherwise the value.</summary>
    public static IrNode UnlessAnyEmpty(IEnumerable<IrNode> operands, IrNode value)
    {
        List<IrNode> arms = [];
        foreach (IrNode operand in operands)
        {
            if (IsEmpty(operand) is IrCall test)
            {
                arms.AddRange(test, Empty(value.Type));
            }
        }

        return arms.Count == 0 ? value : new IrChoice([.. arms, value]);
    }

    /// <summary>The scalar inside a <see cref="CellValue"/>, where that is known from the node alone.</summary>
    public static IrNode Unboxed(IrNode node) =>
        node is IrCall { Children: [var inner] } call && call.Callee.Owner == typeof(CellValue) ? inner : node;

    /// <summary>Converts between the scalar types; a value of the wrong type fails at run time.</summary>
    public static IrNode Coerce(IrNode node, Type to)
    {
        node = node.Type == to ? node : Unboxed(node);
        return node switch
        {
            _ when node.Type == to => node,
            IrLiteral { Value: null } when node.Type != typeof(bool) => Empty(to),
            _ when to == typeof(CellValue) => Overload(typeof(CellValue), nameof(CellValue.Of), node),
            _ when to == typeof(bool) =>
                Overload(typeof(Values), nameof(Values.ToLogical), node.Type == typeof(Number) ? node : Boxed(node)),
            _ when to == typeof(Number) => Call(Values.ToNumber, Boxed(node)),
            _ when to == typeof(string) => Call(Values.ToText, Boxed(node)),
            _ => Call(Values.ToDate, Boxed(node)),
        };
    }

    private static IrNode Boxed(IrNode scalar) => Coerce(scalar, typeof(CellValue));
}
