using System.Collections.Concurrent;
using MdxCompiler.Caching;

namespace MdxCompiler.Storage;

/// <summary>A cuboid in the cache, with its key.</summary>
internal sealed record CachedCuboid(CuboidKey Key, Cuboid Cuboid);

/// <summary>
/// The cuboids of one snapshot. For each measure in memory it keeps a short list of those that others may roll up from.
/// </summary>
internal sealed class CuboidCache(long capacity, CacheListener? listener = null)
    : BoundedCache<CuboidKey, Cuboid>(capacity, (key, cuboid) => key.Bytes + cuboid.Bytes, listener)
{
    // Every miss goes through a measure's list, and the cache may hold a million cuboids.
    private const int MaxListed = 32;

    // Oldest first. The references are weak because a key can be large, and must go when its cuboid is evicted.
    private readonly ConcurrentDictionary<ScanSource, List<WeakReference<CuboidKey>>> listed = new();
    private long scans;
    private long rollUps;

    /// <summary>How many times facts in memory have been scanned to fill it.</summary>
    public long Scans => Volatile.Read(ref scans);

    /// <summary>How many cuboids have been made from finer ones instead.</summary>
    public long RollUps => Volatile.Read(ref rollUps);

    /// <summary>Gets a cuboid of facts in memory, by a scan that also serves the keys of some other measures.</summary>
    public Cuboid GetOrScan(CuboidKey key, IReadOnlyList<CuboidKey> companions, QueryBudget budget) =>
        GetOrAdd(key, companions, keys => Scan(keys, budget), budget);

    /// <summary>Gets a cuboid from the one that <see cref="FindFiner"/> has given.</summary>
    public Cuboid GetOrRollUp(CuboidKey key, CachedCuboid finer, QueryBudget budget) =>
        GetOrAdd(key, () => TryRollUp(key, finer, budget) ?? Scan([key], budget)[0], budget);

    /// <summary>Notes a cuboid that has just been added, if it could spare a scan.</summary>
    public void OfferForRollUp(CuboidKey key, Cuboid cuboid)
    {
        var source = (ScanSource)key.Source!;
        if (key.Grains.Count == 0 || !RollUp.Suits(source) || !RollUp.MayPay(source, cuboid))
        {
            return;
        }

        List<WeakReference<CuboidKey>> keys = listed.GetOrAdd(source, _ => []);
        lock (keys)
        {
            if (keys.Count == MaxListed)
            {
                // A cuboid under a filter serves few others, and one query can make thousands of them.
                int leastUseful = keys.FindIndex(known => Resolve(known) is not { Key.Filters: [] });
                keys.RemoveAt(Math.Max(0, leastUseful));
            }

            keys.Add(new WeakReference<CuboidKey>(key));
        }
    }

    /// <summary>
    /// The smallest cuboid that the key's rolls up from in less time than a scan takes, if there is one.
    /// </summary>
    public CachedCuboid? FindFiner(CuboidKey key)
    {
        var source = (ScanSource)key.Source!;
        if (!listed.TryGetValue(source, out List<WeakReference<CuboidKey>>? keys))
        {
            return null;
        }

        WeakReference<CuboidKey>[] candidates;
        lock (keys)
        {
            candidates = [.. keys];
        }

        CachedCuboid? best = null;
        foreach (WeakReference<CuboidKey> candidate in candidates)
        {
            if (Resolve(candidate) is { } finer
                && finer.Cuboid.Values.Length < (best?.Cuboid.Values.Length ?? int.MaxValue)
                && RollUp.Pays(source, finer.Cuboid, key)
                && RollUp.Covers(source.Facts, finer.Key, key))
            {
                best = finer;
            }
        }

        return best;
    }

    private Cuboid[] Scan(IReadOnlyList<CuboidKey> keys, QueryBudget budget)
    {
        Cuboid[] cuboids = ScanSource.Build(keys[0], [.. keys.Select(key => (ScanSource)key.Source!)], budget);
        Interlocked.Increment(ref scans);
        for (int index = 0; index < cuboids.Length; index++)
        {
            OfferForRollUp(keys[index], cuboids[index]);
        }

        return cuboids;
    }

    private Cuboid? TryRollUp(CuboidKey key, CachedCuboid finer, QueryBudget budget)
    {
        Cuboid? cuboid = RollUp.Build(finer.Key, finer.Cuboid, key, budget);
        if (cuboid is not null)
        {
            Interlocked.Increment(ref rollUps);
            OfferForRollUp(key, cuboid);
        }

        return cuboid;
    }

    private CachedCuboid? Resolve(WeakReference<CuboidKey> reference) =>
        reference.TryGetTarget(out CuboidKey? key) && Peek(key) is { } cuboid ? new CachedCuboid(key, cuboid) : null;
}
