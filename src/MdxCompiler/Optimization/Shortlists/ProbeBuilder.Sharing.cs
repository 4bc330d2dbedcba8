using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Optimization;

/// <summary>A part of a loop's step whose outcome the probe has as a line, for all members at once.</summary>
/// <param name="Part">A number, or a condition.</param>
/// <param name="Line">The variable from which the probe takes the line.</param>
/// <param name="Code">What makes the line.</param>
/// <param name="Truth">For a condition: what it is for the members on the line.</param>
internal sealed record SharedLine(IrNode Part, IrVariable Line, IrNode Code, bool? Truth);

/// <summary>The lines that a loop can look its values up in, and so need not read or work out a second time.</summary>
internal sealed partial class ProbeBuilder
{
    /// <summary>The loop's own step, if it is to share the probe's lines.</summary>
    public IrNode? Step { get; init; }

    public List<SharedLine> SharedLines { get; } = [];

    // Whether the part is evaluated with the loop's own current members.
    private static bool IsDirectlyIn(IrNode step, IrNode part) => step == part || step switch
    {
        IrCall or IrChoice or IrLet => step.Children.Any(child => IsDirectlyIn(child, part)),
        _ => false,
    };

    // A stored cell, perhaps with other members current.
    private static bool IsOneCell(IrNode node) => node switch
    {
        IrCell cell => cell.Measure is not null,
        IrLet or IrScope => IsOneCell(node.Children[^1]),
        IrChoice { Children: [_, IrLiteral { Value: null }, var cell] } => IsOneCell(cell),
        _ => false,
    };

    private bool CanShare(IrNode part) =>
        Step is not null && scopeDepth == 0 && part.FreeVariables.IsEmpty && IsDirectlyIn(Step, part);

    private Probe? SharedLineOf(IrNode number, Wanted wanted)
    {
        if (number.Type != typeof(Number) || wanted is not (Wanted.Value or Wanted.NonZero))
        {
            return null;
        }

        bool isCell = IsOneCell(number);
        if (!(isCell || (number.IsExpensive && wanted == Wanted.NonZero)) || !CanShare(number))
        {
            return null;
        }

        return Exact(isCell ? LineOfCell(number) : NetOf(number)) is { Narrows: true } line
            ? Shared(number, line, truth: null)
            : null;
    }

    private Probe LineOfCell(IrNode node) => node switch
    {
        IrCell cell => OfCell(cell, Wanted.Value),
        IrLet let when CanEvaluate(let.Value) || let.Value is IrCurrent => InLet(let, LineOfCell),
        IrScope scope => InScope(scope, LineOfCell),
        IrChoice { Children: [var guard, _, var cell] } when CanEvaluate(guard) =>
            LineOfCell(cell).Inside(code => If(guard, Probe.Nobody.Code, code), addsCheck: !NeverFails(guard)),
        _ => Probe.Unknown,
    };

    private Probe Shared(IrNode part, Probe line, bool? truth)
    {
        var variable = new IrVariable(typeof(Shortlist), "line");
        IrNode code = line.HasChecks
            ? Call(Shortlist.OrInDoubt, new IrCatch(Call(Shortlist.Tried, line.Code)))
            : line.Code;
        SharedLines.Add(new SharedLine(part, variable, code, truth));
        return new Probe(variable, narrows: true, line.HasChecks, isSafe: true);
    }
}
