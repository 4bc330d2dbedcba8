namespace MdxCompiler.Storage;

/// <summary>
/// Runs a <see cref="FusedScan{TReducer, TLayout}"/> over all the facts, in the layout that suits the cuboid. Exact
/// states come out the same whichever thread takes which rows, so a thread that is held up simply takes fewer.
/// </summary>
internal sealed class FusedPass<TReducer>(
    Reduction<TReducer> reduction, KeyMap[] maps, int cellCount, QueryBudget budget)
    where TReducer : struct, IReducer
{
    private const int RowsPerTake = 1 << 17;

    private readonly NarrowColumn codes = ((ExactColumn)reduction.Column!).Codes;
    private long rowsTaken;

    /// <summary>
    /// Folds rows until none are left. The result starts with a state for each cell; excluded facts land after those.
    /// </summary>
    public long[] TakePart()
    {
        if (cellCount > CopiedStates.MaxStates)
        {
            return Scan<PlainStates>((2 * cellCount) + 1);
        }

        if (maps is not [{ Offsets: { Length: <= CopiedStates.MaxStates } offsets }])
        {
            return Scan<CopiedStates>((2 * cellCount) + 1);
        }

        long[] byKey = Scan<CopiedStatesByKey>(offsets.Length);
        long[] states = new long[cellCount + 1];
        for (int key = 0; key < offsets.Length; key++)
        {
            reduction.Merge(states.AsSpan(offsets[key]), byKey.AsSpan(key, 1), StateColumns.Only, budget);
        }

        return states;
    }

    private long[] Scan<TLayout>(int length)
        where TLayout : struct, IStateLayout
    {
        var fused =
            new FusedScan<TReducer, TLayout>(maps[0], maps.Length > 1 ? maps[1] : null, codes, reduction.Reducer);
        long[] states =
            budget.NewArray<long>(length + ((FusedScan<TReducer, TLayout>.Copies - 1) * TLayout.CopySpacing));
        while (Interlocked.Add(ref rowsTaken, RowsPerTake) - RowsPerTake is var row && row < codes.Length)
        {
            budget.Check();
            fused.Add(states, (int)row, (int)Math.Min(RowsPerTake, codes.Length - row));
        }

        for (int copy = states.Length - length; copy > 0; copy -= TLayout.CopySpacing)
        {
            reduction.Merge(states, states.AsSpan(copy, length), StateColumns.Only, budget);
        }

        return states;
    }
}
