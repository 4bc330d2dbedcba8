using System.Runtime.InteropServices;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Ir;

/// <summary>What an expression does besides giving a value. A node has all the effects of its children.</summary>
[Flags]
internal enum Effects
{
    None = 0,

    /// <summary>It loops, or does other work that is worth a look-up to avoid.</summary>
    Expensive = 1,

    /// <summary>It reads or writes more than the current members, so it is never cached, shared or moved.</summary>
    Volatile = 2,

    /// <summary>It may take scratch memory.</summary>
    UsesScratch = 4,
}

/// <summary>
/// An immutable, typed expression in which every coercion, lazy branch and change of context is explicit. Children are
/// evaluated in order. Each node knows whose current members it reads and what effects it has, which is what lets
/// the passes move and cache it.
/// </summary>
internal abstract class IrNode
{
    protected IrNode(
        Type type, ImmutableArray<IrNode> children, HierarchySet reads = default, Effects effects = default)
    {
        Type = type;
        Children = children;
        Reads = reads;
        Effects = effects;
        foreach (IrNode child in children)
        {
            Reads |= child.Reads;
            Effects |= child.Effects;
            Size += child.Size;
            Height = Math.Max(Height, child.Height + 1);
            FreeVariables = FreeVariables.Union(child.FreeVariables);
        }
    }

    public Type Type { get; }

    public ImmutableArray<IrNode> Children { get; }

    /// <summary>The hierarchies whose current member can change the value.</summary>
    public HierarchySet Reads { get; protected init; }

    public Effects Effects { get; }

    public VariableSet FreeVariables { get; protected init; }

    /// <summary>The number of nodes in the tree.</summary>
    public int Size { get; } = 1;

    public int Height { get; } = 1;

    public bool IsExpensive => (Effects & Effects.Expensive) != 0;

    public bool IsVolatile => (Effects & Effects.Volatile) != 0;

    public bool UsesScratch => (Effects & Effects.UsesScratch) != 0;

    /// <summary>Whether the value is a buffer that its user goes on to fill, so that each use needs its own.</summary>
    public virtual bool IsBuffer => Type == typeof(SetBuilder) || Type == typeof(CellWriter);

    /// <summary>Whether one evaluation can stand in for another in the same context.</summary>
    public bool IsReusable => !IsBuffer && !IsVolatile;

    /// <summary>The node with each child rewritten, in order; the node itself if none has changed.</summary>
    public IrNode Map(Func<IrNode, IrNode> rewrite)
    {
        IrNode[]? changed = null;
        for (int position = 0; position < Children.Length; position++)
        {
            IrNode child = rewrite(Children[position]);
            if (child != Children[position])
            {
                changed ??= [.. Children];
                changed[position] = child;
            }
        }

        return changed is null ? this : With(ImmutableCollectionsMarshal.AsImmutableArray(changed));
    }

    /// <summary>The tree with a rule applied to every node, children first.</summary>
    public IrNode RewriteBottomUp(Func<IrNode, IrNode> rule)
    {
        Func<IrNode, IrNode>? visit = null;
        visit = node => rule(node.Map(visit!));
        return visit(this);
    }

    /// <summary>Visits every node of the tree, parents first.</summary>
    public void ForEach(Action<IrNode> visit)
    {
        visit(this);
        foreach (IrNode child in Children)
        {
            child.ForEach(visit);
        }
    }

    /// <summary>The same kind of node over other children.</summary>
    public virtual IrNode With(ImmutableArray<IrNode> children) => this;
}
