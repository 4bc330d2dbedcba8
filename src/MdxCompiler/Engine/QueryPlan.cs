using MdxCompiler.Caching;
using MdxCompiler.CodeGen;
using MdxCompiler.Runtime;
using Microsoft.Extensions.ObjectPool;

namespace MdxCompiler.Engine;

/// <summary>A compiled query and a pool of the contexts that run it. Thread-safe.</summary>
internal sealed class QueryPlan(QueryProgram program, LoadedUnit unit, int textLength)
{
    // A text or a source of up to this many characters counts as one entry of its cache.
    private const int UsualLength = 32 * 1024;

    public QueryProgram Program => program;

    public LoadedUnit Unit => unit;

    public long Weight => WeightOf(unit) + (textLength / UsualLength);

    public ObjectPool<EvaluationContext> Contexts { get; } = new PerProcessorPool<EvaluationContext>(new Policy(program));

    public static long WeightOf(LoadedUnit unit) => 1 + (unit.SourceLength / UsualLength);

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
