using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Interpretation;

internal sealed class LetStep<T>(int slot, Step value, Step<T> body) : Step<T>
{
    public override T Evaluate(Frame frame)
    {
        value.Store(frame, slot);
        return body.Evaluate(frame);
    }
}

/// <summary>There is one more value than there are conditions.</summary>
internal sealed class ChoiceStep<T>(Step<bool>[] conditions, Step<T>[] values) : Step<T>
{
    public override T Evaluate(Frame frame)
    {
        int arm = 0;
        while (arm < conditions.Length && !conditions[arm].Evaluate(frame))
        {
            arm++;
        }

        return values[arm].Evaluate(frame);
    }
}

internal sealed class ScopeStep<T>(int? knownHierarchy, Step<Member> member, Step<T> body) : Step<T>
{
    public override T Evaluate(Frame frame)
    {
        Member inner = member.Evaluate(frame);
        int hierarchy = knownHierarchy ?? inner.Hierarchy;
        Member outer = frame.Current[hierarchy];
        frame.Current[hierarchy] = inner;
        T value = body.Evaluate(frame);
        frame.Current[hierarchy] = outer;
        return value;
    }
}

/// <summary>Where a loop keeps its locals, and what it needs to know to be handed over.</summary>
internal sealed class LoopLayout(IrLoop loop)
{
    public required int State { get; init; }

    public required int Index { get; init; }

    /// <summary>The invariants and lines that hold for one run of the loop.</summary>
    public required int[] Invariants { get; init; }

    /// <summary>The variables of the resume point.</summary>
    public required int[] HandedOver { get; init; }

    public bool ChecksBudget { get; } = loop.Step is IrBudgetCheck;

    public int StepSize { get; } = loop.Step.Size;

    public int? ResumeMethod { get; } = loop.ResumePoint?.Method.Number;
}

internal sealed class LoopStep<T>(LoopLayout layout, Step<int> count, Step<T> seed, Step<T> step) : Step<T>
{
    public override T Evaluate(Frame frame)
    {
        int turns = count.Evaluate(frame);
        Local<T> state = frame.Get<Local<T>>(layout.State);
        Local<int> index = frame.Get<Local<int>>(layout.Index);
        state.Value = seed.Evaluate(frame);
        foreach (int slot in layout.Invariants)
        {
            frame.Get<Local>(slot).IsReady = false;
        }

        frame.Interpreter.Expect(turns, layout.StepSize);
        for (int turn = 0; turn < turns; turn++)
        {
            index.Value = turn;
            if (frame.Interpreter.ShouldSwitch(layout.StepSize))
            {
                // A cell loop just stops. The runtime asks for the rest of its line, and gets compiled code.
                return layout.ResumeMethod is int method
                    ? (T)frame.Interpreter.Resume(method, frame, layout.HandedOver)!
                    : state.Value;
            }

            if (layout.ChecksBudget)
            {
                frame.Context.SpendOnTurn(turn, turns);
            }

            state.Value = step.Evaluate(frame);
        }

        return state.Value;
    }
}

internal sealed class CatchStep<T>(Step<T> body, T empty) : Step<T>
{
    public override T Evaluate(Frame frame)
    {
        Checkpoint checkpoint = frame.Context.Save();
        try
        {
            return body.Evaluate(frame);
        }
        catch (EvaluationException failure) when (!failure.IsLimit)
        {
            frame.Context.Recover(checkpoint);
            return empty;
        }
    }
}

internal sealed class RecursionGuardStep<T>(Member member, Step<T> body) : Step<T>
{
    public override T Evaluate(Frame frame)
    {
        frame.Context.Enter(member);
        T value = body.Evaluate(frame);
        frame.Context.Leave();
        return value;
    }
}

internal sealed class RewindStep<T>(Step<T> body) : Step<T>
{
    public override T Evaluate(Frame frame)
    {
        frame.Context.Scratch.Rewind();
        return body.Evaluate(frame);
    }
}

internal sealed class RetainStep<T>(Step<T> body) : Step<T>
{
    public override T Evaluate(Frame frame)
    {
        T value = body.Evaluate(frame);
        frame.Context.Scratch.Retain();
        return value;
    }
}
