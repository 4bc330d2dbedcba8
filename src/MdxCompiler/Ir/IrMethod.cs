using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Ir;

/// <summary>
/// What may differ from the slicer's context at some point: the hierarchies whose member may be another one (Varying),
/// and those among them that take many members in turn (Iterated).
/// </summary>
internal readonly record struct Variation(HierarchySet Varying, HierarchySet Iterated)
{
    public static Variation operator |(Variation left, Variation right) => new(left.Varying | right.Varying, left.Iterated | right.Iterated);

    public static Variation Over(HierarchySet hierarchies) => new(hierarchies, hierarchies);

    public Variation Inside(IrScope scope) =>
        new(Varying | scope.Candidates, scope.Member is IrConstant ? Iterated - scope.Candidates : Iterated | scope.Candidates);
}

/// <summary>One method of the generated class.</summary>
internal sealed class IrMethod(string name, Type type)
{
    public string Name => name;

    public Type Type => type;

    /// <summary>Null while the method is being lowered.</summary>
    public IrNode? Body { get; set; }

    /// <summary>The calculated member whose formula this is.</summary>
    public Member? Formula { get; init; }

    public bool IsRecursive { get; set; }

    /// <summary>The number by which the runtime calls it, if it does.</summary>
    public int? Entry { get; set; }

    /// <summary>Whether the runtime may call it from any cell read.</summary>
    public bool IsDispatched { get; set; }

    /// <summary>What may differ from the slicer's context when it is called.</summary>
    public Variation Variation { get; set; }
}

/// <summary>A lowered query: its methods, and what the runtime needs to know about them.</summary>
internal sealed record IrProgram(ImmutableArray<IrMethod> Methods, QueryLayout Layout, CubeSchema Schema)
{
    /// <summary>The hierarchies that the runtime may itself change while it evaluates a compound slicer.</summary>
    public HierarchySet CompoundSlicer { get; init; }

    /// <summary>Whether a cell read or a recursive call can hide a volatile expression, so that no value may be reused.</summary>
    public bool HidesVolatility =>
        Methods.Any(method => method.Body!.Effects.HasFlag(Effects.Volatile) && (method.IsDispatched || Methods.Any(other => other.IsRecursive)));
}
