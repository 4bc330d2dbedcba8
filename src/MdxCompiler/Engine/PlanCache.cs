using MdxCompiler.Caching;

namespace MdxCompiler.Engine;

/// <summary>
/// Plans by their text. A plan is kept for long only once its text has come twice. A stream of texts that never come
/// again then evicts nothing, and its plans die young, which keeps the collector's pauses short for every other query.
/// </summary>
internal sealed class PlanCache
{
    private const int MaxNewPlans = 4;

    // Texts that share a place take it from each other, so one may have to come a third time.
    private const int RememberedTexts = 4096;

    private readonly CacheListener listener = Telemetry.CacheListener("plans");
    private readonly BoundedCache<string, QueryPlan> repeated;

    // Both are indexed by a text's hash. Threads race on them freely, since a lost entry only costs planning again.
    private readonly int[] seenHashes = new int[RememberedTexts];
    private readonly NewPlan?[] newPlans;

    public PlanCache(int capacity)
    {
        newPlans = new NewPlan?[Math.Clamp(capacity / 2, 0, MaxNewPlans)];
        repeated = new(capacity - newPlans.Length, (_, plan) => plan.Weight);
    }

    public int Count => repeated.Count + newPlans.Count(entry => entry is not null);

    public QueryPlan? Find(string text)
    {
        if (repeated.TryGet(text, out QueryPlan? plan))
        {
            listener(isHit: true);
        }

        return plan;
    }

    /// <summary>The plan for a text that <see cref="Find"/> has not found.</summary>
    public QueryPlan Add(string text, Func<QueryPlan> build, QueryBudget budget)
    {
        int hash = text.GetHashCode(StringComparison.Ordinal) & int.MaxValue;
        if (newPlans.Length == 0 || Interlocked.Exchange(ref seenHashes[hash % RememberedTexts], hash) == hash)
        {
            return repeated.GetOrAdd(text, () => TakeNew(text) ?? Build(build), budget);
        }

        QueryPlan plan = Build(build);
        newPlans[hash % newPlans.Length] = new NewPlan(text, plan);
        return plan;
    }

    private QueryPlan Build(Func<QueryPlan> build)
    {
        listener(isHit: false);
        return build();
    }

    private QueryPlan? TakeNew(string text)
    {
        for (int place = 0; place < newPlans.Length; place++)
        {
            if (newPlans[place] is { } entry && entry.Text == text)
            {
                listener(isHit: true);
                newPlans[place] = null;
                return entry.Plan;
            }
        }

        return null;
    }

    private sealed record NewPlan(string Text, QueryPlan Plan);
}
