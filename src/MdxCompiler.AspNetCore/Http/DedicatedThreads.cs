namespace MdxCompiler.AspNetCore.Http;

/// <summary>
/// Runs each task at once, on a thread outside the pool. A thread waits a while for another task before it ends, since
/// starting one costs more than a small query.
/// </summary>
internal sealed class DedicatedThreads : TaskScheduler
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(5);

    private readonly Queue<Task> tasks = [];
    private int idleThreads;

    protected override void QueueTask(Task task)
    {
        lock (tasks)
        {
            if (idleThreads > tasks.Count)
            {
                Monitor.Pulse(tasks);
            }
            else
            {
                new Thread(Work) { IsBackground = true, Name = "MDX request" }.UnsafeStart();
            }

            tasks.Enqueue(task);
        }
    }

    protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => false;

    protected override IEnumerable<Task>? GetScheduledTasks() => null;

    private void Work()
    {
        while (RunNext())
        {
        }
    }

    // A method of its own, so that a waiting thread does not keep its last task and that task's result alive.
    private bool RunNext()
    {
        Task? task;
        lock (tasks)
        {
            idleThreads++;
            while (tasks.Count == 0 && Monitor.Wait(tasks, LongestWait))
            {
            }

            idleThreads--;
            if (!tasks.TryDequeue(out task))
            {
                return false;
            }
        }

        TryExecuteTask(task);
        return true;
    }
}
