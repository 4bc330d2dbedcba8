using System.Runtime.ExceptionServices;
using MdxCompiler.Diagnostics;

namespace MdxCompiler;

/// <summary>Runs the recursive compiler stages on a stack of known size, whatever the caller's is.</summary>
internal static class DeepStack
{
    // Address space, not memory: only the pages that a deep expression touches are committed.
    private const int StackBytes = 256 << 20;

    private static readonly TimeSpan WaitSlice = TimeSpan.FromMilliseconds(20);

    /// <param name="work">The stages.</param>
    /// <param name="budget">If given, the caller stops waiting when it runs out, and leaves the work to notice that for itself.</param>
    public static T Run<T>(Func<T> work, QueryBudget? budget = null)
    {
        T result = default!;
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(Guarded, StackBytes) { IsBackground = true, Name = "MDX compiler" };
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
                failure = ExceptionDispatchInfo.Capture(isTooDeep ? new MdxLimitException(Problems.TooComplex()) : exception);
            }
        }
    }
}
