using System.Runtime.ExceptionServices;

namespace MdxCompiler.Storage;

/// <summary>The threads of one scan. A single one is the caller's own.</summary>
internal readonly record struct ScanThreads(int Count)
{
    // Below this, handing work to another thread costs more than it saves.
    private const int MinRowsPerThread = 1 << 17;

    /// <summary>
    /// As many threads as the rows are worth. If each needs states of its own, it must have more rows than states.
    /// </summary>
    public static ScanThreads For(int rows, long statesPerThread = 0) =>
        new((int)Math.Clamp(rows / Math.Max(MinRowsPerThread, statesPerThread), 1, Environment.ProcessorCount));

    /// <summary>Does the work once for each thread, which is given its number.</summary>
    public void Run(Action<int> work)
    {
        if (Count == 1)
        {
            work(0);
            return;
        }

        try
        {
            Parallel.For(0, Count, work);
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }

    /// <summary>Does the work for each number below a count. It is given the number of its thread, then that.</summary>
    public void Share(int itemCount, Action<int, int> work)
    {
        int taken = 0;
        Run(thread =>
        {
            while (Interlocked.Increment(ref taken) - 1 is var item && item < itemCount)
            {
                work(thread, item);
            }
        });
    }
}
