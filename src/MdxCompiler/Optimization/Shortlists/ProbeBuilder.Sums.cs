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

    private static bool IsSum(IrCall call) =>
        call.Callee == Add || call.Callee == Subtract || call.Callee.Hint<TotalsAttribute>() is not null;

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
