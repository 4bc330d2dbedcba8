using System.Reflection;
using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Optimization;

/// <summary>
/// Gives a loop over members a second fast path, which takes several turns at once where the members are consecutive
/// and so are their cells. <c>IIf(Sales > 0, Profit / Sales, NULL)</c> becomes vector loads, a comparison, a division
/// and a blend. What is the same in every lane stays scalar, such as the months of <c>Sum(YTD(), Sales)</c> on product
/// rows. Each lane gets the bits that its own turn would. A visit gives null for what has no counterpart in lanes.
/// </summary>
internal sealed class Vectorizer
{
    private static readonly Callee MemberAt = Callee.Of(SetAlgebra.MemberAt);

    private readonly IrLoop loop;

    // The member of the first lane.
    private readonly IrVariable member;

    // The variables that differ from lane to lane, each with the one that holds all its lanes, if there is one.
    private readonly Dictionary<IrVariable, IrVariable?> varying;

    // Inside an arm that is evaluated whether or not any lane takes it.
    private bool isSpeculative;

    private Vectorizer(IrLoop loop, IrVariable member)
    {
        this.loop = loop;
        this.member = member;
        varying = new() { [member] = null, [loop.Index] = null, [loop.State] = null };
    }

    public static IrProgram Run(IrProgram program) => program.RewriteLoops(node =>
        node is IrLoop { Step: IrBudgetCheck { Body: IrVersions { Children: [var ordinary, IrFastPath scalar] } } } loop
        && Widen(loop, scalar.Body) is { } wide
            ? loop.WithStep(new IrBudgetCheck(new IrVersions([ordinary, new IrFastPath(Lanes.Count, wide), scalar])))
            : node);

    private static IrNode? Widen(IrLoop loop, IrNode step) => step switch
    {
        IrRewind rewind => Widen(loop, rewind.Body) is { } wide ? new IrRewind(wide) : null,
        IrLet { Value: IrCall { Children: [var set, var index, IrLiteral { Value: 1 }, _] } call } let
            when call.Callee == MemberAt
                && index == loop.Index
                && new Vectorizer(loop, let.Variable).VisitEnd(let.Body) is { } body =>
            new IrLet(let.Variable, Call(Lanes.RunAt, set, index), body),
        _ => null,
    };

    private static Type? CounterpartOf(Type type) =>
        type == typeof(Number) ? typeof(Lanes)
        : type == typeof(bool) ? typeof(LaneMask)
        : type.GetCustomAttribute<LanewiseAttribute>()?.Counterpart;

    // The node as it is, or a scalar spread over the lanes.
    private static IrNode? As(IrNode? node, Type? type) =>
        node is null || type is null ? null
        : node.Type == type ? node
        : CounterpartOf(node.Type) == type ? Overload(type, nameof(Lanes.Of), node)
        : null;

    private static IrCall? CallCounterpart(IrCall call, Type? result, IrNode?[] arguments)
    {
        foreach (MethodInfo method in CounterpartOf(call.Callee.Owner)?.GetMethods() ?? [])
        {
            if (method.Name == call.Callee.Name && method.ReturnType == result)
            {
                var counterpart = Callee.Of(method);
                IrNode[] converted = [.. arguments.Zip(counterpart.Parameters, As).OfType<IrNode>()];
                if (converted.Length == arguments.Length)
                {
                    return new IrCall(counterpart, [.. converted]);
                }
            }
        }

        return null;
    }

    // A guard that fails only falls back.
    private static bool CannotFail(IrNode node) => node switch
    {
        IrDirectRead or IrGuard or IrShared => node.Children.All(CannotFail),
        _ => node is IrConstant or IrLiteral or IrVariable or IrCurrent or IrHoistedValue,
    };

