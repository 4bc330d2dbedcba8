using Microsoft.Extensions.ObjectPool;

namespace MdxCompiler.Runtime;

/// <summary>What a run needs in order to be helped: cores, and a context and scratch memory for each.</summary>
internal readonly record struct HelpSupply(
    IdleCores Cores, ObjectPool<EvaluationContext> Contexts, ObjectPool<Scratch> Scratches);

/// <summary>
/// Evaluates a grid piece by piece, and calls in idle cores once it proves slow. The query's own thread evaluates its
/// cells in the usual order, and merely finds the last ones done.
/// </summary>
internal sealed class SharedGrid : IDisposable
{
    // A grid of less work than this, in cell reads, is evaluated in one go the next time, without a look at the clock.
    private const int LightWork = 1 << 14;

    private readonly EvaluationContext context;
    private readonly CellGrid grid;
    private readonly HelpSupply supply;
    private readonly GridShares shares;
    private readonly List<GridHelper> helpers = [];
    private CancellationTokenSource? recall;

    private SharedGrid(EvaluationContext context, CellGrid grid, HelpSupply supply)
    {
        this.context = context;
        this.grid = grid;
        this.supply = supply;
        shares = new GridShares(grid.Count);
    }

    /// <summary>Evaluates all the cells of a grid, with help where that is allowed and worth it.</summary>
    public static void Evaluate(EvaluationContext context, CellGrid grid)
    {
        long workBefore = context.Work;
        if (context.HadLightGrid || grid.Count < 2 || context.Settings.Help is not { } supply)
        {
            grid.Evaluate(context);
            context.HadLightGrid = context.Work - workBefore < LightWork;
            return;
        }

        using var shared = new SharedGrid(context, grid, supply);
        shared.Run();
        context.HadLightGrid = shared.helpers.Count == 0 && context.Work - workBefore < LightWork;
    }

    // Helpers read the run's axes and named sets, so none may outlast it, however it ends.
    public void Dispose()
    {
        recall?.Cancel();
        helpers.ForEach(helper => helper.Dispose());
        recall?.Dispose();
    }

    private void Run()
    {
        HelpPolicy policy = supply.Cores.Policy;
        context.RequireMemory((double)grid.Count * sizeof(double));
        Checkpoint start = grid.Enter(context);
        var pace = new GridPace(grid.Count, policy.Cores);
        CellRange range;
        while ((range = shares.TakeFirst(pace.NextLength)).Length > 0)
        {
            grid.Evaluate(context, range, start);
            pace.Record(range.Length);
            int cellsLeft = shares.Unclaimed;
            if (cellsLeft > 0 && pace.IsWorthHelp(cellsLeft / (1 + helpers.Count(one => one.HasCore)), policy.Delay))
            {
                CallForHelp();
            }
        }

        recall?.Cancel();
        foreach (GridHelper helper in helpers)
        {
            helper.Dismiss();
            helper.HandOver(grid, range.From);
        }
    }

    // A helper that has given its core back still has its readers and memos, so it is the first choice.
    private void CallForHelp()
    {
        if (!supply.Cores.HasIdle)
        {
            return;
        }

        GridHelper? helper = helpers.Find(one => !one.HasCore);
        if (helper is null)
        {
            recall ??= CancellationTokenSource.CreateLinkedTokenSource(context.Settings.Budget.Cancellation);
            helper = new GridHelper(context, shares, supply, recall.Token);
            helpers.Add(helper);
        }

        helper.Start();
    }
}
