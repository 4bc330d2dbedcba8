using System.Collections.Concurrent;
using MdxCompiler.Diagnostics;
using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Interpretation;

/// <summary>Makes the steps and locals of one type, which the translator knows only at run time.</summary>
internal abstract class StepFactory
{
    // The usual types are named here so that an ahead-of-time compiler finds their code.
    private static readonly ConcurrentDictionary<Type, StepFactory> ByType = new()
    {
        [typeof(bool)] = new StepFactory<bool>(),
        [typeof(int)] = new StepFactory<int>(),
        [typeof(double)] = new StepFactory<double>(),
        [typeof(string)] = new StepFactory<string>(),
        [typeof(Number)] = new StepFactory<Number> { Empty = Number.Empty },
        [typeof(Moment)] = new StepFactory<Moment>(),
        [typeof(CellValue)] = new StepFactory<CellValue>(),
        [typeof(Member)] = new StepFactory<Member>(),
        [typeof(MemberTuple)] = new StepFactory<MemberTuple> { Empty = MemberTuple.Null },
        [typeof(TupleSet)] = new StepFactory<TupleSet> { Empty = TupleSet.Empty },
        [typeof(SetBuilder)] = new StepFactory<SetBuilder>(),
        [typeof(PerTuple<Number>)] = new StepFactory<PerTuple<Number>>(),
        [typeof(PerTuple<CellValue>)] = new StepFactory<PerTuple<CellValue>>(),
    };

    public abstract LocalFactory NewLocal { get; }

    public static StepFactory For(Type type) =>
        ByType.GetOrAdd(type, static type =>
            (StepFactory)Activator.CreateInstance(typeof(StepFactory<>).MakeGenericType(type))!);

    /// <summary>A constant; the type's empty for null.</summary>
    public abstract Step Constant(object? value);

    public abstract Step Variable(int slot);

    public abstract Step Array(Step[] items);

    public abstract Step Invoke(int method);

    public abstract Step Placed(FormulaPlace place, Step call);

    public abstract Step Let(int slot, Step value, Step body);

    /// <summary>Conditions and values in turn, and a last value.</summary>
    public abstract Step Choice(Step[] parts);

    public abstract Step Scope(int? hierarchy, Step member, Step body);

    public abstract Step Loop(LoopLayout layout, Step count, Step seed, Step step);

    public abstract LocalFactory MemoOf(MemoSite site);

    public abstract Step Memo(int slot, bool isSpeculative, Step? set, Step body);

    /// <summary>The step for a node around one other; the slot is for those that keep its value.</summary>
    public abstract Step Wrap(IrWrapper wrapper, Step body, int slot = -1);
}

internal sealed class StepFactory<T> : StepFactory
{
    public T Empty { get; init; } = default!;

    public override LocalFactory NewLocal { get; } = _ => new Local<T>();

    public override Step Constant(object? value) => new ConstantStep<T>(value is null ? Empty : (T)value);

    public override Step Variable(int slot) => new VariableStep<T>(slot);

    public override Step Array(Step[] items) => new ArrayStep<T>(items);

    public override Step Invoke(int method) => new InvokeStep<T>(method);

    public override Step Placed(FormulaPlace place, Step call) => new PlacedStep<T>(place, (Step<T>)call);

    public override Step Let(int slot, Step value, Step body) => new LetStep<T>(slot, value, (Step<T>)body);

    public override Step Choice(Step[] parts)
    {
        var conditions = new Step<bool>[parts.Length / 2];
        var values = new Step<T>[conditions.Length + 1];
        for (int arm = 0; arm < conditions.Length; arm++)
        {
            conditions[arm] = (Step<bool>)parts[2 * arm];
            values[arm] = (Step<T>)parts[(2 * arm) + 1];
        }

        values[^1] = (Step<T>)parts[^1];
        return new ChoiceStep<T>(conditions, values);
    }

    public override Step Scope(int? hierarchy, Step member, Step body) =>
        new ScopeStep<T>(hierarchy, (Step<Member>)member, (Step<T>)body);

    public override Step Loop(LoopLayout layout, Step count, Step seed, Step step) =>
        new LoopStep<T>(layout, (Step<int>)count, (Step<T>)seed, (Step<T>)step);

    public override LocalFactory MemoOf(MemoSite site) => context => context.MemoOf<T>(site);

    public override Step Memo(int slot, bool isSpeculative, Step? set, Step body) => set is null
        ? new MemoStep<T>(slot, isSpeculative, (Step<T>)body)
        : new MemoBySetStep<T>(slot, (Step<TupleSet>)set, (Step<T>)body);

    public override Step Wrap(IrWrapper wrapper, Step body, int slot = -1) => wrapper switch
    {
        IrShared => new SharedStep<T>(slot, (Step<T>)body),
        IrHoisted => new HoistedStep<T>(slot, (Step<T>)body),
        IrCatch => new CatchStep<T>((Step<T>)body, Empty),
        IrRecursionGuard guard => new RecursionGuardStep<T>(guard.Member, (Step<T>)body),
        IrRewind => new RewindStep<T>((Step<T>)body),
        IrRetain => new RetainStep<T>((Step<T>)body),
        _ => throw new ArgumentException($"{wrapper.GetType().Name} cannot be interpreted.", nameof(wrapper)),
    };
}
