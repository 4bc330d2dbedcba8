using System.Runtime.InteropServices;
using MdxCompiler.Model;

namespace MdxCompiler.Storage;

/// <summary>One tier of one hierarchy: an edge of a cuboid.</summary>
internal readonly record struct Grain(Hierarchy Hierarchy, int TierNumber)
{
    public Tier Tier => Hierarchy.Table.Tiers[TierNumber];
}

/// <summary>
/// Names a cuboid: a measure grouped by some grains, outermost first, over the facts that lie in every filter.
/// A reader refills one key to probe the cache without allocating, and hands over a <see cref="Clone"/> on a miss.
/// </summary>
internal sealed class CuboidKey : IEquatable<CuboidKey>
{
    public ICuboidSource? Source { get; set; }

    public List<Grain> Grains { get; init; } = [];

    public List<Selection> Filters { get; init; } = [];

    /// <summary>How many cells the cuboid spans, occupied or not.</summary>
    public long CellCount => Grains.Aggregate(1L, (cells, grain) => cells * grain.Tier.Count);

    /// <summary>
    /// The memory that the key keeps alive, which for a large filter can be far more than the cuboid's.
    /// </summary>
    public long Bytes => 256 + Filters.Sum(filter => filter.Bytes);

    /// <summary>How far apart the cells of neighbouring members of a grain are.</summary>
    public long StrideOf(int grain)
    {
        long stride = 1;
        for (int inner = grain + 1; inner < Grains.Count; inner++)
        {
            stride *= Grains[inner].Tier.Count;
        }

        return stride;
    }

    public CuboidKey Clone() => For(Source);

    /// <summary>The key of the same cuboid for another measure.</summary>
    public CuboidKey For(ICuboidSource? source) =>
        new() { Source = source, Grains = [.. Grains], Filters = [.. Filters] };

    public bool Equals(CuboidKey? other) =>
        other is not null && Equals(Source, other.Source)
        && CollectionsMarshal.AsSpan(Grains).SequenceEqual(CollectionsMarshal.AsSpan(other.Grains))
        && CollectionsMarshal.AsSpan(Filters).SequenceEqual(CollectionsMarshal.AsSpan(other.Filters));

    public override bool Equals(object? obj) => Equals(obj as CuboidKey);

    public override int GetHashCode()
    {
        int hash = Source?.GetHashCode() ?? 0;
        foreach (Grain grain in Grains)
        {
            hash = (hash * 8191) + (grain.Hierarchy.Ordinal * 61) + grain.TierNumber;
        }

        foreach (Selection filter in Filters)
        {
            hash = (hash * 8191) + filter.GetHashCode();
        }

        return hash;
    }
}
