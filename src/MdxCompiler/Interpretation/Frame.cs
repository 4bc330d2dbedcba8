using System.Runtime.CompilerServices;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Interpretation;

/// <summary>Makes one of a frame's locals: a <see cref="Local{T}"/>, or the context's own reader or memo.</summary>
internal delegate object LocalFactory(EvaluationContext context);

/// <summary>The locals of one call of an interpreted method. It is reused for later calls in the same run.</summary>
internal sealed class Frame(Interpreter interpreter, EvaluationContext context, object[] locals)
{
    public Interpreter Interpreter => interpreter;

    public EvaluationContext Context => context;

    public Member[] Current { get; } = context.Current;

    /// <summary>The next spare frame of the same method.</summary>
    public Frame? Next { get; set; }

    /// <summary>A local. Its type was settled when the method was translated, so it is not checked again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Get<T>(int slot)
        where T : class => Unsafe.As<T>(locals[slot]);
}

/// <summary>A variable of any type.</summary>
internal abstract class Local
{
    /// <summary>For an invariant or a line: whether it has been found in this run of its loop.</summary>
    public bool IsReady { get; set; }

    public abstract object? Boxed { get; }
}

internal sealed class Local<T> : Local
{
    // A field, so that a large value is used in place.
    public T Value = default!;

    public override object? Boxed => Value;
}
