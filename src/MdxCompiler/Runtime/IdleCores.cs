namespace MdxCompiler.Runtime;

/// <summary>When and where other threads help a query with its cells.</summary>
/// <param name="Cores">How many threads can work at once.</param>
/// <param name="Delay">How long cells must have taken, and be expected still to take, for help to be worth it.</param>
/// <param name="Start">Starts some work on another thread.</param>
internal sealed record HelpPolicy(int Cores, TimeSpan Delay, Action<Action> Start)
{
    /// <summary>Within the delay, a helper has hardly woken up and filled its own readers and memos.</summary>
    public static HelpPolicy Default { get; } = new(
        Environment.ProcessorCount,
        TimeSpan.FromMilliseconds(1.5),
        work => ThreadPool.QueueUserWorkItem(action => action(), work, preferLocal: false));
}

/// <summary>Knows how many cores an engine is using, and lends the others to its queries. Thread-safe.</summary>
/// <param name="policy">How many cores there are.</param>
/// <param name="isCompiling">Whether the engine is compiling in the background, which takes a core.</param>
internal sealed class IdleCores(HelpPolicy policy, Func<bool> isCompiling)
{
    // Running queries are counted by processor, this many numbers apart, so that they write to no shared cache line.
    private const int Spacing = 32;

    private readonly int[] queries = new int[(Environment.ProcessorCount + 1) * Spacing];
    private int lent;

    public HelpPolicy Policy => policy;

    /// <summary>How many cores are on loan.</summary>
    public int Lent => Volatile.Read(ref lent);

    public bool HasIdle => CountBusy() < policy.Cores;

    /// <summary>Whether there is more work than there are cores, so that a borrower should give its own back.</summary>
    public bool AreOverdrawn => CountBusy() > policy.Cores;

    /// <summary>Counts a query as running, until the result is passed to <see cref="Leave"/>.</summary>
    public int Enter()
    {
        int counter = (1 + (Thread.GetCurrentProcessorId() % Environment.ProcessorCount)) * Spacing;
        Interlocked.Increment(ref queries[counter]);
        return counter;
    }

    public void Leave(int counter) => Interlocked.Decrement(ref queries[counter]);

    /// <summary>Two queries may both take the last idle core. They then find that the cores are overdrawn.</summary>
    public void Borrow() => Interlocked.Increment(ref lent);

    public void GiveBack() => Interlocked.Decrement(ref lent);

    private int CountBusy()
    {
        int busy = Lent + (isCompiling() ? 1 : 0);
        for (int counter = Spacing; counter < queries.Length; counter += Spacing)
        {
            busy += Volatile.Read(ref queries[counter]);
        }

        return busy;
    }
}
