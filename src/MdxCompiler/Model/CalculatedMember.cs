namespace MdxCompiler.Model;

/// <summary>Where a calculated member sits in its hierarchy. Its formula is the compiler's business.</summary>
internal sealed record CalculatedMember(string Name, Level Level, Member Parent)
{
    /// <summary>The lowest solve order, that of the members that stand for a compound slicer.</summary>
    public const int SlicerSolveOrder = -99_999;

    public int SolveOrder { get; init; }

    public string? Caption { get; init; }

    public bool IsVisible { get; init; } = true;

    /// <summary>The place among the measures, for one that the cube carries.</summary>
    public int? Ordinal { get; init; }

    /// <summary>Whether functions that list members give this one; it can always be named.</summary>
    public bool IsListed { get; init; } = true;

    /// <summary>The properties that the definition gives as literals, by name in any letter case.</summary>
    public ImmutableDictionary<string, string> Properties { get; init; } =
        ImmutableDictionary.Create<string, string>(StringComparer.OrdinalIgnoreCase);

    /// <summary>The tuples that a member made at run time aggregates; such a member has no formula.</summary>
    public Selection? Rollup { get; init; }

    /// <summary>Whether the rollup is another set moved sideways, as by <c>PrevMember</c>.</summary>
    public bool IsShifted { get; init; }

    /// <summary>
    /// The stored member that this one takes the place of, as a visual total does; else a null member.
    /// </summary>
    public Member StandsFor { get; init; }
}
