namespace MdxCompiler.Runtime;

/// <summary>
/// Enforces the limit on one query's memory. What a thread has allocated is cheap to read but includes garbage, so it
/// only raises suspicion: a query is stopped once it has allocated that much and the live heap has also grown that
/// much.
/// </summary>
internal struct MemoryWatch
{
    // Nearly every query stays under this, and so never asks the garbage collector anything.
    private const long Negligible = 4 << 20;

    private int thread;
    private long allocatedByThread;
    private long allocatedByQuery;
    private long? heapAtStart;
    private long nextCollection;

    /// <param name="limit">The limit in bytes.</param>
    /// <param name="cachedBytes">The size of the cuboid cache, whose growth has a limit of its own.</param>
    /// <param name="comingBytes">What the query is about to allocate.</param>
    public void Check(long limit, long cachedBytes, double comingBytes = 0)
    {
        QueryBudget.Require("the query's memory in bytes", comingBytes, nameof(MdxLimits.MaxQueryBytes), limit);
        long allocated = Allocated() + (long)comingBytes;
        if (allocated < Math.Min(Negligible, limit))
        {
            return;
        }

        heapAtStart ??= GC.GetTotalMemory(forceFullCollection: false) - cachedBytes;
        long baseline = heapAtStart.Value + cachedBytes - (long)comingBytes;
        if (allocated > Math.Max(limit, nextCollection)
            && GC.GetTotalMemory(forceFullCollection: false) - baseline > limit)
        {
            GC.Collect();
            nextCollection = allocated + (limit / 4);
            QueryBudget.Require(
                "the query's memory in bytes",
                GC.GetTotalMemory(forceFullCollection: false) - baseline,
                nameof(MdxLimits.MaxQueryBytes),
                limit);
        }
    }

    // Deep recursion in the interpreter carries on in another thread, whose count starts elsewhere.
    private long Allocated()
    {
        long total = GC.GetAllocatedBytesForCurrentThread();
        allocatedByQuery += thread == Environment.CurrentManagedThreadId ? total - allocatedByThread : 0;
        thread = Environment.CurrentManagedThreadId;
        allocatedByThread = total;
        return allocatedByQuery;
    }
}
