namespace MdxCompiler.Storage;

/// <summary>
/// Aggregates one measure. The scan over facts in memory is one such source; a database's GROUP BY is another.
/// </summary>
internal interface ICuboidSource
{
    /// <summary>
    /// Whether a member that stays the same for a whole query should come as a filter. Otherwise it comes as a grain,
    /// and the larger cuboid also serves queries for its peers.
    /// </summary>
    bool PrefersFilters { get; }

    /// <summary>The most cells, occupied or not, that one cuboid may span.</summary>
    long MaxCells { get; }

    /// <summary>Whether the measure's facts are tied to the hierarchy.</summary>
    bool IsLinkedTo(Hierarchy hierarchy);

    /// <summary>Builds the whole cuboid or throws. Every hierarchy in the key is linked.</summary>
    Cuboid Build(CuboidKey key, QueryBudget budget);
}
