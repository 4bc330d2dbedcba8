using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>Where a measure that moves coordinates can have a value.</summary>
/// <param name="Measures">
/// Stored measures such that it is empty wherever they all are, totalled over the moved; null if there are none.
/// </param>
/// <param name="Moved">The hierarchies in which it reads at other members than the current one.</param>
internal sealed record MovedSupport(Member[]? Measures, HierarchySet Moved)
{
    /// <summary>By hierarchy, the entry that finds the members of a large set at which it may have a value.</summary>
    public ImmutableDictionary<int, int> Probes { get; init; } = ImmutableDictionary<int, int>.Empty;
}
