using MdxCompiler.Runtime;
using Microsoft.Extensions.ObjectPool;

namespace MdxCompiler.Engine;

/// <summary>A context and scratch memory on loan from their pools for one run.</summary>
internal readonly struct QueryLease : IDisposable
{
    private readonly QueryPlan plan;
    private readonly ObjectPool<Scratch> scratches;

    public QueryLease(MdxEngine engine, EngineSnapshot snapshot, QueryPlan plan, QueryOptions options, QueryBudget budget)
    {
        (this.plan, scratches, Context) = (plan, engine.Scratches, plan.Contexts.Get());
        Context.Begin(new QuerySettings(engine.RuntimeOptions, options, snapshot.Cuboids, scratches.Get(), budget));
    }

    public EvaluationContext Context { get; }

    public void Dispose()
    {
        Context.Scratch.Clear();
        scratches.Return(Context.Scratch);
        plan.Contexts.Return(Context);
    }
}
