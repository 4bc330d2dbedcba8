using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Interpretation;

/// <summary>
/// The executable form of an IR node. Steps are immutable and keep all their state in the frame, so every thread that
/// runs a query shares them.
/// </summary>
internal abstract class Step
{
    /// <summary>Evaluates into a local, for a parent that need not know the type.</summary>
    public abstract void Store(Frame frame, int slot);
}

/// <summary>A step that gives its value unboxed.</summary>
internal abstract class Step<T> : Step
{
    public abstract T Evaluate(Frame frame);

    public sealed override void Store(Frame frame, int slot)
    {
        T value = Evaluate(frame);
        frame.Get<Local<T>>(slot).Value = value;
    }
}

internal sealed class ConstantStep<T>(T value) : Step<T>
{
    public override T Evaluate(Frame frame) => value;
}

internal sealed class VariableStep<T>(int slot) : Step<T>
{
    public override T Evaluate(Frame frame) => frame.Get<Local<T>>(slot).Value;
}

internal sealed class ContextStep : Step<EvaluationContext>
{
    public override EvaluationContext Evaluate(Frame frame) => frame.Context;
}

internal sealed class CurrentMemberStep(int hierarchy) : Step<Member>
{
    public override Member Evaluate(Frame frame) => frame.Current[hierarchy];
}

/// <summary>
/// A member of a loop's tuple. Every turn starts with this, so it is one step and not a call with four.
/// </summary>
internal sealed class MemberAtStep(int setSlot, int indexSlot, int arity, int position) : Step<Member>
{
    public override Member Evaluate(Frame frame) =>
        SetAlgebra.MemberAt(
            frame.Get<Local<TupleSet>>(setSlot).Value, frame.Get<Local<int>>(indexSlot).Value, arity, position);
}

/// <summary>The arguments for a <c>params</c> array.</summary>
internal sealed class ArrayStep<T>(Step[] items) : Step<T[]>
{
    public override T[] Evaluate(Frame frame)
    {
        var array = new T[items.Length];
        for (int position = 0; position < array.Length; position++)
        {
            array[position] = ((Step<T>)items[position]).Evaluate(frame);
        }

        return array;
    }
}

internal sealed class InvokeStep<T>(int method) : Step<T>
{
    public override T Evaluate(Frame frame) => frame.Interpreter.Call<T>(method);
}
