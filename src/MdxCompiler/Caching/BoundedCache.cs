using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;

namespace MdxCompiler.Caching;

internal delegate void CacheListener(bool isHit);

/// <summary>
/// A cache that drops its least recently used values when their weight passes a capacity. Hits take no lock.
/// A value is built once however many threads ask; if its builder fails or is cancelled, a waiter takes over.
/// </summary>
internal class BoundedCache<TKey, TValue>(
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

    /// <summary>The value, if it is there. This does not count as a use of it.</summary>
    public TValue? Peek(TKey key) => entries.TryGetValue(key, out Entry? entry) ? entry.Value : null;

    public TValue GetOrAdd(TKey key, Func<TValue> build, QueryBudget budget) =>
        GetOrAdd(key, [], _ => [build()], budget);

    /// <summary>Gets a value, and if it has to be built, builds others along with it.</summary>
    /// <param name="key">The key that is wanted.</param>
    /// <param name="companions">The others. Those that are there already, or are being built, are left out.</param>
    /// <param name="build">Gives the values of some keys, of which the first is the one that is wanted.</param>
    /// <param name="budget">Ends a wait for another thread.</param>
    public TValue GetOrAdd(
        TKey key, IReadOnlyList<TKey> companions, Func<IReadOnlyList<TKey>, TValue[]> build, QueryBudget budget)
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
                return Build(key, mine, companions, build);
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

    private TValue Build(
        TKey key, Entry entry, IReadOnlyList<TKey> companions, Func<IReadOnlyList<TKey>, TValue[]> build)
    {
        List<TKey> keys = [key];
        List<Entry> claimed = [entry];
        try
        {
            // Never waiting for a companion, two threads that want each other's cannot block one another.
            foreach (TKey companion in companions)
            {
                if (new Entry() is var claim && entries.TryAdd(companion, claim))
                {
                    keys.Add(companion);
                    claimed.Add(claim);
                }
            }

            listener?.Invoke(isHit: false);
            TValue[] values = build(keys);

            // The value that is wanted goes in last, so that it is the last to be evicted.
            for (int index = keys.Count - 1; index >= 0; index--)
            {
                Store(keys[index], claimed[index], values[index]);
            }

            return values[0];
        }
        finally
        {
            for (int index = 0; index < claimed.Count; index++)
            {
                if (claimed[index].Value is null)
                {
                    entries.TryRemove(KeyValuePair.Create(keys[index], claimed[index]));
                }

                claimed[index].Finished.SetResult();
            }
        }
    }

    private void Store(TKey key, Entry entry, TValue value)
    {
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
