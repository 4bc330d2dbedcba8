using MdxCompiler.Ir;

namespace MdxCompiler.Optimization;

/// <summary>
/// Evaluates a repeated expression once. In <c>IIf(Sales > 0, Profit / Sales, NULL)</c> the condition's read of Sales
/// is left in a variable for the quotient. Nothing moves, so errors come in the same order.
/// </summary>
internal sealed class CommonSubexpressions
{
    // Nodes are known by their place in the body, in preorder: inlining can put one node in several places.
    private readonly Dictionary<int, IrVariable> definitions = [];
    private readonly Dictionary<int, IrVariable> uses = [];
    private int nextPlace;

    private CommonSubexpressions(List<Repeat> repeats)
    {
        foreach (Repeat repeat in repeats)
        {
            definitions.TryAdd(repeat.FirstPlace, new IrVariable(repeat.Type, "shared"));
            uses[repeat.Place] = definitions[repeat.FirstPlace];
        }
    }

    public static IrProgram Run(IrProgram program)
    {
        var numbering = new ValueNumbering();
        return program.HidesVolatility ? program : program.Rewrite(method =>
            numbering.FindRepeats(method.Body) is [_, ..] repeats
                ? new CommonSubexpressions(repeats).Visit(method.Body)
                : method.Body);
    }

    private IrNode Visit(IrNode node)
    {
        int place = nextPlace;
        if (uses.TryGetValue(place, out IrVariable? known))
        {
            nextPlace += node.Size;
            return known;
        }

        nextPlace++;
        IrNode rewritten = node.Map(Visit);
        return definitions.TryGetValue(place, out IrVariable? variable) ? new IrShared(variable, rewritten) : rewritten;
    }
}
