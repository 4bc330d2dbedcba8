using MdxCompiler.Runtime;
using Microsoft.Extensions.ObjectPool;

namespace MdxCompiler.Engine;

/// <summary>A compiled query and a pool of the contexts that run it. Thread-safe.</summary>
internal sealed class QueryPlan(QueryProgram program)
{
    public QueryProgram Program => program;

    public ObjectPool<EvaluationContext> Contexts { get; } = new DefaultObjectPool<EvaluationContext>(new Policy(program));

    private sealed class Policy(QueryProgram program) : IPooledObjectPolicy<EvaluationContext>
    {
        public EvaluationContext Create() => new(program);

        public bool Return(EvaluationContext context)
        {
            context.End();
            return true;
        }
    }
}
