using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>
/// The outcome of a run: the axes as shown, and for each the positions in the grid that NON EMPTY kept, or null for
/// all.
/// </summary>
internal sealed record QueryResult(
    TupleSet[] Axes, int[]?[] Kept, CellGrid Grid, CellProperties Properties, MemberDirectory Members);

/// <summary>Runs a query: the slicer, then the axes, then the cells, then NON EMPTY.</summary>
internal static class QueryRun
{
    public static QueryResult Run(EvaluationContext context)
    {
        QueryLayout layout = context.Program.Layout;
        bool hasCells = layout.Slicer is not int slicer || Slicer.Enter(context, context.Unit.EvaluateSet(slicer));
        var grid = new CellGrid(EvaluateAxes(context), layout.LineAxis, context.Limits);
        if (layout.ReadsAxes)
        {
            // What was remembered while there were no axes yet does not hold for the cells.
            context.ResetRunState();
        }

        if (hasCells)
        {
            SharedGrid.Evaluate(context, grid);
        }

        var axes = new TupleSet[layout.Axes.Length];
        int[]?[] kept = new int[axes.Length][];
        bool isPruned = false;
        for (int axis = 0; axis < axes.Length; axis++)
        {
            int[]? positions = layout.Axes[axis].NonEmpty ? grid.NonEmptyPositions(axis, context) : null;
            kept[axis] = positions?.Length < grid.Axes[axis].Count ? positions : null;
            isPruned |= kept[axis] is not null;
            TupleSet shown = kept[axis] is null
                ? grid.Axes[axis]
                : SetAlgebra.Pick(context, grid.Axes[axis], positions);
            axes[axis] = context.Scratch.Holds(shown) ? shown.Copy(context.Settings.Budget) : shown;
        }

        if (isPruned && hasCells && layout.ReadsAxes)
        {
            context.ResetRunState();
            Array.Clear(kept);
            (grid = new CellGrid(axes, layout.LineAxis, context.Limits)).Evaluate(context);
        }

        return new QueryResult(axes, kept, grid, new CellProperties(context, grid), context.Members);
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
            axes[axis] = layout.Axes[axis].NonEmpty && layout.SkipsUnoccupied
                ? Candidates.OfAxis(context, factors, axis)
                : SetAlgebra.Product(context, factors[axis]);
        }

        return axes;
    }
}
