namespace MdxCompiler.Storage;

/// <summary>
/// A source for which every request is a round trip to a database, so that it pays to ask for much at once.
/// </summary>
internal interface IRemoteSource : ICuboidSource
{
    /// <summary>Whether one request can serve both measures.</summary>
    bool SharesFactsWith(IRemoteSource other);

    /// <summary>
    /// Builds the key's cuboid for each of some measures that share this one's facts; all of them or none.
    /// </summary>
    Cuboid[] Build(CuboidKey key, IReadOnlyList<IRemoteSource> measures, QueryBudget budget);

    /// <summary>
    /// For a measure that does not roll up: fetches, at the key's grains, what is needed to work it out over any group
    /// of those cells.
    /// </summary>
    /// <returns>
    /// What builds a cuboid whose grains and filters are no finer than the key's grains; null if that would take too
    /// much memory.
    /// </returns>
    Func<CuboidKey, Cuboid>? Extract(CuboidKey key, QueryBudget budget);
}
