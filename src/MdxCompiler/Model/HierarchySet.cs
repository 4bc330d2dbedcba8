namespace MdxCompiler.Model;

/// <summary>A set of a cube's hierarchies, by ordinal.</summary>
internal readonly record struct HierarchySet(UInt128 Bits)
{
    public static HierarchySet None => default;

    public static HierarchySet All => new(UInt128.MaxValue);

    public static HierarchySet Measures => Of(0);

    public bool IsEmpty => Bits == 0;

    public int Count => (int)UInt128.PopCount(Bits);

    /// <summary>The one ordinal in the set, or null when there are none or several.</summary>
    public int? Single => Count == 1 ? (int)UInt128.TrailingZeroCount(Bits) : null;

    public static HierarchySet operator |(HierarchySet left, HierarchySet right) => new(left.Bits | right.Bits);

    public static HierarchySet operator &(HierarchySet left, HierarchySet right) => new(left.Bits & right.Bits);

    public static HierarchySet operator -(HierarchySet left, HierarchySet right) => new(left.Bits & ~right.Bits);

    public static HierarchySet Of(int ordinal) => new(UInt128.One << ordinal);

    public static HierarchySet Of(IEnumerable<Hierarchy> hierarchies) => Union(hierarchies.Select(hierarchy => Of(hierarchy.Ordinal)));

    public static HierarchySet Union(IEnumerable<HierarchySet> sets) => sets.Aggregate(None, (union, set) => union | set);

    public bool Contains(int ordinal) => Overlaps(Of(ordinal));

    public bool Overlaps(HierarchySet other) => (Bits & other.Bits) != 0;

    public IEnumerable<int> Ordinals()
    {
        for (UInt128 rest = Bits; rest != 0; rest &= rest - 1)
        {
            yield return (int)UInt128.TrailingZeroCount(rest);
        }
    }

    public override string ToString() => Count > Member.MaxHierarchies / 2 ? "{all}" : $"{{{string.Join(", ", Ordinals())}}}";
}
