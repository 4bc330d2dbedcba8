using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;

namespace MdxCompiler.Caching;

internal delegate void CacheListener(bool isHit);

/// <summary>
/// A cache that drops its least recently used values when their weight passes a capacity. Hits take no lock.
/// A value is built once however many threads ask; if its builder fails or is cancelled, a waiter takes over.
/// </summary>
internal sealed class BoundedCache<TKey, TValue>(
    long capacity, Func<TKey, TValue, long> weigh, CacheListener? listener = null)
    where TKey : notnull
    where TValue : class
{
    private static readonly TimeSpan WaitSlice = TimeSpan.FromMilliseconds(20);

    private readonly ConcurrentDictionary<TKey, Entry> entries = new();
    private readonly Lock accounting = new();
    private long weight;

    // Advances on additions only, so that hits on different threads do not write to shared memory.
    private long clock;

    public long Weight => Volatile.Read(ref weight);

    public int Count => entries.Count;

    public bool TryGet(TKey key, [NotNullWhen(true)] out TValue? value)
    {
        value = entries.TryGetValue(key, out Entry? entry) ? entry.Value : null;
        if (value is null)
        {
            return false;
        }

        if (entry!.LastUsed != clock)
        {
            entry.LastUsed = clock;
        }

        listener?.Invoke(isHit: true);
        return true;
    }

    public TValue GetOrAdd(TKey key, Func<TValue> build, QueryBudget budget)
    {
        while (true)
        {
            if (TryGet(key, out TValue? value))
            {
                return value;
            }

            var mine = new Entry();
            Entry entry = entries.GetOrAdd(key, mine);
            if (entry == mine)
            {
                return Build(key, mine, build);
            }

            while (!entry.Finished.Task.Wait(WaitSlice))
            {
                budget.Check();
            }

            if (entry.Value is { } built)
            {
                return built;
            }
        }
    }

    private TValue Build(TKey key, Entry entry, Func<TValue> build)
    {
        try
        {
            listener?.Invoke(isHit: false);
            TValue value = build();
            lock (accounting)
            {
                entry.Weight = weigh(key, value);
                entry.LastUsed = clock++;
                entry.Value = value;
                weight += entry.Weight;
                if (weight > capacity)
                {
                    Evict();
                }
            }

            return value;
        }
        finally
        {
            if (entry.Value is null)
            {
                entries.TryRemove(KeyValuePair.Create(key, entry));
            }

            entry.Finished.SetResult();
        }
    }

    // Frees an eighth more than needed, so that the sort is paid once for many additions.
    private void Evict()
    {
        foreach (KeyValuePair<TKey, Entry> pair in entries.ToArray()
            .Where(pair => pair.Value.Value is not null)
            .OrderBy(pair => pair.Value.LastUsed))
        {
            if (weight <= capacity - (capacity / 8))
            {
                return;
            }

            entries.TryRemove(pair);
            weight -= pair.Value.Weight;
        }
    }

    private sealed class Entry
    {
        public readonly TaskCompletionSource Finished = new();
        public volatile TValue? Value;
        public long Weight;
        public long LastUsed;
    }
}
