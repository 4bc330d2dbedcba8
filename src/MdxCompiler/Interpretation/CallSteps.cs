using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using MdxCompiler.Ir;

namespace MdxCompiler.Interpretation;

/// <summary>
/// Makes the steps that call static methods. They go through a function pointer, so nothing is boxed.
/// </summary>
internal static class CallSteps
{
    // By the number of parameters.
    private static readonly Type[] Definitions =
    [
        typeof(CallStep<>),
        typeof(CallStep<,>),
        typeof(CallStep<,,>),
        typeof(CallStep<,,,>),
        typeof(CallStep<,,,,>),
        typeof(CallStep<,,,,,>),
        typeof(CallStep<,,,,,,>),
        typeof(CallStep<,,,,,,,>),
    ];

    // A step without arguments for each method, so that reflection is paid for once.
    private static readonly ConcurrentDictionary<Callee, ICallStep> Prototypes = new();

    /// <summary>A call with one step for each parameter, of that parameter's type.</summary>
    public static Step Create(Callee callee, Step[] arguments) =>
        Prototypes.GetOrAdd(callee, PrototypeOf).WithArguments(arguments);

    /// <summary>Jits a method and the step that calls it, so that the first query to use it need not.</summary>
    public static void Prepare(Callee callee)
    {
        Type step = Prototypes.GetOrAdd(callee, PrototypeOf).GetType();
        RuntimeTypeHandle[] signature = Array.ConvertAll(step.GenericTypeArguments, type => type.TypeHandle);
        RuntimeHelpers.PrepareMethod(step.GetMethod(nameof(Step<>.Evaluate))!.MethodHandle, signature);
        RuntimeHelpers.PrepareMethod(callee.Method.MethodHandle);
    }

    private static ICallStep PrototypeOf(Callee callee)
    {
        Type type = Definitions[callee.Parameters.Length].MakeGenericType([.. callee.Parameters, callee.Result]);

        // The steps have nothing to construct, and a constructor would have to be jitted for each signature.
        var prototype = (ICallStep)RuntimeHelpers.GetUninitializedObject(type);
        prototype.Function = callee.Method.MethodHandle.GetFunctionPointer();
        return prototype;
    }
}

internal interface ICallStep
{
    nint Function { set; }

    Step WithArguments(Step[] steps);
}

/// <summary>
/// There is a subclass for each number of parameters. Each is jitted once for a signature, and fully optimised at once:
/// that costs no more than jitting the helpers here separately would.
/// </summary>
internal abstract class CallStepBase<TResult> : Step<TResult>, ICallStep
{
    private Step[] arguments = [];

    public nint Function { get; set; }

    public Step WithArguments(Step[] steps)
    {
        var call = (CallStepBase<TResult>)MemberwiseClone();
        call.arguments = steps;
        return call;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected Step<T> Argument<T>(int position) => Unsafe.As<Step<T>>(arguments[position]);
}

internal sealed unsafe class CallStep<TResult> : CallStepBase<TResult>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override TResult Evaluate(Frame frame) => ((delegate*<TResult>)Function)();
}

internal sealed unsafe class CallStep<T1, TResult> : CallStepBase<TResult>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override TResult Evaluate(Frame frame) => ((delegate*<T1, TResult>)Function)(
        Argument<T1>(0).Evaluate(frame));
}

internal sealed unsafe class CallStep<T1, T2, TResult> : CallStepBase<TResult>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override TResult Evaluate(Frame frame) => ((delegate*<T1, T2, TResult>)Function)(
        Argument<T1>(0).Evaluate(frame),
        Argument<T2>(1).Evaluate(frame));
}

internal sealed unsafe class CallStep<T1, T2, T3, TResult> : CallStepBase<TResult>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override TResult Evaluate(Frame frame) => ((delegate*<T1, T2, T3, TResult>)Function)(
        Argument<T1>(0).Evaluate(frame),
        Argument<T2>(1).Evaluate(frame),
        Argument<T3>(2).Evaluate(frame));
}

internal sealed unsafe class CallStep<T1, T2, T3, T4, TResult> : CallStepBase<TResult>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override TResult Evaluate(Frame frame) => ((delegate*<T1, T2, T3, T4, TResult>)Function)(
        Argument<T1>(0).Evaluate(frame),
        Argument<T2>(1).Evaluate(frame),
        Argument<T3>(2).Evaluate(frame),
        Argument<T4>(3).Evaluate(frame));
}

internal sealed unsafe class CallStep<T1, T2, T3, T4, T5, TResult> : CallStepBase<TResult>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override TResult Evaluate(Frame frame) => ((delegate*<T1, T2, T3, T4, T5, TResult>)Function)(
        Argument<T1>(0).Evaluate(frame),
        Argument<T2>(1).Evaluate(frame),
        Argument<T3>(2).Evaluate(frame),
        Argument<T4>(3).Evaluate(frame),
        Argument<T5>(4).Evaluate(frame));
}

internal sealed unsafe class CallStep<T1, T2, T3, T4, T5, T6, TResult> : CallStepBase<TResult>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override TResult Evaluate(Frame frame) => ((delegate*<T1, T2, T3, T4, T5, T6, TResult>)Function)(
        Argument<T1>(0).Evaluate(frame),
        Argument<T2>(1).Evaluate(frame),
        Argument<T3>(2).Evaluate(frame),
        Argument<T4>(3).Evaluate(frame),
        Argument<T5>(4).Evaluate(frame),
        Argument<T6>(5).Evaluate(frame));
}

internal sealed unsafe class CallStep<T1, T2, T3, T4, T5, T6, T7, TResult> : CallStepBase<TResult>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override TResult Evaluate(Frame frame) => ((delegate*<T1, T2, T3, T4, T5, T6, T7, TResult>)Function)(
        Argument<T1>(0).Evaluate(frame),
        Argument<T2>(1).Evaluate(frame),
        Argument<T3>(2).Evaluate(frame),
        Argument<T4>(3).Evaluate(frame),
        Argument<T5>(4).Evaluate(frame),
        Argument<T6>(5).Evaluate(frame),
        Argument<T7>(6).Evaluate(frame));
}
