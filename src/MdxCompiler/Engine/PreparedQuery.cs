using System.Runtime.CompilerServices;
using MdxCompiler.Engine;

namespace MdxCompiler;

/// <summary>
/// A checked and compiled SELECT statement. Thread-safe; it always runs on the engine's current cubes.
/// </summary>
public sealed class PreparedQuery
{
    private readonly MdxEngine engine;

    // Weak, so that a query that is kept but not run does not keep replaced data alive.
    private readonly ConditionalWeakTable<EngineSnapshot, QueryPlan> plans = [];

    internal PreparedQuery(MdxEngine engine, string mdx, QueryBudget budget)
    {
        this.engine = engine;
        Text = mdx;
        PlanFor(engine.Snapshot, budget);
    }

    /// <summary>The statement.</summary>
    public string Text { get; }

    /// <summary>Runs the statement, with the parameter values in <paramref name="options"/>.</summary>
    /// <exception cref="MdxException">
    /// An axis failed, a limit was reached, or a refresh has made the query invalid.
    /// </exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public CellSet Execute(QueryOptions? options = null, CancellationToken cancellationToken = default) =>
        engine.Run(Text, this, options ?? QueryOptions.Default, cancellationToken);

    internal QueryPlan PlanFor(EngineSnapshot snapshot, QueryBudget budget)
    {
        if (!plans.TryGetValue(snapshot, out QueryPlan? plan))
        {
            plan = engine.PlanOf(snapshot, Text, budget);
            plan.Code.CompileNow(budget);
            plans.TryAdd(snapshot, plan);
        }

        return plan;
    }
}
