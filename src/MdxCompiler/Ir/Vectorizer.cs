using System.Reflection;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Ir;

/// <summary>
/// Rewrites the step of a loop over members so that it takes several turns at once, where the members are consecutive and so are their cells.
/// <c>IIf(Sales > 0, Profit / Sales, NULL)</c> becomes vector loads, a comparison, a division and a blend. What is the same in every
/// lane stays scalar, such as the months of <c>Sum(YTD(), Sales)</c> on product rows. Each lane gets the bits that its own turn would.
/// </summary>
internal sealed class Vectorizer
{
    private static readonly MethodInfo MemberAt = ((Delegate)SetAlgebra.MemberAt).Method;

    private readonly IrLoop loop;
    private readonly IrVariable member;
    private readonly int depth;

    // The variables that differ from lane to lane, each with the one that holds all its lanes, if there is one.
    private readonly Dictionary<IrVariable, IrVariable?> varying;

    // Inside an arm that is evaluated whether or not any lane takes it.
    private bool isSpeculative;

    private Vectorizer(IrLoop loop, IrVariable member, int depth) =>
        (this.loop, this.member, this.depth, varying) = (loop, member, depth, new() { [member] = null, [loop.Index] = null, [loop.State] = null });

    /// <summary>The step for <see cref="Lanes.Count"/> turns from the index on; null if some part of it has no counterpart in lanes.</summary>
    /// <param name="loop">A loop whose step neither changes the context nor calls a formula.</param>
    /// <param name="depth">How many loops are around it.</param>
    public static IrNode? Widen(IrLoop loop, int depth) =>
        loop.Step is IrLet { Value: IrCall { Children: [var set, var index, IrLiteral { Value: 1 }, _] } call } let
        && call.Method == MemberAt && index == loop.Index
        && new Vectorizer(loop, let.Variable, depth).Gather(let.Body) is { } body
            ? new IrLet(let.Variable, Call(Lanes.RunAt, set, index), body)
            : null;

    private static Type? CounterpartOf(Type type) =>
        type == typeof(Number) ? typeof(Lanes) : type == typeof(bool) ? typeof(LaneMask) : type.GetCustomAttribute<LanewiseAttribute>()?.Counterpart;

    private static IrNode? As(IrNode? node, Type? type) => node is null || type is null ? null
        : node.Type == type ? node
        : CounterpartOf(node.Type) == type ? Overload(type, nameof(Lanes.Of), node)
        : null;

    private static IrCall? CallCounterpart(IrCall call, Type? result, IrNode?[] arguments)
    {
        foreach (MethodInfo method in CounterpartOf(call.Method.DeclaringType!)?.GetMethods().Where(method => method.Name == call.Method.Name) ?? [])
        {
            IrNode[] converted = [.. method.GetParameters().Zip(arguments, (parameter, argument) => As(argument, parameter.ParameterType)).OfType<IrNode>()];
            if (method.ReturnType == result && converted.Length == arguments.Length)
            {
                return new IrCall(method, [.. converted]);
            }
        }

        return null;
    }

    // The step must end in a call that takes every lane into the state.
    private IrNode? Gather(IrNode node) => node switch
    {
        IrLet let => VisitLet(let, Gather),
        IrCall { Children: [var state, ..] } call when state == loop.State =>
            CallCounterpart(call, loop.Type, [.. call.Children.Select(child => child == state || child == loop.Index ? child : Visit(child))]),
        _ => null,
    };

    private bool Varies(IrNode node) => node.FreeVariables.Any(varying.ContainsKey);

    private bool CannotFail(IrNode node) => node switch
    {
        IrHoisted hoisted => hoisted.Loop <= depth,
        IrRead => node.Children.All(CannotFail),
        _ => node is IrConstant or IrLiteral or IrVariable or IrCurrent,
    };

    // Whether a node is the same in every lane, and can be evaluated here as it is.
    private bool IsScalar(IrNode node) => !Varies(node) && (!isSpeculative || CannotFail(node));

    private IrNode? Visit(IrNode node) => node switch
    {
        _ when !Varies(node) => IsScalar(node) ? node : null,
        IrVariable variable => varying[variable],
        IrHoisted => Visit(node.Children[0]),
        IrLet let => VisitLet(let, Visit),
        IrRead read when read.Children.Where(child => !IsScalar(child)).SequenceEqual([member]) => new IrLaneRead(read, read.Children.IndexOf(member)),
        IrRead { Along: var (position, line) } read when line <= depth && Visit(read.Children[position]) is { } members && members.Type == typeof(LaneMembers) =>
            new IrGather(read, members),
        IrCall { Children: [IrContext context, var first] } call when first == member => CallCounterpart(call, typeof(LaneMembers), [context, first]),
        IrCall call => CallCounterpart(call, CounterpartOf(call.Type), [.. call.Children.Select(Visit)]),
        IrChoice choice => VisitArms(choice.Children, CounterpartOf(choice.Type)),
        IrLoop inner => VisitLoop(inner),
        _ => null,
    };

    private IrLet? VisitLet(IrLet let, Func<IrNode, IrNode?> visitBody)
    {
        if (Visit(let.Value) is not { } value)
        {
            return null;
        }

        IrVariable variable = value == let.Value ? let.Variable : new IrVariable(value.Type, let.Variable.Name);
        return With(let.Variable, variable, () => visitBody(let.Body)) is { } body ? new IrLet(variable, value, body) : null;
    }

    // An inlined formula binds the same variables at each of its uses, so a replacement holds for one body only.
    private IrNode? With(IrVariable variable, IrVariable replacement, Func<IrNode?> visit)
    {
        if (replacement != variable)
        {
            varying[variable] = replacement;
        }

        IrNode? result = visit();
        varying.Remove(variable);
        return result;
    }

    private IrNode? VisitArms(ImmutableArray<IrNode> parts, Type? type)
    {
        if (parts is [var last])
        {
            return As(Visit(last), type);
        }

        (IrNode? condition, bool wasSpeculative) = (Visit(parts[0]), isSpeculative);
        isSpeculative |= condition != parts[0];
        (IrNode? then, IrNode? otherwise) = (As(Visit(parts[1]), type), VisitArms(parts[2..], type));
        isSpeculative = wasSpeculative;
        return condition is null || then is null || otherwise is null ? null
            : condition == parts[0] ? If(condition, then, otherwise)
            : type!.GetMethod(nameof(Lanes.Select)) is { } select ? Call(select, [condition, then, otherwise])
            : null;
    }

    private IrLoop? VisitLoop(IrLoop inner)
    {
        if (Visit(inner.Count) != inner.Count || As(Visit(inner.Seed), CounterpartOf(inner.Type)) is not { } seed)
        {
            return null;
        }

        var state = new IrVariable(seed.Type, inner.State.Name);
        return As(With(inner.State, state, () => Visit(inner.Step)), seed.Type) is { } step ? new IrLoop(state, inner.Index, inner.Count, seed, step) : null;
    }
}
