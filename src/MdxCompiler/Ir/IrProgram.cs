using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Ir;

/// <summary>
/// A query in IR: its methods, and what the runtime needs to know about them. Each pass makes a new one.
/// </summary>
internal sealed record IrProgram
{
    /// <summary>The methods. Until inlining, each comes after those that it calls, recursion aside.</summary>
    public required ImmutableArray<IrMethod> Methods { get; init; }

    /// <summary>One more than the highest number that a method has had.</summary>
    public required int MethodCount { get; init; }

    public required QueryLayout Layout { get; init; }

    public required MemberDirectory Members { get; init; }

    public required MdxLimits Limits { get; init; }

    /// <summary>The hierarchies that the runtime may itself change while it evaluates a compound slicer.</summary>
    public HierarchySet CompoundSlicer { get; init; }

    /// <summary>The hierarchies of the sets from which empty tuples are dropped.</summary>
    public HierarchySet NonEmptyHierarchies { get; init; }

    /// <summary>Whether the interpreter may hand a running query over to the code that is compiled from this.</summary>
    public bool IsResumable { get; init; }

    public long Size => Methods.Sum(method => (long)method.Body.Size);

    /// <summary>The height of the tallest body.</summary>
    public int Height
    {
        get
        {
            int height = 0;
            foreach (IrMethod method in Methods)
            {
                height = Math.Max(height, method.Body.Height);
            }

            return height;
        }
    }

    /// <summary>
    /// Whether a cell read or a recursive call can hide a volatile expression, so that no value may be reused.
    /// </summary>
    public bool HidesVolatility => Methods.Any(method =>
        method.Body.IsVolatile && (method.Symbol.IsDispatched || Methods.Any(other => other.Symbol.IsRecursive)));

    public static void RequireSize(long size, MdxLimits limits) => QueryBudget.Require(
        "the compiled query in steps", size, nameof(MdxLimits.MaxCompiledSteps), limits.MaxCompiledSteps);

    /// <summary>The program with another body for each method.</summary>
    public IrProgram Rewrite(Func<IrMethod, IrNode> rewrite) => this with
    {
        Methods = ImmutableArray.CreateRange(Methods, method =>
            rewrite(method) is var body && body == method.Body ? method : method with { Body = body }),
    };

    /// <summary>
    /// The program with a rule applied to every node, children first, of the methods that have a loop.
    /// </summary>
    public IrProgram RewriteLoops(Func<IrNode, IrNode> rule) =>
        Rewrite(method => method.Body.IsExpensive ? method.Body.RewriteBottomUp(rule) : method.Body);

    /// <summary>The same for all programs that differ only in their constants, and seldom for others.</summary>
    public int ShapeHash()
    {
        var hash = default(HashCode);
        foreach (IrMethod method in Methods)
        {
            method.Body.ForEach(node => hash.Add(node is IrCall call ? call.Callee : (object)node.GetType()));
        }

        return hash.ToHashCode();
    }
}
