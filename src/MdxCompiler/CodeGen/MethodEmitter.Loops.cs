using MdxCompiler.Ir;
using MdxCompiler.Runtime;

namespace MdxCompiler.CodeGen;

/// <summary>Loops, the values hoisted out of them, and the quicker copies of their steps.</summary>
internal sealed partial class MethodEmitter
{
    // A shorter stretch is not worth the call.
    private const int MinTurnsInLanes = 4 * Lanes.Count;

    private readonly List<(CodeWriter Declarations, bool IsCellLoop)> loops = [];
    private readonly Dictionary<IrHoisted, (string Value, string Ready)> invariants = [];
    private readonly CodeWriter helpers;

    // Set while a copy of a loop's step is being written.
    private QuickTurns? quick;

    // What is hoisted does not count, since it is retained anyway.
    private static bool TakesScratch(IrNode node) => node.Effects.HasFlag(Effects.UsesScratch) && node is not IrHoisted
        && (node is IrInvoke or IrCatch || (node is IrCall call && call.OwnEffects.HasFlag(Effects.UsesScratch)) || node.Children.Any(TakesScratch));

    private string EmitLoop(IrLoop loop)
    {
        (string count, string seed, int depth) = (Emit(loop.Count), Emit(loop.Seed), loops.Count);
        string state = variables[loop.State] = NewName(loop.State.Name);
        string index = variables[loop.Index] = NewName(loop.Index.Name);
        code.Fill(
            quick is null ? Template.Loop : Template.ShortLoop,
            ("type", unit.NameOf(loop.Type)),
            ("state", state),
            ("seed", seed),
            ("index", index),
            ("count", count),
            ("most", QuickTurns.MaxInnerTurns),
            ("declarations", () => loops.Add((code.Reserve(), loop.IsCellLoop))),
            ("mask", EvaluationContext.LoopStride - 1),
            ("step", () => EmitStep(loop, loop.Step)),
            ("quickTurns", () => EmitCopies(loop, count)));
        loops.RemoveRange(depth, loops.Count - depth);
        return state;
    }

    private void EmitStep(IrLoop loop, IrNode step)
    {
        if (loop.IsCellLoop && TakesScratch(step))
        {
            code.Line("context.Scratch.Rewind();");
        }

        Assign(variables[loop.State], step);
    }

    private void EmitCopies(IrLoop loop, string count)
    {
        int depth = loops.Count - 1;
        if (!reusesValues || !new QuickTurns(depth).Suit(loop))
        {
            return;
        }

        code.Block($"if (context.{nameof(EvaluationContext.IsHot)})", () =>
        {
            if (Vectorizer.Widen(loop, depth) is { } wide)
            {
                code.Block($"if ({count} - {variables[loop.Index]} > {MinTurnsInLanes})", () => EmitCopy("TurnsInLanes", loop, wide, Lanes.Count, count));
            }

            EmitCopy("QuickTurns", loop, loop.Step, width: 1, count);
        });
    }

    private void EmitCopy(string purpose, IrLoop loop, IrNode step, int width, string count)
    {
        (CodeWriter caller, string state, string index) = (code, variables[loop.State], variables[loop.Index]);
        (CodeWriter body, QuickTurns turns, string name) = (new(indent: 3), new(loops.Count - 1), unit.NewMethodName(purpose));
        (code, quick, variables[loop.State], variables[loop.Index]) = (body, turns, "state", "next");
        EmitStep(loop, step);
        (code, quick, variables[loop.State], variables[loop.Index]) = (caller, null, state, index);
        helpers.Fill(
            Template.QuickTurns,
            ("type", unit.NameOf(loop.Type)),
            ("name", name),
            ("parameters", string.Concat(turns.Parameters.Select(parameter => $", {unit.NameOf(parameter.Value)} {parameter.Key}"))),
            ("width", width),
            ("step", () => helpers.Insert(body)));
        code.Fill(
            Template.QuickCall,
            ("state", state),
            ("name", name),
            ("index", index),
            ("count", count),
            ("mask", EvaluationContext.LoopStride - 1),
            ("reached", NewName("reached")),
            ("arguments", string.Concat(turns.Parameters.Keys.Select(parameter => $", {parameter}"))));
    }

    private void Require(string condition) => code.Line($"if (!{condition}) goto lacking;");

    private string EmitHoisted(IrHoisted hoisted)
    {
        if (quick is null)
        {
            return EmitOnFirstUse(hoisted);
        }

        if (!quick.Outlasts(hoisted.Loop))
        {
            return Emit(hoisted.Children[0]);
        }

        Require(quick.Use(invariants[hoisted].Ready, typeof(bool)));
        return invariants[hoisted].Value;
    }

    private string EmitOnFirstUse(IrHoisted hoisted)
    {
        (string value, string ready) = (NewName("invariant"), NewName("ready"));
        invariants[hoisted] = (value, ready);
        (CodeWriter declarations, bool isCellLoop) = loops[hoisted.Loop];
        declarations.Line($"{unit.NameOf(hoisted.Type)} {value} = default;");
        declarations.Line($"bool {ready} = false;");
        code.Fill(Template.Hoisted, ("ready", ready), ("body", () => Assign(value, hoisted.Children[0])), ("retain", () => Retain(hoisted, isCellLoop)));
        return value;
    }
}
