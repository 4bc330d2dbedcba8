using MdxCompiler.Ir;
using MdxCompiler.Model;

namespace MdxCompiler.Optimization;

/// <summary>
/// Evaluates once for a loop what does not change in it, and marks the reads that change in one coordinate only,
/// which become a walk along one line of a cuboid. Hoisted values are still evaluated in place, on first use,
/// so an expression that fails or is never reached behaves as before.
/// </summary>
internal sealed class LoopHoister
{
    // A value's depth is how many of the loops around it have to turn for it to change: 0 where none can change it.
    private readonly Dictionary<IrVariable, int> variableDepths = [];
    private readonly List<(HierarchySet Hierarchies, int Depth)> scopes = [];
    private int loopDepth;

    // Inside a value that is evaluated once for some loop, only loops of its own are worth hoisting from.
    private int settledDepth;

    public static IrProgram Run(IrProgram program)
    {
        var hoister = new LoopHoister();
        return program.HidesVolatility
            ? program
            : program.Rewrite(method => method.Body.IsExpensive ? hoister.Visit(method.Body) : method.Body);
    }

    private int DepthOf(IrNode node)
    {
        if (!node.IsReusable)
        {
            return loopDepth;
        }

        int depth = 0;
        foreach (IrVariable variable in node.FreeVariables.Items)
        {
            depth = Math.Max(depth, variableDepths[variable]);
        }

        foreach ((HierarchySet hierarchies, int scopeDepth) in scopes)
        {
            depth = hierarchies.Overlaps(node.Reads) ? Math.Max(depth, scopeDepth) : depth;
        }

        return depth;
    }

    private IrNode Visit(IrNode node)
    {
        bool isWork = node is IrInvoke or IrRead || !node.Children.IsEmpty;
        if (!isWork)
        {
            return node;
        }

        int depth = loopDepth > settledDepth ? DepthOf(node) : loopDepth;
        if (depth == loopDepth)
        {
            return VisitChildren(node);
        }

        int outer = settledDepth;
        settledDepth = loopDepth;
        IrNode body = VisitChildren(node);
        settledDepth = outer;
        return new IrHoisted(new IrVariable(node.Type, "invariant"), depth, body);
    }

    private IrNode VisitChildren(IrNode node) => node switch
    {
        IrLet let => VisitLet(let),
        IrScope scope => VisitScope(scope),
        IrLoop loop => VisitLoop(loop),
        IrRead read when read.Type == typeof(Number) && loopDepth > settledDepth =>
            new IrRead(read.Type, read.Site, read.Map(Visit).Children) { Line = FindLine(read) },
        _ => node.Map(Visit),
    };

    private IrNode VisitLet(IrLet let)
    {
        IrNode value = Visit(let.Value);
        variableDepths[let.Variable] = DepthOf(let.Value);
        return let.With([value, Visit(let.Body)]);
    }

    private IrNode VisitScope(IrScope scope)
    {
        IrNode member = Visit(scope.Member);
        scopes.Add((scope.Candidates, DepthOf(scope.Member)));
        IrNode body = Visit(scope.Body);
        scopes.RemoveAt(scopes.Count - 1);
        return scope.With([member, body]);
    }

    private IrNode VisitLoop(IrLoop loop)
    {
        IrNode count = Visit(loop.Count);
        IrNode seed = Visit(loop.Seed);
        loopDepth++;
        variableDepths[loop.State] = loopDepth;
        variableDepths[loop.Index] = loopDepth;
        IrNode step = Visit(loop.Step);
        loopDepth--;
        return loop.With([count, seed, step]);
    }

    // The line lasts for as long as the other coordinates stay the same, which may be several loops.
    private ReadLine? FindLine(IrRead read)
    {
        int? moving = null;
        int depthOfOthers = 0;
        for (int position = 0; position < read.Children.Length; position++)
        {
            int depth = DepthOf(read.Children[position]);
            if (depth == loopDepth && moving is null)
            {
                moving = position;
            }
            else
            {
                depthOfOthers = Math.Max(depthOfOthers, depth);
            }
        }

        return moving is int along && depthOfOthers < loopDepth ? new ReadLine(along, depthOfOthers) : null;
    }
}
