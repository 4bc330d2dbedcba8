using System.Runtime.ExceptionServices;

namespace MdxCompiler;

/// <summary>Runs the recursive compiler stages on a stack of known size, whatever the caller's is.</summary>
internal static class DeepStack
{
    // Address space, not memory: only the pages that a deep expression touches are committed.
    private const int StackBytes = 256 << 20;

    public static T Run<T>(Func<T> work)
    {
        T result = default!;
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(Guarded, StackBytes) { IsBackground = true, Name = "MDX compiler" };
        thread.Start();
        thread.Join();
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
                failure = ExceptionDispatchInfo.Capture(exception);
            }
        }
    }
}
