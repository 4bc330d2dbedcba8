using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Ir;

/// <summary>
/// The body, evaluated once for each combination of the current members of the key, and for each set if there is one.
/// </summary>
internal sealed class IrMemo : IrNode
{
    public IrMemo(HierarchySet key, IrNode body, IrVariable? set = null)
        : this(new MemoSite(key), set is null ? [body] : [set, body])
    {
    }

    private IrMemo(MemoSite site, ImmutableArray<IrNode> children)
        : base(children[^1].Type, children, site.Key) => Site = site;

    /// <summary>Names the table of values, which both tiers share.</summary>
    public MemoSite Site { get; }

    public IrNode? Set => Children.Length > 1 ? Children[0] : null;

    public IrNode Body => Children[^1];

    /// <summary>
    /// Whether the key may never come again, so that only a value that took real work is worth keeping.
    /// </summary>
    public bool IsSpeculative { get; init; }

    public IrNode WithBody(IrNode body) => With(Children.SetItem(Children.Length - 1, body));

    public override IrNode With(ImmutableArray<IrNode> children) =>
        new IrMemo(Site, children) { IsSpeculative = IsSpeculative };
}

/// <summary>The body, evaluated when first needed in each run of a loop.</summary>
internal sealed class IrHoisted(IrVariable invariant, int loop, IrNode body) : IrWrapper(body)
{
    /// <summary>Where the value is kept.</summary>
    public IrVariable Invariant => invariant;

    /// <summary>The loop, by the number of loops around it.</summary>
    public int Loop => loop;

    public override IrNode With(ImmutableArray<IrNode> children) => new IrHoisted(invariant, loop, children[0]);
}

/// <summary>The body, which is also left in a variable for whatever is sure to be evaluated after it.</summary>
internal sealed class IrShared(IrVariable variable, IrNode body) : IrWrapper(body)
{
    public IrVariable Variable => variable;

    public override IrNode With(ImmutableArray<IrNode> children) => new IrShared(variable, children[0]);
}
