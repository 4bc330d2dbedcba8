using MdxCompiler.Interpretation;
using MdxCompiler.Runtime;
using Microsoft.Extensions.ObjectPool;

namespace MdxCompiler.Engine;

/// <summary>A context and scratch memory on loan from their pools for one run.</summary>
internal readonly struct QueryLease : IDisposable
{
    // What the interpreter spends on making its frames. It lets even the smallest query earn its compilation.
    private const int StepsOfRun = 2_000;

    private readonly QueryPlan plan;
    private readonly ObjectPool<Scratch> scratches;
    private readonly IdleCores cores;
    private readonly int counter;
    private readonly bool startedInterpreted;

    public QueryLease(
        MdxEngine engine, EngineSnapshot snapshot, QueryPlan plan, QueryOptions options, QueryBudget budget)
    {
        this.plan = plan;
        scratches = engine.Scratches;
        cores = engine.Cores;
        Context = plan.Contexts.Get();
        Context.Begin(new QuerySettings(engine.RuntimeOptions, options, snapshot.Cuboids, scratches.Get(), budget)
        {
            SparesScans = engine.Options.Optimizes,
            Help = MayBeHelped(engine, plan.Program) ? new HelpSupply(cores, plan.Contexts, scratches) : null,
        });
        startedInterpreted = Context.Unit is Interpreter interpreter && !interpreter.TrySwitch();
        counter = cores.Enter();
    }

    public EvaluationContext Context { get; }

    /// <summary>Which tier has run so far, for the metrics.</summary>
    public string Tier => !startedInterpreted ? "compiled" : Context.Unit is Interpreter ? "interpreted" : "switched";

    public void Dispose()
    {
        cores.Leave(counter);
        if (startedInterpreted)
        {
            plan.Code.Count(StepsOfRun);
        }

        Context.Scratch.Clear();
        scratches.Return(Context.Scratch);
        plan.Contexts.Return(Context);
    }

    // Each context would ask a database for itself.
    private static bool MayBeHelped(MdxEngine engine, QueryProgram program) =>
        engine.Options is { Optimizes: true, Help.Cores: > 1 }
        && program.Survey.HasIndependentCells
        && !program.Facts.HasRemoteSource;
}
