using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Optimization;

/// <summary>
/// Sums and differences of cells, worked out for all members at once as <see cref="SparseLine"/>s. In a history such as
/// <c>Sum(PreviousPeriods(t), Entered - Left)</c> nearly every issue has facts, but for nearly all they cancel.
/// </summary>
internal sealed partial class ProbeBuilder
{
    private static readonly Callee Add = Callee.Of(Arithmetic.Add);
    private static readonly Callee Subtract = Callee.Of(Arithmetic.Subtract);
    private static readonly Callee AddLines = Callee.Of(SparseLine.Add);
    private static readonly Callee SubtractLines = Callee.Of(SparseLine.Subtract);

    /// <summary>The loop's own step, if it can look up the sums that the probe works out, and not repeat them.</summary>
    public IrNode? Step { get; init; }

    /// <summary>The parts of <see cref="Step"/> whose lines the probe takes from variables.</summary>
    public List<(IrNode Part, IrVariable Line, IrNode Code)> SharedLines { get; } = [];

    private static bool IsSum(IrCall call) =>
        call.Callee == Add || call.Callee == Subtract || call.Callee.Hint<TotalsAttribute>() is not null;

    // Whether the part is evaluated with the loop's own current members.
    private static bool IsDirectlyIn(IrNode step, IrNode part) =>
        step == part || (step is IrCall or IrChoice or IrLet && step.Children.Any(child => IsDirectlyIn(child, part)));

    private Probe? SharedLineOf(IrNode node)
    {
        if (node is not { IsExpensive: true, FreeVariables.IsEmpty: true }
            || node.Type != typeof(Number)
            || scopeDepth > 0
            || Step is null
            || !IsDirectlyIn(Step, node)
            || NetOf(node) is not { Narrows: true, IsSafe: true } net)
        {
            return null;
        }

        var line = new IrVariable(typeof(Shortlist), "line");
        SharedLines.Add((node, line, net.Guarded));
        return Probe.Finding(Call(SparseLine.OrInDoubt, line), net.HasChecks);
    }

    // The probe's line has the expression's very numbers, where it is known.
    private Probe NetOf(IrNode node)
    {
        if (++visits > MaxVisits || !descended.IsEmpty)
        {
            return Probe.Unknown;
        }

        return node switch
        {
            _ when IsAbsent(node, Wanted.NonZero) => Probe.Nobody,
            IrCell { Measure: Member measure } => Probe.Finding(LineOf(LineReader.NonZero, Constant(measure))),
            IrInvoke invoke when BodyOf(invoke) is { } body => NetOf(body),
            IrLet let when CanEvaluate(let.Value) => InLet(let, NetOf),
            IrScope scope => Exact(InScope(scope, NetOf)),
            IrChoice { Children: [var condition, var then, var otherwise] } when CanEvaluate(condition) =>
                Combined(NetOf(then), NetOf(otherwise), (left, right) => If(condition, left, right))
                    .Inside(code => code, addsCheck: !NeverFails(condition)),
            IrCall call => NetOfCall(call),
            _ => Probe.Unknown,
        };
    }

    private Probe NetOfCall(IrCall call) => call.Children switch
    {
        _ when NumberInside(call) is { } number => NetOf(number),
        _ when !IsSum(call) => Probe.Unknown,
        [IrCell { Measure: Member left }, IrCell { Measure: Member right }] => Probe.Finding(LineOf(
            LineReader.Net,
            Literal(call.Callee == Add ? DerivationKind.Sum : DerivationKind.Difference),
            Constant(left),
            Constant(right))),
        [var left, var right] => Combined(
            NetOf(left),
            NetOf(right),
            (first, second) => Call(call.Callee == Add ? AddLines : SubtractLines, [first, second])),
        [IrFold { Step: IrCall { Children: [var state, var value] } } fold] when state == fold.State =>
            Exact(OverSet(fold.Set, fold.Cursor, AddLines, () => NetOf(value))),
        _ => Probe.Unknown,
    };

    private static Probe Exact(Probe probe) => probe is { Narrows: true, IsSafe: true } ? probe : Probe.Unknown;

    private static Probe Combined(Probe left, Probe right, Func<IrNode, IrNode, IrNode> combine) =>
        left.Narrows && right.Narrows
            ? Probe.Finding(combine(left.Code, right.Code), left.HasChecks || right.HasChecks)
            : Probe.Unknown;
}
