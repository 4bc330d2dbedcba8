using MdxCompiler.CodeGen;
using MdxCompiler.Interpretation;
using MdxCompiler.Ir;
using MdxCompiler.Optimization;
using MdxCompiler.Runtime;

namespace MdxCompiler.Engine;

/// <summary>
/// The code of one plan in both tiers, and the count of interpreted work that leads from one to the other. Thread-safe.
/// </summary>
internal sealed class QueryCode : ITierSwitch
{
    // A step takes about five nanoseconds. This many cost as much as emitting the plan's C#, which is all that a
    // plan needs if its shape has been compiled before.
    private const long StepsWorthEmitting = 100_000;

    private readonly Pipeline pipeline;
    private readonly QueryCompiler compiler;
    private readonly MdxEngineOptions options;
    private readonly ITierSwitch tierSwitch;

    // Both are let go of once there is compiled code.
    private volatile IrProgram? common;
    private volatile InterpretedProgram? interpreted;
    private volatile UnitFactory? compiled;
    private volatile bool isInLongLoop;
    private int? shape;
    private long steps;

    public QueryCode(
        IrProgram common, Pipeline pipeline, QueryCompiler compiler, MdxEngineOptions options, QueryBudget budget)
    {
        this.common = common;
        this.pipeline = pipeline;
        this.compiler = compiler;
        this.options = options;
        tierSwitch = options.TierSwitch?.Invoke(CompileWithoutDeadline) ?? this;
        if (options.Tier == ExecutionTier.Compile)
        {
            CompileNow(budget);
        }
        else
        {
            interpreted = new InterpretedProgram(pipeline.FinishForInterpreter(common, budget));
        }
    }

    public UnitFactory? Compiled => compiled;

    public LoadedUnit? Unit { get; private set; }

    /// <summary>All the work that has been interpreted, on every thread.</summary>
    public long Steps => Volatile.Read(ref steps);

    /// <summary>Whether compiling it has failed, so that it stays in the interpreter.</summary>
    public bool IsUncompilable { get; private set; }

    long ITierSwitch.StepsBetweenCounts => 1 << 13;

    public QueryUnit CreateUnit(EvaluationContext context) =>
        interpreted is { } program && compiled is null
            ? new Interpreter(program, tierSwitch, context)
            : compiled!(context);

    public void Count(long taken)
    {
        long total = Interlocked.Add(ref steps, taken);
        if (total < StepsWorthEmitting
            || options.Tier != ExecutionTier.Auto
            || IsUncompilable
            || common is not { } program)
        {
            return;
        }

        // The first time, the shape has yet to hear of all that came before.
        long untold = shape is null ? total : taken;
        shape ??= DeepStack.RunIfNeeded(() => ShapeOf(program), NewBudget());
        compiler.Background.Count(this, shape.Value, untold);
    }

    public void Expect(long coming)
    {
        if (coming >= BackgroundCompiler.StepsWorthCompiling)
        {
            isInLongLoop = true;
            Count(coming);
        }
    }

    /// <summary>Compiles for a caller that waits, unless the engine only interprets.</summary>
    public void CompileNow(QueryBudget budget)
    {
        if (options.Tier != ExecutionTier.Interpret && common is { } program)
        {
            DeepStack.Run(() => Publish(Compile(program, budget)), budget);
        }
    }

    /// <summary>Compiles and jits, on a deep stack, while queries go on in the interpreter.</summary>
    public void CompileInBackground()
    {
        if (common is not { } program)
        {
            return;
        }

        try
        {
            QueryBudget budget = NewBudget();
            (LoadedUnit Unit, object?[] Slots) code = Compile(program, budget);

            // A long loop gains more from switching at once, and jitting what it needs, than from being spared the JIT.
            if (!isInLongLoop)
            {
                code.Unit.JitOrdinaryMethods(budget);
            }

            Publish(code);
            code.Unit.JitFastPaths(budget);
        }
        catch (Exception)
        {
            // Nobody is waiting to be told, and the interpreter gives the same answers. The metrics show the failure.
            IsUncompilable = true;
        }
    }

    private static int ShapeOf(IrProgram program)
    {
        DeepStack.RequireRoom(program.Height);
        return program.ShapeHash();
    }

    private QueryBudget NewBudget() =>
        new(options.Limits with { Timeout = Timeout.InfiniteTimeSpan }, CancellationToken.None);

    private UnitFactory CompileWithoutDeadline()
    {
        CompileNow(NewBudget());
        return compiled!;
    }

    private (LoadedUnit Unit, object?[] Slots) Compile(IrProgram program, QueryBudget budget)
    {
        EmittedUnit emitted = UnitEmitter.Emit(pipeline.FinishForCompiler(program, budget));
        return (compiler.Units.Compile(emitted.Source, budget), emitted.Slots);
    }

    private UnitFactory Publish((LoadedUnit Unit, object?[] Slots) code)
    {
        Unit = code.Unit;
        compiled = code.Unit.WithSlots(code.Slots);
        interpreted = null;
        common = null;
        return compiled;
    }
}
