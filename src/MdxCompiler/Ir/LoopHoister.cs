using MdxCompiler.Model;

namespace MdxCompiler.Ir;

/// <summary>
/// Evaluates once for a loop what does not change in it, and marks the reads that change in one coordinate only,
/// which become a walk along one line of a cuboid. Hoisted values are still evaluated in place, on first use,
/// so an expression that fails or is never reached behaves as before.
/// </summary>
internal sealed class LoopHoister
{
    // A value's depth is how many of the loops around it have to turn for it to change: 0 where none can change it.
    private readonly Dictionary<IrVariable, int> variableDepths = [];
    private ImmutableList<(HierarchySet Hierarchies, int Depth)> scopes = [];
    private int loopDepth;

    // Inside a value that is evaluated once for some loop, only loops of its own are worth hoisting from.
    private int settledDepth;

    public static IrNode Rewrite(IrNode body) => new LoopHoister().Visit(body);

    private int DepthOf(IrNode node)
    {
        if (!node.IsReusable)
        {
            return loopDepth;
        }

        int depth = node.FreeVariables.Select(variable => variableDepths[variable]).DefaultIfEmpty().Max();
        return scopes.Where(scope => scope.Hierarchies.Overlaps(node.Reads)).Aggregate(depth, (deepest, scope) => Math.Max(deepest, scope.Depth));
    }

    private IrNode Visit(IrNode node)
    {
        bool isWork = node is IrInvoke or IrRead || !node.Children.IsEmpty;
        int depth = isWork && loopDepth > settledDepth ? DepthOf(node) : loopDepth;
        if (depth == loopDepth)
        {
            return VisitChildren(node);
        }

        int outer = settledDepth;
        settledDepth = loopDepth;
        IrNode body = VisitChildren(node);
        settledDepth = outer;
        return new IrHoisted(depth, body);
    }

    private IrNode VisitChildren(IrNode node)
    {
        switch (node)
        {
            case IrLet let:
                IrNode value = Visit(let.Value);
                variableDepths[let.Variable] = DepthOf(let.Value);
                return let.With([value, Visit(let.Body)]);
            case IrScope scope:
                ImmutableList<(HierarchySet, int)> outer = scopes;
                IrNode member = Visit(scope.Member);
                scopes = scopes.Add((scope.Candidates, DepthOf(scope.Member)));
                IrNode body = Visit(scope.Body);
                scopes = outer;
                return scope.With([member, body]);
            case IrLoop loop:
                (IrNode count, IrNode seed) = (Visit(loop.Count), Visit(loop.Seed));
                variableDepths[loop.State] = variableDepths[loop.Index] = ++loopDepth;
                IrNode step = Visit(loop.Step);
                loopDepth--;
                return loop.With([count, seed, step]);
            case IrRead read when read.Type == typeof(Number) && loopDepth > settledDepth:
                return new IrRead(read.Type, read.Site, [.. read.Children.Select(Visit)]) { Along = FindLine(read) };
            default:
                return node.Map(Visit);
        }
    }

    // The line lasts for as long as the other coordinates stay the same, which may be several loops.
    private (int Position, int Loop)? FindLine(IrRead read)
    {
        int[] depths = [.. read.Children.Select(DepthOf)];
        int position = Array.IndexOf(depths, loopDepth);
        int others = depths.Where((_, index) => index != position).DefaultIfEmpty().Max();
        return position >= 0 && others < loopDepth ? (position, others) : null;
    }
}
