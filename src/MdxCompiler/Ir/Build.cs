using System.Reflection;
using MdxCompiler.Binding;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Ir;

/// <summary>Makes IR nodes, folding what is trivial.</summary>
internal static class Build
{
    public static IrNode Context => new IrContext();

    public static IrNode Literal<T>(T value)
        where T : struct => new IrLiteral(typeof(T), value);

    public static IrNode Constant<T>(T value) => new IrConstant(typeof(T), value);

    public static IrNode Empty(Type type) => new IrLiteral(type, null);

    /// <summary>Calls a static method, passing the context if it takes one first.</summary>
    public static IrCall Call(Delegate method, params ImmutableArray<IrNode> arguments) => Call(method.Method, arguments);

    public static IrCall Call(MethodInfo method, ImmutableArray<IrNode> arguments, HierarchySet reads = default, Effects effects = Effects.None)
    {
        bool takesContext = method.GetParameters() is [var first, ..] && first.ParameterType == typeof(EvaluationContext);
        effects |= takesContext && CanHoldScratch(method.ReturnType) ? Effects.UsesScratch : Effects.None;
        return new IrCall(method, takesContext ? [Context, .. arguments] : arguments, reads, effects);
    }

    /// <summary>Calls the overload of a static method that takes exactly the operand's type.</summary>
    public static IrCall Overload(Type owner, string name, IrNode operand) =>
        Call(owner.GetMethod(name, BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic, [operand.Type])!, [operand]);

    /// <summary>Evaluates a value once for a body that may use it several times.</summary>
    public static IrNode Let(IrNode value, string name, Func<IrNode, IrNode> body)
    {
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

        IrNode Next(ImmutableArray<IrNode> bound) =>
            bound.Length == values.Count ? body(bound) : Let(values[bound.Length], name, value => Next(bound.Add(value)));
    }

    public static IrNode If(IrNode condition, IrNode then, IrNode otherwise) =>
        condition is IrLiteral { Value: bool known } ? known ? then : otherwise : new IrChoice([condition, then, otherwise]);

    public static IrNode IsEmpty(IrNode operand) =>
        operand.Type == typeof(bool) || operand is IrConstant { Value: Member { IsNull: false } or Number { IsEmpty: false } or string } ? Literal(false)
        : Overload(typeof(Values), nameof(Values.IsEmpty), operand);

    /// <summary>Empty if any of the operands, which must be cheap to repeat, is; otherwise the value.</summary>
    public static IrNode UnlessAnyEmpty(IEnumerable<IrNode> operands, IrNode value)
    {
        IrNode[] arms = [.. operands.Select(IsEmpty).Where(test => test is not IrLiteral).SelectMany(test => new[] { test, Empty(value.Type) })];
        return arms.Length == 0 ? value : new IrChoice([.. arms, value]);
    }

    /// <summary>The scalar inside a <see cref="CellValue"/>, where that is known from the node alone.</summary>
    public static IrNode Unboxed(IrNode node) =>
        node is IrCall { Children: [var inner] } call && call.Method.DeclaringType == typeof(CellValue) ? inner : node;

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
                Overload(typeof(Values), nameof(Values.ToLogical), node.Type == typeof(Number) ? node : Coerce(node, typeof(CellValue))),
            _ => Call(to == typeof(Number) ? Values.ToNumber : to == typeof(string) ? (Delegate)Values.ToText : Values.ToDate, Coerce(node, typeof(CellValue))),
        };
    }

    public static bool IsScalar(Type type) =>
        type == typeof(Number) || type == typeof(string) || type == typeof(bool) || type == typeof(Moment) || type == typeof(CellValue);

    /// <summary>Whether a value of the type may refer to scratch memory, as a set does.</summary>
    public static bool CanHoldScratch(Type type) => type.IsValueType
        ? !type.IsPrimitive && !IsScalar(type) && type.GetRuntimeFields().Any(field => !field.IsStatic && CanHoldScratch(field.FieldType))
        : type.IsArray || !type.IsPublic;

    /// <summary>How generated code holds values of a kind.</summary>
    public static Type TypeOf(TypeKind kind) => kind switch
    {
        TypeKind.Number or TypeKind.Integer => typeof(Number),
        TypeKind.Text => typeof(string),
        TypeKind.Logical => typeof(bool),
        TypeKind.Date => typeof(Moment),
        TypeKind.Member => typeof(Member),
        TypeKind.Tuple => typeof(MemberTuple),
        TypeKind.Set => typeof(TupleSet),
        TypeKind.Level => typeof(Level),
        TypeKind.Hierarchy => typeof(Hierarchy),
        TypeKind.Dimension => typeof(Dimension),
        _ => typeof(CellValue),
    };
}
