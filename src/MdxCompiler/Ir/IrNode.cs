using MdxCompiler.Model;

namespace MdxCompiler.Ir;

/// <summary>What an expression does besides giving a value. A node has all the effects of its children.</summary>
[Flags]
internal enum Effects
{
    None = 0,

    /// <summary>It loops, or does other work that is worth a look-up to avoid.</summary>
    Expensive = 1,

    /// <summary>It depends on more than the current members, such as the place of the cell on an axis; it is never cached or moved.</summary>
    Volatile = 2,

    /// <summary>It may take scratch memory.</summary>
    UsesScratch = 4,
}

/// <summary>
/// A typed expression without side effects, in which every coercion, lazy branch and change of context is explicit.
/// Each node knows whose current members it reads, which is what lets the optimiser move and cache it.
/// </summary>
internal abstract class IrNode
{
    protected IrNode(Type type, ImmutableArray<IrNode> children, HierarchySet reads = default, Effects effects = Effects.None)
    {
        (Type, Children, Reads, Effects) = (type, children, reads, effects);
        foreach (IrNode child in children)
        {
            (Reads, Effects, Size) = (Reads | child.Reads, Effects | child.Effects, Size + child.Size);
            FreeVariables = FreeVariables.IsEmpty ? child.FreeVariables : FreeVariables.Union(child.FreeVariables);
        }
    }

    public Type Type { get; }

    public ImmutableArray<IrNode> Children { get; }

    /// <summary>The hierarchies whose current member can change the value.</summary>
    public HierarchySet Reads { get; protected init; }

    public Effects Effects { get; }

    public ImmutableHashSet<IrVariable> FreeVariables { get; protected init; } = [];

    public int Size { get; } = 1;

    /// <summary>Whether the value is a buffer that its user goes on to fill, so that each use needs its own.</summary>
    public virtual bool IsBuffer => Type == typeof(Runtime.SetBuilder) || Type == typeof(Runtime.CellWriter);

    /// <summary>Whether one evaluation can stand in for another in the same context.</summary>
    public bool IsReusable => !IsBuffer && !Effects.HasFlag(Effects.Volatile);

    public IrNode Map(Func<IrNode, IrNode> rewrite) => Children.IsEmpty ? this : With([.. Children.Select(rewrite)]);

    public virtual IrNode With(ImmutableArray<IrNode> children) => this;

    /// <summary>What the node is, without its children, for <c>mdx explain</c>.</summary>
    public abstract string Describe();
}
