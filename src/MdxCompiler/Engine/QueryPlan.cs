using MdxCompiler.Caching;
using MdxCompiler.Runtime;
using Microsoft.Extensions.ObjectPool;

namespace MdxCompiler.Engine;

/// <summary>A query that is ready to run, and a pool of the contexts that run it. Thread-safe.</summary>
internal sealed class QueryPlan(
    QueryProgram program, QueryCode code, PlanWarnings warnings, int textLength, long irSize)
{
    // A text of up to this many characters, with IR of up to this many nodes, counts as one entry of the cache.
    private const int UsualLength = 32 * 1024;
    private const int UsualSize = 1024;

    public QueryProgram Program => program;

    public QueryCode Code => code;

    public PlanWarnings Warnings => warnings;

    public long Weight { get; } = 1 + (textLength / UsualLength) + (irSize / UsualSize);

    public ObjectPool<EvaluationContext> Contexts { get; } =
        new PerProcessorPool<EvaluationContext>(new Policy(program));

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
