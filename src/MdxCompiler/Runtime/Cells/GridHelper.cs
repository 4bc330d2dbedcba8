using MdxCompiler.Diagnostics;
using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>
/// Evaluates some of a run's cells on a borrowed core, in a context and a grid of its own. It keeps only the pieces in
/// which nothing unusual happens. After a failure, a limit, a warning or a new member it stops, and the query's own
/// thread comes upon the same thing in its turn, just as it would have alone.
/// </summary>
internal sealed class GridHelper : IDisposable
{
    // A recursion that needs more might fit on one thread's stack and not on the other's.
    private const int MaxRecursionDepth = 128;

    private readonly HelpSupply supply;
    private readonly GridShares shares;
    private readonly EvaluationContext context;
    private readonly CellGrid cells;
    private readonly int membersAtStart;
    private readonly int warningsAtStart;

    // From the last cell back, with neighbours joined.
    private readonly List<CellRange> finished = [];

    // Held for as long as the helper works.
    private readonly Lock working = new();
    private int hasCore;
    private bool isDismissed;

    /// <summary>Makes a helper, on the thread of the run that it is to help.</summary>
    public GridHelper(EvaluationContext run, GridShares shares, HelpSupply supply, CancellationToken recall)
    {
        this.supply = supply;
        this.shares = shares;
        cells = run.Grid!.EmptyCopy(run.Limits);
        membersAtStart = run.Members.CalculatedCount;
        warningsAtStart = run.Warnings.Found.Count;

        // All the helpers together may hold half as much as the query.
        MdxLimits limits = run.Limits with
        {
            Timeout = run.Settings.Budget.Remaining,
            MaxQueryBytes = run.Limits.MaxQueryBytes / (2 * supply.Cores.Policy.Cores),
            MaxRecursionDepth = Math.Min(run.Limits.MaxRecursionDepth, MaxRecursionDepth),
        };
        context = supply.Contexts.Get();
        context.Begin(run.Settings with
        {
            Engine = run.Settings.Engine with { Limits = limits },
            Scratch = supply.Scratches.Get(),
            Budget = new QueryBudget(limits, recall),
        });
        Follow(run);
    }

    public bool HasCore => Volatile.Read(ref hasCore) == 1;

    /// <summary>Borrows a core, and sets to work on it.</summary>
    public void Start()
    {
        supply.Cores.Borrow();
        Volatile.Write(ref hasCore, 1);
        supply.Cores.Policy.Start(Work);
    }

    /// <summary>Waits until it has stopped, which is at once if it has not begun, and keeps it from starting.</summary>
    public void Dismiss()
    {
        lock (working)
        {
            isDismissed = true;
            GiveCoreBack();
        }
    }

    /// <summary>Once it is dismissed, hands over those of its cells that lie at or after an index.</summary>
    public void HandOver(CellGrid target, int from)
    {
        foreach (CellRange range in finished)
        {
            target.TakeCells(cells, range with { From = Math.Max(from, range.From) });
        }
    }

    public void Dispose()
    {
        Dismiss();
        context.Scratch.Clear();
        supply.Scratches.Return(context.Scratch);
        supply.Contexts.Return(context);
    }

    private void Follow(EvaluationContext run)
    {
        run.SlicerContext.CopyTo(context.SlicerContext, 0);
        context.Aggregates.CopyFrom(run.Aggregates);
        context.NamedSets.CopyFrom(run.NamedSets);
        context.Now = run.Now;
        foreach (Problem warning in run.Warnings.Found)
        {
            context.Warnings.Add(warning);
        }

        // In the same order, so that they get the same numbers.
        for (int ordinal = context.Members.CalculatedCount; ordinal < membersAtStart; ordinal++)
        {
            context.AddMember(run.Members[new Member(0, Member.FirstCalculatedIndex + ordinal)]);
        }
    }

    private void Work()
    {
        lock (working)
        {
            if (isDismissed)
            {
                return;
            }

            try
            {
                EvaluatePieces();
            }
            catch (Exception)
            {
                // If it matters, the query's own thread will meet it too.
                shares.Close();
            }
            finally
            {
                GiveCoreBack();
            }
        }
    }

    private void EvaluatePieces()
    {
        var pace = new GridPace(cells.Count, supply.Cores.Policy.Cores);
        Checkpoint start = cells.Enter(context);
        while (!supply.Cores.AreOverdrawn && shares.TakeLast(pace.NextLength) is { Length: > 0 } range)
        {
            cells.Evaluate(context, range, start);
            if (context.Members.CalculatedCount > membersAtStart
                || context.Warnings.Found.Count > warningsAtStart
                || cells.HasError(range))
            {
                shares.Close();
                return;
            }

            Keep(range);
            pace.Record(range.Length);
        }
    }

    private void Keep(CellRange range)
    {
        if (finished is [.., var last] && last.From == range.To)
        {
            finished[^1] = last with { From = range.From };
        }
        else
        {
            finished.Add(range);
        }

        shares.Finish(range);
    }

    private void GiveCoreBack()
    {
        if (Interlocked.Exchange(ref hasCore, 0) == 1)
        {
            supply.Cores.GiveBack();
        }
    }
}
