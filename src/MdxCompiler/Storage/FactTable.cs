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
    /// <summary>How many facts the rows stand for: more than they are, if they are the cells of a cuboid.</summary>
    public int FactCount { get; init; } = RowCount;

    public FactLink? LinkTo(Hierarchy hierarchy) =>
        Links.GetValueOrDefault(hierarchy.Name) is { } link && link.Members == hierarchy.Table ? link : null;

    /// <summary>
    /// Whether each row falls in the same cell of a key's cuboid in both tables. A measure on its own date has a table
    /// of its own, which differs from the others only in its links to time.
    /// </summary>
    public bool LocatesLike(FactTable other, CuboidKey key) =>
        ReferenceEquals(this, other) || (RowCount == other.RowCount && LinksFor(key).SetEquals(other.LinksFor(key)));

    private HashSet<(string Hierarchy, FactLink? Link)> LinksFor(CuboidKey key) =>
    [
        .. key.Grains.Select(grain => grain.Hierarchy)
            .Concat(key.Filters.SelectMany(filter => filter.Hierarchies))
            .Select(hierarchy => (hierarchy.Name, LinkTo(hierarchy))),
        .. Links.Where(link => link.Value.IsRequired).Select(link => (link.Key, link.Value)),
    ];
}
