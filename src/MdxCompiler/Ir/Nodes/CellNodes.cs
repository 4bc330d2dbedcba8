using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Ir;

/// <summary>
/// The current cell, of a stored measure if one is given. A pass turns it into an <see cref="IrRead"/>.
/// </summary>
internal sealed class IrCell(Type type, Member? measure)
    : IrNode(type, [], measure is null ? HierarchySet.All : HierarchySet.All - HierarchySet.Measures)
{
    public Member? Measure => measure;
}

/// <summary>A cell at explicit coordinates, one for each hierarchy of the site.</summary>
internal sealed class IrRead(Type type, ReadSite site, ImmutableArray<IrNode> coordinates) : IrNode(type, coordinates)
{
    public ReadSite Site => site;

    /// <summary>Set where just one coordinate changes within a loop.</summary>
    public ReadLine? Line { get; init; }

    public override IrNode With(ImmutableArray<IrNode> children) => new IrRead(Type, site, children) { Line = Line };
}

/// <summary>The cells that a read comes to while only one of its coordinates changes.</summary>
/// <param name="Position">The coordinate that changes.</param>
/// <param name="Loop">The loop for a run of which the others stay the same, by the number of loops around it.</param>
internal sealed record ReadLine(int Position, int Loop);
