using Microsoft.Extensions.ObjectPool;

namespace MdxCompiler.Caching;

/// <summary>
/// A pool that hands a processor the object that it used last. With one shared slot, busy threads keep swapping
/// objects, and each short query then starts by pulling its state out of another core's cache.
/// </summary>
internal sealed class PerProcessorPool<T>(IPooledObjectPolicy<T> policy) : ObjectPool<T>
    where T : class
{
    // Slots lie this many references apart, so that no two share a cache line.
    private const int Spacing = 16;

    private readonly T?[] slots = new T?[(Environment.ProcessorCount + 1) * Spacing];

    // For when more queries run at once than there are processors. Most pools never need it.
    private DefaultObjectPool<T>? spares;

    private ref T? Slot => ref slots[(1 + (Thread.GetCurrentProcessorId() % Environment.ProcessorCount)) * Spacing];

    public override T Get() => Interlocked.Exchange(ref Slot, null) ?? spares?.Get() ?? policy.Create();

    public override void Return(T obj)
    {
        if (policy.Return(obj) && Interlocked.CompareExchange(ref Slot, obj, null) is not null)
        {
            LazyInitializer.EnsureInitialized(ref spares, () => new DefaultObjectPool<T>(new CreateOnly(policy)))
                .Return(obj);
        }
    }

    private sealed class CreateOnly(IPooledObjectPolicy<T> policy) : IPooledObjectPolicy<T>
    {
        public T Create() => policy.Create();

        public bool Return(T obj) => true;
    }
}
