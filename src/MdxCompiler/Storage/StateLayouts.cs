namespace MdxCompiler.Storage;

/// <summary>
/// How the states of a fused scan are laid out. A layout is a type, so that its values are constants to the JIT.
/// </summary>
internal interface IStateLayout
{
    /// <summary>
    /// How far apart the copies of the states are, or 0 for one copy. Rows go to the copies in turn: with few cells, or
    /// facts in order, a row would otherwise often wait for the one before to store its state.
    /// </summary>
    static abstract int CopySpacing { get; }

    /// <summary>
    /// Whether there is a state for each key of the only key column, and not for each cell, which saves a look-up for
    /// every row.
    /// </summary>
    static abstract bool IsByKey { get; }
}

internal readonly struct PlainStates : IStateLayout
{
    public static int CopySpacing => 0;

    public static bool IsByKey => false;
}

internal readonly struct CopiedStates : IStateLayout
{
    /// <summary>All the copies of this many states fit in the first-level cache.</summary>
    public const int MaxStates = 512;

    public static int CopySpacing => (2 * MaxStates) + 8;

    public static bool IsByKey => false;
}

internal readonly struct CopiedStatesByKey : IStateLayout
{
    public static int CopySpacing => CopiedStates.MaxStates + 8;

    public static bool IsByKey => true;
}
