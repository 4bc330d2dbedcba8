using System.Numerics;

namespace MdxCompiler.Model;

/// <summary>
/// A set of a cube's hierarchies, with a bit for each ordinal. It is not a <see cref="UInt128"/>, since no method that
/// passes one can be compiled ahead of time.
/// </summary>
internal readonly record struct HierarchySet(ulong Low, ulong High)
{
    private const int BitsInHalf = 64;

    public static HierarchySet None => default;

    public static HierarchySet All => new(ulong.MaxValue, ulong.MaxValue);

    public static HierarchySet Measures => Of(0);

    public bool IsEmpty => (Low | High) == 0;

    public int Count => BitOperations.PopCount(Low) + BitOperations.PopCount(High);

    /// <summary>The one ordinal in the set, or null when there are none or several.</summary>
    public int? Single => Count == 1 ? First : null;

    private int First =>
        Low != 0 ? BitOperations.TrailingZeroCount(Low) : BitsInHalf + BitOperations.TrailingZeroCount(High);

    public static HierarchySet operator |(HierarchySet left, HierarchySet right) =>
        new(left.Low | right.Low, left.High | right.High);

    public static HierarchySet operator &(HierarchySet left, HierarchySet right) =>
        new(left.Low & right.Low, left.High & right.High);

    public static HierarchySet operator -(HierarchySet left, HierarchySet right) =>
        new(left.Low & ~right.Low, left.High & ~right.High);

    public static HierarchySet Of(int ordinal) =>
        ordinal < BitsInHalf ? new(1UL << ordinal, 0) : new(0, 1UL << (ordinal - BitsInHalf));

    public static HierarchySet Of(IEnumerable<Hierarchy> hierarchies) =>
        Union(hierarchies.Select(hierarchy => Of(hierarchy.Ordinal)));

    public static HierarchySet Union(IEnumerable<HierarchySet> sets)
    {
        HierarchySet union = None;
        foreach (HierarchySet set in sets)
        {
            union |= set;
        }

        return union;
    }

    public static HierarchySet Union(ImmutableArray<HierarchySet> shape)
    {
        HierarchySet union = None;
        foreach (HierarchySet position in shape)
        {
            union |= position;
        }

        return union;
    }

    public bool Contains(int ordinal) => Overlaps(Of(ordinal));

    public bool Overlaps(HierarchySet other) => !(this & other).IsEmpty;

    public IEnumerable<int> Ordinals()
    {
        for (HierarchySet rest = this; !rest.IsEmpty; rest -= Of(rest.First))
        {
            yield return rest.First;
        }
    }

    public override string ToString() => $"{{{string.Join(", ", Ordinals())}}}";
}
