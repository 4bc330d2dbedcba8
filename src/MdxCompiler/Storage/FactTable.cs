using MdxCompiler.Model;

namespace MdxCompiler.Storage;

/// <summary>
/// Ties facts to one hierarchy. Hierarchies over the same dimension table share <paramref name="Keys"/>.
/// <paramref name="MemberOfKey"/> gives the lowest member's index for each key, or 0 where there is none.
/// </summary>
internal sealed record FactLink(MemberTable Members, NarrowColumn Keys, int[] MemberOfKey)
{
    /// <summary>
    /// Whether a fact without a member is left out even at All, as for a measure counted on its own date.
    /// </summary>
    public bool IsRequired { get; init; }
}

/// <summary>Rows of facts in memory, and their links by hierarchy name.</summary>
internal sealed record FactTable(int RowCount, ImmutableDictionary<string, FactLink> Links)
{
    public FactLink? LinkTo(Hierarchy hierarchy) =>
        Links.GetValueOrDefault(hierarchy.Name) is { } link && link.Members == hierarchy.Table ? link : null;
}
