using MdxCompiler.Ir;

namespace MdxCompiler.Optimization;

/// <summary>The circumstances in which a pass runs.</summary>
[Flags]
internal enum PassConditions
{
    /// <summary>Always: a right answer, or a limit, depends on it.</summary>
    None = 0,

    /// <summary>It only saves time, and so can be turned off.</summary>
    Optimizing = 1,

    /// <summary>Only compiled code needs it, so a query that is just interpreted never pays for it.</summary>
    Compiling = 2,

    /// <summary>A running query may move from the interpreter to compiled code.</summary>
    Tiered = 4,
}

internal sealed record Pass(
    string Name, Func<IrProgram, IrProgram> Run, PassConditions Conditions = PassConditions.None);

/// <summary>Runs the passes between lowering and the back ends.</summary>
/// <param name="conditions">The circumstances, apart from the back end.</param>
/// <param name="afterPass">Is shown the result of each pass that runs.</param>
internal sealed class Pipeline(PassConditions conditions, Action<string, IrProgram>? afterPass = null)
{
    /// <summary>Every pass, in the order run.</summary>
    public static ImmutableArray<Pass> Passes { get; } =
    [
        // Facts about calculated members, for the runtime.
        new("aggregate-filters", AggregateFilters.Run, PassConditions.Optimizing),
        new("support-proofs", SupportProofs.Run, PassConditions.Optimizing),

        // Sets, while they are still filters and folds.
        new("fuse-loops", LoopFusion.Run, PassConditions.Optimizing),
        new("probe-axes", AxisProbes.Run, PassConditions.Optimizing),
        new("resolve-dispatch", DispatchResolution.Run, PassConditions.Optimizing),
        new("inline", Inliner.Run, PassConditions.Optimizing),
        new("narrow-products", ProductNarrowing.Run, PassConditions.Optimizing),
        new("shortlist-loops", LoopShortlists.Run, PassConditions.Optimizing),
        new("run-folds", RunningFolds.Run, PassConditions.Optimizing),
        new("expand-loops", LoopExpansion.Run),
        new("outline", Outliner.Run),

        // The context: what can vary where, and so what to cache and which coordinates to read at.
        new("find-variation", VariationAnalysis.Run),
        new("memoize", Memoizer.Run, PassConditions.Optimizing),
        new("plan-reads", ReadPlanner.Run),
        new("promote-context", ContextPromoter.Run, PassConditions.Optimizing),

        // The tiers part ways after the first of these. By then they have the same readers and memos.
        new("mark-resume-points", ResumePoints.Run, PassConditions.Tiered),
        new("add-continuations", Continuations.Run, PassConditions.Tiered | PassConditions.Compiling),

        new("hoist", LoopHoister.Run, PassConditions.Optimizing),
        new("share-subexpressions", CommonSubexpressions.Run, PassConditions.Optimizing),

        // Memory and limits, which a back end must not have to work out.
        new("scope-scratch", ScratchScopes.Run),
        new("check-budget", BudgetChecks.Run),
        new("guard-recursion", RecursionGuards.Run),

        new("version-loops", LoopVersioning.Run, PassConditions.Optimizing | PassConditions.Compiling),
        new("vectorize", Vectorizer.Run, PassConditions.Optimizing | PassConditions.Compiling),
    ];

    private static int CommonPasses { get; } =
        Passes.TakeWhile(pass => !pass.Conditions.HasFlag(PassConditions.Compiling)).Count();

    /// <summary>
    /// Runs the passes up to the first that only compiled code needs. Both tiers go on from the result.
    /// </summary>
    public IrProgram RunCommon(IrProgram lowered, QueryBudget budget)
    {
        afterPass?.Invoke("lower", lowered);
        return Run(lowered, Passes.AsSpan()[..CommonPasses], conditions, budget);
    }

    public IrProgram FinishForInterpreter(IrProgram common, QueryBudget budget) =>
        Run(common, Passes.AsSpan()[CommonPasses..], conditions, budget);

    public IrProgram FinishForCompiler(IrProgram common, QueryBudget budget) =>
        Run(common, Passes.AsSpan()[CommonPasses..], conditions | PassConditions.Compiling, budget);

    private IrProgram Run(IrProgram program, ReadOnlySpan<Pass> passes, PassConditions holding, QueryBudget budget)
    {
        foreach (Pass pass in passes)
        {
            if ((pass.Conditions & ~holding) == 0)
            {
                budget.Check();
                DeepStack.RequireRoom(program.Height);
                program = pass.Run(program);
                afterPass?.Invoke(pass.Name, program);
            }
        }

        return program;
    }
}
