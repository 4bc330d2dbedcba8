using MdxCompiler.Model;

namespace MdxCompiler.Ir;

/// <summary>The variables of a loop over a set, and the hierarchies of its tuples.</summary>
internal sealed class SetCursor(ImmutableArray<HierarchySet> shape)
{
    /// <summary>A set that holds at least the tuples to be visited.</summary>
    public IrVariable Tuples { get; } = new(typeof(TupleSet), "set");

    /// <summary>The position in <see cref="Tuples"/> of the tuple that is current.</summary>
    public IrVariable Index { get; } = new(typeof(int), "index");

    public ImmutableArray<HierarchySet> Shape => shape;

    /// <summary>The hierarchies in which every tuple of a shape has a member.</summary>
    public static HierarchySet Pinned(ImmutableArray<HierarchySet> shape)
    {
        HierarchySet pinned = HierarchySet.None;
        foreach (HierarchySet candidates in shape)
        {
            pinned |= candidates.Single is null ? HierarchySet.None : candidates;
        }

        return pinned;
    }
}

/// <summary>The state starts as the seed, and becomes the step with each tuple of the set current in turn.</summary>
internal sealed class IrFold : IrNode
{
    public IrFold(SetCursor cursor, IrVariable state, IrNode set, IrNode seed, IrNode step)
        : base(state.Type, [set, seed, step], effects: Effects.Expensive)
    {
        Cursor = cursor;
        State = state;
        Reads = set.Reads | seed.Reads | (step.Reads - SetCursor.Pinned(cursor.Shape));
        FreeVariables = FreeVariables.Without(state).Without(cursor.Tuples).Without(cursor.Index);
    }

    public SetCursor Cursor { get; }

    public IrVariable State { get; }

    public IrNode Set => Children[0];

    public IrNode Seed => Children[1];

    public IrNode Step => Children[2];

    public override IrNode With(ImmutableArray<IrNode> children) =>
        new IrFold(Cursor, State, children[0], children[1], children[2]);
}

/// <summary>The tuples of a set at which a condition holds.</summary>
internal sealed class IrFilter : IrNode
{
    public IrFilter(SetCursor cursor, IrNode set, IrNode condition)
        : base(typeof(TupleSet), [set, condition], effects: Effects.Expensive | Effects.UsesScratch)
    {
        Cursor = cursor;
        Reads = set.Reads | (condition.Reads - SetCursor.Pinned(cursor.Shape));
        FreeVariables = FreeVariables.Without(cursor.Tuples).Without(cursor.Index);
    }

    public SetCursor Cursor { get; }

    public IrNode Set => Children[0];

    public IrNode Condition => Children[1];

    public override IrNode With(ImmutableArray<IrNode> children) => new IrFilter(Cursor, children[0], children[1]);
}

/// <summary>A set whose user needs only some of its tuples, so that a pass may put a subset in its place.</summary>
internal abstract class IrCandidates(HierarchySet pinned, ImmutableArray<IrNode> children)
    : IrNode(typeof(TupleSet), children)
{
    public IrNode Set => Children[0];

    /// <summary>The hierarchies whose current member has no bearing on which tuples are needed.</summary>
    public HierarchySet Pinned => pinned;
}

/// <summary>Needed are the tuples that have a value with some tuple of another set, which is cheap to repeat.</summary>
internal sealed class IrNonEmptyCandidates(HierarchySet pinned, IrNode set, IrNode across)
    : IrCandidates(pinned, [set, across])
{
    public IrNode Across => Children[1];

    public override IrNode With(ImmutableArray<IrNode> children) =>
        new IrNonEmptyCandidates(Pinned, children[0], children[1]);
}

/// <summary>Needed are the tuples at which a value is not empty, and the first few whatever their value.</summary>
internal sealed class IrRankingCandidates : IrCandidates
{
    public IrRankingCandidates(HierarchySet pinned, IrNode set, IrNode leading, IrNode value)
        : base(pinned, [set, leading, value]) => Reads = set.Reads | leading.Reads;

    /// <summary>How many tuples at the start are needed; an int that is cheap to repeat.</summary>
    public IrNode Leading => Children[1];

    /// <summary>The value, which is here to be analysed and is never evaluated.</summary>
    public IrNode Value => Children[2];

    public override IrNode With(ImmutableArray<IrNode> children) =>
        new IrRankingCandidates(Pinned, children[0], children[1], children[2]);
}
