using MdxCompiler.Diagnostics;

namespace MdxCompiler;

/// <summary>The deadline and cancellation of one query. Every long loop checks it, from any thread.</summary>
internal readonly struct QueryBudget(MdxLimits limits, CancellationToken cancellation)
{
    private readonly long deadline = limits.Timeout < TimeSpan.Zero ? long.MaxValue : Environment.TickCount64 + (long)limits.Timeout.TotalMilliseconds;

    public MdxLimits Limits => limits;

    public CancellationToken Cancellation => cancellation;

    public TimeSpan Remaining => TimeSpan.FromMilliseconds(Math.Clamp(deadline - Environment.TickCount64, 1, int.MaxValue - 1));

    public void Check()
    {
        cancellation.ThrowIfCancellationRequested();
        if (Environment.TickCount64 >= deadline)
        {
            throw new MdxLimitException(Problems.Timeout(limits.Timeout));
        }
    }

    /// <summary>Checks once in every few thousand steps of a loop.</summary>
    public void CheckAt(int step)
    {
        if ((step & 0xFFF) == 0xFFF)
        {
            Check();
        }
    }

    public static void Require(string what, double size, string limitName, long limit)
    {
        if (size > limit)
        {
            throw new MdxLimitException(Problems.OverLimit(what, size, limitName, limit));
        }
    }
}
