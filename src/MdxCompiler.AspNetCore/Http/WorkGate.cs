using System.Threading.RateLimiting;

namespace MdxCompiler.AspNetCore.Http;

/// <summary>
/// Runs a bounded amount of synchronous work at once, lets a bounded amount wait, and refuses the rest.
/// </summary>
internal sealed class WorkGate(MdxServerOptions options) : IDisposable
{
    private readonly DedicatedThreads threads = new();
    private readonly ConcurrencyLimiter limiter =
        new(
            new ConcurrencyLimiterOptions
            {
                PermitLimit = options.MaxConcurrentQueries,
                QueueLimit = options.MaxQueuedQueries
            });

    public async Task<T> RunAsync<T>(Func<T> work, CancellationToken aborted)
    {
        using RateLimitLease turn = await limiter.AcquireAsync(1, aborted);

        // On a thread of its own: with the pool full of queries, the server could not even notice that their callers
        // have left.
        return turn.IsAcquired
            ? await Task.Factory.StartNew(
                work,
                aborted,
                TaskCreationOptions.HideScheduler | TaskCreationOptions.RunContinuationsAsynchronously,
                threads)
            : throw HttpProblems.Busy(options);
    }

    public void Dispose() => limiter.Dispose();
}
