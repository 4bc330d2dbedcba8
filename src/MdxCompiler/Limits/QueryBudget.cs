using System.Runtime.CompilerServices;
using MdxCompiler.Diagnostics;

namespace MdxCompiler;

/// <summary>The deadline and cancellation of one query. Every long loop checks it, from any thread.</summary>
internal readonly struct QueryBudget(MdxLimits limits, CancellationToken cancellation)
{
    private const int ItemsAtOnce = 1 << 16;

    private readonly long deadline = limits.Timeout < TimeSpan.Zero
        ? long.MaxValue
        : Environment.TickCount64 + (long)limits.Timeout.TotalMilliseconds;

    public MdxLimits Limits => limits;

    public CancellationToken Cancellation => cancellation;

    public TimeSpan Remaining =>
        TimeSpan.FromMilliseconds(Math.Clamp(deadline - Environment.TickCount64, 1, int.MaxValue - 1));

    public void Check()
    {
        cancellation.ThrowIfCancellationRequested();
        if (Environment.TickCount64 >= deadline)
        {
            throw new MdxLimitException(Problems.Timeout(limits.Timeout));
        }
    }

    /// <summary>Checks once in every few thousand steps of a loop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CheckAt(int step)
    {
        if ((step & 0xFFF) == 0xFFF)
        {
            Check();
        }
    }

    /// <summary>An array of zeros.</summary>
    public T[] NewArray<T>(int length)
        where T : unmanaged
    {
        T[] array = GC.AllocateUninitializedArray<T>(length);
        Clear<T>(array);
        return array;
    }

    /// <summary>
    /// Clears a piece at a time: the system can take a good part of a second to hand over the pages of a large array.
    /// </summary>
    public void Clear<T>(Span<T> items)
    {
        for (; items.Length > ItemsAtOnce; items = items[ItemsAtOnce..])
        {
            Check();
            items[..ItemsAtOnce].Clear();
        }

        items.Clear();
    }

    /// <summary>Copies a piece at a time, for the same reason.</summary>
    public void Copy<T>(ReadOnlySpan<T> source, Span<T> target)
    {
        for (; source.Length > ItemsAtOnce; source = source[ItemsAtOnce..], target = target[ItemsAtOnce..])
        {
            Check();
            source[..ItemsAtOnce].CopyTo(target);
        }

        source.CopyTo(target);
    }

    public void RequireFormat(string? format) =>
        Require("a format string", format?.Length ?? 0, nameof(MdxLimits.MaxFormatLength), limits.MaxFormatLength);

    public static void Require(string what, double size, string limitName, long limit)
    {
        if (size > limit)
        {
            throw new MdxLimitException(Problems.OverLimit(what, size, limitName, limit));
        }
    }
}
