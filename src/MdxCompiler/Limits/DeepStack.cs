using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using MdxCompiler.Diagnostics;

namespace MdxCompiler;

/// <summary>Runs recursive work on a stack of known size, whatever the caller's is.</summary>
internal static class DeepStack
{
    // Address space, not memory: only the pages that a deep expression touches are committed.
    private const int StackBytes = 256 << 20;

    // A walk over a tree takes a few frames for each level, which are large before the JIT has optimised them.
    private const int BytesPerLevel = 1024;

    // Less than the room that the runtime's own probe asks for, so that a step never overshoots.
    private const int BytesPerProbe = 16 * 1024;

    private static readonly TimeSpan WaitSlice = TimeSpan.FromMilliseconds(20);

    /// <param name="work">The work.</param>
    /// <param name="budget">
    /// If given, the caller stops waiting when it runs out, and leaves the work to notice that.
    /// </param>
    public static T Run<T>(Func<T> work, QueryBudget? budget = null)
    {
        T result = default!;
        ExceptionDispatchInfo? failure = null;
        Thread thread = NewThread(Guarded);
        thread.Start();
        while (!thread.Join(WaitSlice))
        {
            budget?.Check();
        }

        failure?.Throw();
        return result;

        void Guarded()
        {
            try
            {
                result = work();
            }
            catch (Exception exception)
            {
                bool isTooDeep = exception is InsufficientExecutionStackException;
                failure =
                    ExceptionDispatchInfo.Capture(isTooDeep ? new MdxLimitException(Problems.TooComplex()) : exception);
            }
        }
    }

    /// <summary>
    /// Tries the caller's own stack first, since starting a thread takes as long as a whole small query. The work must
    /// probe the stack as it recurses, and be safe to start again.
    /// </summary>
    public static T RunIfNeeded<T>(Func<T> work, QueryBudget budget)
    {
        try
        {
            return work();
        }
        catch (InsufficientExecutionStackException)
        {
            return Run(work, budget);
        }
    }

    public static Thread NewThread(ThreadStart start) =>
        new(start, StackBytes) { IsBackground = true, Name = "MDX compiler" };

    /// <summary>Whether a walk over a tree of this height is safe here without further probes.</summary>
    public static bool HasRoom(int height) => Probe((long)height * BytesPerLevel, []);

    /// <exception cref="InsufficientExecutionStackException">
    /// A walk over a tree of this height is not safe here.
    /// </exception>
    public static void RequireRoom(int height)
    {
        if (!HasRoom(height))
        {
            throw new InsufficientExecutionStackException();
        }
    }

    // The runtime can only say whether a fixed amount is left, so this takes the bytes and then asks.
    // Passing them on keeps the JIT from dropping them.
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool Probe(long bytes, Span<byte> taken) =>
        RuntimeHelpers.TryEnsureSufficientExecutionStack()
        && (bytes <= taken.Length || Probe(bytes - taken.Length, stackalloc byte[BytesPerProbe]));
}
