namespace MdxCompiler.Model;

/// <summary>
/// A member of a cube in one <see cref="int"/>: the hierarchy's ordinal above the member's index. Index 0 is the
/// hierarchy's null member, stored members follow tier by tier, and calculated members take the top indexes.
/// </summary>
internal readonly record struct Member(int Id)
{
    public const int MaxHierarchies = 128;
    public const int FirstCalculatedIndex = 0xF00000;
    public const int MaxCalculated = IndexMask - FirstCalculatedIndex;

    private const int IndexBits = 24;
    private const int IndexMask = (1 << IndexBits) - 1;

    public Member(int hierarchy, int index)
        : this((hierarchy << IndexBits) | index)
    {
    }

    /// <summary>The ordinal of the member's hierarchy in its cube. Measures is 0.</summary>
    public int Hierarchy => Id >> IndexBits;

    public int Index => Id & IndexMask;

    public bool IsNull => Index == 0;

    public bool IsCalculated => Index >= FirstCalculatedIndex;

    public bool IsMeasure => Hierarchy == 0;

    /// <summary>The place of a calculated member in its <see cref="MemberDirectory"/>.</summary>
    public int CalculatedOrdinal => Index - FirstCalculatedIndex;

    /// <summary>The null member of the same hierarchy.</summary>
    public Member Null => new(Id & ~IndexMask);

    public override string ToString() => $"{Hierarchy}:{Index}";
}
