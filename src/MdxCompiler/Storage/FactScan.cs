using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace MdxCompiler.Storage;

/// <summary>Takes a block of facts: the number of each one's state, negative if it has none, and its code.</summary>
internal delegate void BlockConsumer(ReadOnlySpan<long> states, ReadOnlySpan<long> codes);

/// <summary>One parallel pass over the facts for one cuboid, a block of rows at a time.</summary>
/// <param name="source">The measure.</param>
/// <param name="key">The cuboid.</param>
/// <param name="statesPerCell">How far apart the numbers of neighbouring cells' first states are.</param>
/// <param name="budget">The budget of the query that needs the cuboid.</param>
internal sealed class FactScan(ScanSource source, CuboidKey key, long statesPerCell, QueryBudget budget)
{
    /// <summary>Below this, handing work to another thread costs more than it saves.</summary>
    public const int MinRowsPerThread = 128 * BlockRows;

    // Two blocks of longs stay inside the first-level cache.
    private const int BlockRows = 1024;

    public CellLocator Locator { get; } = new(source.Facts, key, statesPerCell, budget);

    /// <summary>
    /// Does the work for each number below the count; on this thread alone unless <paramref name="isParallel"/>.
    /// </summary>
    public static T[] ForEach<T>(int count, bool isParallel, Func<int, T> work)
    {
        var results = new T[count];
        if (!isParallel)
        {
            for (int index = 0; index < count; index++)
            {
                results[index] = work(index);
            }

            return results;
        }

        try
        {
            Parallel.For(0, count, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, index =>
                results[index] = work(index));
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        return results;
    }

    /// <summary>
    /// Shares the rows out among threads, each of which is given its first row and the one after its last.
    /// </summary>
    public TPartial[] InParallel<TPartial>(long minRowsPerThread, Func<int, int, TPartial> scanRows)
    {
        int parts = (int)Math.Clamp(source.Facts.RowCount / minRowsPerThread, 1, Environment.ProcessorCount);
        return ForEach(parts, parts > 1, part => scanRows(Boundary(part), Boundary(part + 1)));

        int Boundary(int part) => (int)((long)source.Facts.RowCount * part / parts);
    }

    public void ReadBlocks(int firstRow, int endRow, BlockConsumer consume)
    {
        long[] stateBlock = new long[BlockRows];
        long[] codeBlock = new long[BlockRows];

        // Without a column, every fact has a value.
        Array.Fill(codeBlock, 1);
        for (int row = firstRow; row < endRow; row += BlockRows)
        {
            budget.Check();
            Span<long> states = stateBlock.AsSpan(0, Math.Min(BlockRows, endRow - row));
            Span<long> codes = codeBlock.AsSpan(0, states.Length);
            Locator.Locate(row, states);
            source.Column?.ReadCodes(row, codes);
            if (statesPerCell > 1)
            {
                SpreadByValue(codes, states);
            }

            if (source.SkipsEmpties)
            {
                CellLocator.ExcludeEmpties(codes, states);
            }

            consume(states, codes);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SpreadByValue(ReadOnlySpan<long> codes, Span<long> states)
    {
        for (int row = 0; row < states.Length; row++)
        {
            states[row] += codes[row] >> SeenValues.Shift;
        }
    }
}
