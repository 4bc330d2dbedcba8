namespace MdxCompiler.Model;

/// <summary>What a level's members stand for.</summary>
internal enum LevelKind
{
    Regular,
    All,
    Year,
    HalfYear,
    Quarter,
    Month,
    Week,
    Day,

    /// <summary>Hours and the like: time, but no unit that a function knows.</summary>
    OtherTime,
}

internal sealed record LevelDefinition(string Name, LevelKind Kind, ImmutableArray<MemberProperty> Properties)
{
    public string? Caption { get; init; }

    public Metadata Metadata { get; init; } = Metadata.None;

    public bool IsParentChild { get; init; }
}

/// <summary>
/// A run of consecutive member indexes that facts are grouped by. A level is one tier, except that
/// a parent-child level has one for each generation and a last one for its data members.
/// </summary>
internal readonly record struct Tier(int First, int Count, int Level)
{
    public bool Contains(int index) => (uint)(index - First) < (uint)Count;
}

/// <summary>
/// The stored members of a hierarchy as columns, by member index; cubes that share a dimension share its table.
/// Members are numbered tier by tier in hierarchy order, after the null member at 0.
/// </summary>
internal sealed class MemberTable
{
    public const string NullName = "#null";

    public required ImmutableArray<LevelDefinition> Levels { get; init; }

    public required ImmutableArray<Tier> Tiers { get; init; }

    public required string[] Names { get; init; }

    public required object?[] Keys { get; init; }

    /// <summary>The member that each one rolls up to, hidden or not; 0 for a root.</summary>
    public required int[] Parents { get; init; }

    public string?[]? Captions { get; init; }

    /// <summary>Other names that members answer to, so that saved formulas still find them.</summary>
    public (string Name, int Index)[] Aliases { get; init; } = [];

    /// <summary>
    /// Members that hold facts but that navigation skips: the gaps of a ragged hierarchy, and data members.
    /// </summary>
    public bool[]? Hidden { get; init; }

    public Period[]? Periods { get; init; }

    /// <summary>What to add to a parent-child member's index to get its data member; 0 in other hierarchies.</summary>
    public int DataMemberOffset { get; init; }

    public int Length => Names.Length;

    public bool HasAll => Levels[0].Kind == LevelKind.All;

    public bool IsHidden(int index) => Hidden is not null && Hidden[index];

    public bool IsDataMember(int index) => index >= Length - DataMemberOffset;

    /// <summary>The member of <paramref name="tier"/> that a member rolls up to, or 0.</summary>
    public int AncestorIn(Tier tier, int index)
    {
        while (index >= tier.First + tier.Count)
        {
            index = Parents[index];
        }

        return tier.Contains(index) ? index : 0;
    }
}
