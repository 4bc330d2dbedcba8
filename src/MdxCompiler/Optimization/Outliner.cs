using MdxCompiler.Ir;

namespace MdxCompiler.Optimization;

/// <summary>
/// Moves expressions that have grown large, such as a sum of a thousand terms, into methods of their own.
/// </summary>
internal sealed class Outliner(int firstNumber)
{
    /// <summary>
    /// The JIT stops optimising a method that is much longer, and C# allows only so many locals in one.
    /// </summary>
    public const int MaxMethodSize = 600;

    private readonly List<IrMethod> parts = [];

    public static IrProgram Run(IrProgram program)
    {
        var outliner = new Outliner(program.MethodCount);
        IrProgram smaller = program.Rewrite(method => outliner.OutlineChildren(method.Body));
        return smaller with
        {
            Methods = smaller.Methods.AddRange(outliner.parts),
            MethodCount = program.MethodCount + outliner.parts.Count,
        };
    }

    private IrNode OutlineChildren(IrNode node) => node.Size <= MaxMethodSize ? node : node.Map(Outline);

    private IrNode Outline(IrNode node)
    {
        node = OutlineChildren(node);
        if (node.Size <= MaxMethodSize || !node.FreeVariables.IsEmpty || node.IsBuffer)
        {
            return node;
        }

        var part = new MethodSymbol(firstNumber + parts.Count, MethodKind.Part, node.Type);
        parts.Add(part.Define(node));
        return new IrInvoke(part);
    }
}
