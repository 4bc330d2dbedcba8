using MdxCompiler.Runtime;

namespace MdxCompiler.Ir;

/// <summary>
/// A loop's step in several versions. A turn takes the ordinary one; then, once the query is hot, each fast path takes
/// as many further turns of the stride as it can.
/// </summary>
internal sealed class IrVersions(ImmutableArray<IrNode> versions) : IrNode(versions[0].Type, versions)
{
    public IrNode Ordinary => Children[0];

    public IEnumerable<IrFastPath> FastPaths => Children.Skip(1).Cast<IrFastPath>();

    public override IrNode With(ImmutableArray<IrNode> children) => new IrVersions(children);
}

/// <summary>
/// A version of a step that has no slow paths. Where one of its guards fails, it falls back: the turn is left to the
/// ordinary version. That is safe because a step has no effect before its end.
/// </summary>
internal sealed class IrFastPath(int width, IrNode step) : IrWrapper(step)
{
    /// <summary>How many turns it takes at once.</summary>
    public int Width => width;

    public override IrNode With(ImmutableArray<IrNode> children) => new IrFastPath(width, children[0]);
}

/// <summary>In a fast path: the body, if it passes a test.</summary>
internal sealed class IrGuard(Callee test, IrNode body) : IrWrapper(body)
{
    public Callee Test => test;

    public override IrNode With(ImmutableArray<IrNode> children) => new IrGuard(test, children[0]);
}

/// <summary>In a fast path: the value of an <see cref="IrHoisted"/>, if an ordinary turn has evaluated it.</summary>
internal sealed class IrHoistedValue(IrVariable invariant) : IrNode(invariant.Type, [])
{
    public IrVariable Invariant => invariant;
}

/// <summary>
/// In a fast path: a cell, if it lies where an ordinary turn has aimed the site's reader, or on the site's line. For a
/// line the only child is the coordinate that changes. If that is a member for each lane, so is the result.
/// </summary>
internal sealed class IrDirectRead(Type type, ReadSite site, bool isOnLine, ImmutableArray<IrNode> coordinates)
    : IrNode(type, coordinates)
{
    public ReadSite Site => site;

    public bool IsOnLine => isOnLine;

    /// <summary>
    /// If set, the result is the cells of the member at this child and of the next few, side by side.
    /// </summary>
    public int? LanePosition { get; init; }

    public override IrNode With(ImmutableArray<IrNode> children) =>
        new IrDirectRead(Type, site, isOnLine, children) { LanePosition = LanePosition };
}
