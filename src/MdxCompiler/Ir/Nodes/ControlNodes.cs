using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Ir;

/// <summary>The body, with a value in a variable.</summary>
internal sealed class IrLet : IrNode
{
    public IrLet(IrVariable variable, IrNode value, IrNode body)
        : base(body.Type, [value, body])
    {
        Variable = variable;
        FreeVariables = value.FreeVariables.Union(body.FreeVariables.Without(variable));
    }

    public IrVariable Variable { get; }

    public IrNode Value => Children[0];

    public IrNode Body => Children[1];

    public override IrNode With(ImmutableArray<IrNode> children) => new IrLet(Variable, children[0], children[1]);
}

/// <summary>
/// The value of the first arm whose condition holds. The children are condition, value, condition, value, and so on,
/// and a last value for none.
/// </summary>
internal sealed class IrChoice(ImmutableArray<IrNode> parts) : IrNode(parts[^1].Type, parts)
{
    public IEnumerable<IrNode> Values => Children.Where((_, position) => IsValueAt(position));

    public bool IsValueAt(int position) => position % 2 == 1 || position == Children.Length - 1;

    public override IrNode With(ImmutableArray<IrNode> children) => new IrChoice(children);
}

/// <summary>
/// The body with a member as the current one of its hierarchy, which is one of <see cref="Candidates"/>.
/// </summary>
internal sealed class IrScope : IrNode
{
    public IrScope(HierarchySet candidates, IrNode member, IrNode body)
        : base(body.Type, [member, body])
    {
        Candidates = candidates;
        Reads = member.Reads | (candidates.Single is null ? body.Reads : body.Reads - candidates);
    }

    public HierarchySet Candidates { get; }

    public IrNode Member => Children[0];

    public IrNode Body => Children[1];

    public override IrNode With(ImmutableArray<IrNode> children) => new IrScope(Candidates, children[0], children[1]);
}

/// <summary>The state starts as the seed, and becomes the step once for each index below the count.</summary>
internal sealed class IrLoop : IrNode
{
    public IrLoop(IrVariable state, IrVariable index, IrNode count, IrNode seed, IrNode step, IrVariable? start = null)
        : base(state.Type, [count, seed, step], effects: Effects.Expensive)
    {
        State = state;
        Index = index;
        Start = start;
        FreeVariables = FreeVariables.Without(state).Without(index).Union(start?.FreeVariables ?? default);
    }

    public IrVariable State { get; }

    public IrVariable Index { get; }

    /// <summary>The first index, where that is not 0.</summary>
    public IrVariable? Start { get; }

    /// <summary>Where compiled code can take the loop over from the interpreter.</summary>
    public ResumePoint? ResumePoint { get; init; }

    public IrNode Count => Children[0];

    public IrNode Seed => Children[1];

    public IrNode Step => Children[2];

    /// <summary>Whether each turn is one cell of the result, after which scratch memory is reused.</summary>
    public bool IsCellLoop => Type == typeof(CellWriter);

    public IrNode WithStep(IrNode step) => step == Step ? this : With([Count, Seed, step]);

    public override IrNode With(ImmutableArray<IrNode> children) =>
        new IrLoop(State, Index, children[0], children[1], children[2], Start) { ResumePoint = ResumePoint };
}

/// <summary>
/// The method that finishes a loop, and the variables that it is handed, the state and the index last.
/// </summary>
internal sealed record ResumePoint(MethodSymbol Method, ImmutableArray<IrVariable> Variables);

/// <summary>A node around one expression, whose value it gives.</summary>
internal abstract class IrWrapper(IrNode body, Effects effects = default) : IrNode(body.Type, [body], effects: effects)
{
    public IrNode Body => Children[0];
}

/// <summary>The body, or empty where it fails. Limits and cancellation pass through.</summary>
internal sealed class IrCatch(IrNode body) : IrWrapper(body, Effects.UsesScratch)
{
    public override IrNode With(ImmutableArray<IrNode> children) => new IrCatch(children[0]);
}