    // The step must end in a call that takes every lane into the state.
    private IrNode? VisitEnd(IrNode node) => node switch
    {
        IrLet let => VisitLet(let, VisitEnd),
        IrCall { Children: [var state, ..] } call when state == loop.State => CallCounterpart(
            call,
            loop.Type,
            [.. call.Children.Select(child => child == state || child == loop.Index ? child : Visit(child))]),
        _ => null,
    };

    private bool Varies(IrNode node)
    {
        foreach (IrVariable variable in node.FreeVariables.Items)
        {
            if (varying.ContainsKey(variable))
            {
                return true;
            }
        }

        return false;
    }

    // Whether a node is the same in every lane, and can be evaluated here as it is.
    private bool IsScalar(IrNode node) => !Varies(node) && (!isSpeculative || CannotFail(node));

    private IrNode? Visit(IrNode node) => node switch
    {
        _ when !Varies(node) => IsScalar(node) ? node : null,
        IrVariable variable => varying[variable],
        IrLet let => VisitLet(let, Visit),
        IrShared shared => VisitShared(shared),
        IrDirectRead read => VisitRead(read),
        IrCall { Children: [IrContext context, IrGuard first] } call when first.Body == member =>
            CallCounterpart(call, typeof(LaneMembers), [context, first]),
        IrCall call => CallCounterpart(call, CounterpartOf(call.Type), [.. call.Children.Select(Visit)]),
        IrChoice choice => VisitArms(choice.Children, CounterpartOf(choice.Type)),
        IrLoop inner => VisitLoop(inner),
        _ => null,
    };

    private IrDirectRead? VisitRead(IrDirectRead read)
    {
        if (read.Children.Where(coordinate => !IsScalar(coordinate)).SequenceEqual([member]))
        {
            return new IrDirectRead(typeof(Lanes), read.Site, read.IsOnLine, read.Children)
            {
                LanePosition = read.Children.IndexOf(member)
            };
        }

        return read.IsOnLine && Visit(read.Children[0]) is { } members && members.Type == typeof(LaneMembers)
            ? new IrDirectRead(typeof(Lanes), read.Site, isOnLine: true, [members])
            : null;
    }

    private IrShared? VisitShared(IrShared shared)
    {
        if (Visit(shared.Body) is not { } value)
        {
            return null;
        }

        var lanes = new IrVariable(value.Type, shared.Variable.Name);
        varying[shared.Variable] = lanes;
        return new IrShared(lanes, value);
    }

    private IrLet? VisitLet(IrLet let, Func<IrNode, IrNode?> visitBody)
    {
        if (Visit(let.Value) is not { } value)
        {
            return null;
        }

        IrVariable variable = value == let.Value ? let.Variable : new IrVariable(value.Type, let.Variable.Name);
        return With(let.Variable, variable, () => visitBody(let.Body)) is { } body
            ? new IrLet(variable, value, body)
            : null;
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

        IrNode? condition = Visit(parts[0]);
        bool isUniform = condition == parts[0];
        bool wasSpeculative = isSpeculative;
        isSpeculative |= !isUniform;
        IrNode? then = As(Visit(parts[1]), type);
        IrNode? otherwise = VisitArms(parts[2..], type);
        isSpeculative = wasSpeculative;
        if (condition is null || then is null || otherwise is null)
        {
            return null;
        }

        return isUniform ? If(condition, then, otherwise)
            : type!.GetMethod(nameof(Lanes.Select)) is { } select
                ? Call(Callee.Of(select), [condition, then, otherwise])
            : null;
    }

    private IrLoop? VisitLoop(IrLoop inner)
    {
        if (Visit(inner.Count) != inner.Count || As(Visit(inner.Seed), CounterpartOf(inner.Type)) is not { } seed)
        {
            return null;
        }

        var state = new IrVariable(seed.Type, inner.State.Name);
        IrNode? step = As(With(inner.State, state, () => Visit(inner.Step)), seed.Type);
        return step is null ? null : new IrLoop(state, inner.Index, inner.Count, seed, step);
    }
}
