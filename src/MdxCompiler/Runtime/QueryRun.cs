using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>The outcome of a run: the axes as shown, and for each the positions in the grid that NON EMPTY kept, or null for all.</summary>
internal sealed record QueryResult(TupleSet[] Axes, int[]?[] Kept, CellGrid Grid, CellProperties Properties, MemberDirectory Members);

/// <summary>Runs a query: the slicer, then the axes, then the cells, then NON EMPTY.</summary>
internal static class QueryRun
{
    public static QueryResult Run(EvaluationContext context)
    {
        QueryLayout layout = context.Program.Layout;
        bool hasCells = layout.Slicer is not int slicer || EnterSlicer(context, context.Unit.EvaluateSet(slicer));
        var grid = new CellGrid(EvaluateAxes(context), layout.LineAxis, context.Limits);
        if (layout.ReadsAxes)
        {
            // What was remembered while there were no axes yet does not hold for the cells.
            context.ResetRunState();
        }

        if (hasCells)
        {
            grid.Evaluate(context);
        }

        var axes = new TupleSet[layout.Axes.Length];
        int[]?[] kept = new int[axes.Length][];
        bool isPruned = false;
        for (int axis = 0; axis < axes.Length; axis++)
        {
            int[]? positions = layout.Axes[axis].NonEmpty ? grid.NonEmptyPositions(axis, context) : null;
            kept[axis] = positions?.Length < grid.Axes[axis].Count ? positions : null;
            isPruned |= kept[axis] is not null;
            axes[axis] = context.Scratch.Detach(kept[axis] is null ? grid.Axes[axis] : SetAlgebra.Pick(context, grid.Axes[axis], positions));
        }

        if (isPruned && hasCells && layout.ReadsAxes)
        {
            context.ResetRunState();
            Array.Clear(kept);
            (grid = new CellGrid(axes, layout.LineAxis, context.Limits)).Evaluate(context);
        }

        return new QueryResult(axes, kept, grid, new CellProperties(context, grid), context.Members);
    }

    private static bool EnterSlicer(EvaluationContext context, TupleSet slicer)
    {
        slicer = slicer.Count > 1 ? slicer.WithoutPartsOfAll(context.Schema, context.Settings.Budget) : slicer;
        if (slicer.Count > 0)
        {
            context.SetCurrent(slicer[0]);
        }

        if (slicer.Count > 1 && Varying(context, slicer) is { Arity: > 0 } varying)
        {
            context.SetCurrent(context.Dispatcher.StandInFor(varying).Members);
        }

        context.FixSlicerContext();
        return slicer.Count > 0;
    }

    // A hierarchy with the same member in every tuple is an ordinary coordinate, not part of the compound.
    private static TupleSet Varying(EvaluationContext context, TupleSet slicer)
    {
        int[] positions = [.. Enumerable.Range(0, slicer.Arity)
            .Where(position => Enumerable.Range(1, slicer.Count - 1).Any(index => slicer[index][position] != slicer[0][position]))];
        if (positions.Length == slicer.Arity)
        {
            return slicer;
        }

        context.Spend(slicer.Count);
        Member[] members = [.. Enumerable.Range(0, slicer.Count).SelectMany(index => positions.Select(position => slicer[index][position]))];
        return new TupleSet(members, 0, slicer.Count, positions.Length);
    }

    private static TupleSet[] EvaluateAxes(EvaluationContext context)
    {
        QueryLayout layout = context.Program.Layout;
        var factors = new TupleSet[layout.Axes.Length][];
        for (int axis = 0; axis < factors.Length; axis++)
        {
            factors[axis] = new TupleSet[layout.Axes[axis].Factors.Length];
            for (int factor = 0; factor < factors[axis].Length; factor++)
            {
                factors[axis][factor] = context.Unit.EvaluateSet(layout.Axes[axis].Factors[factor]);
            }
        }

        var axes = new TupleSet[factors.Length];
        for (int axis = 0; axis < axes.Length; axis++)
        {
            axes[axis] = layout.Axes[axis].NonEmpty && layout.SkipsUnoccupied ? Candidates.OfAxis(context, factors, axis) : SetAlgebra.Product(context, factors[axis]);
        }

        return axes;
    }
}
