using System.Runtime.CompilerServices;
using MdxCompiler.Caching;
using MdxCompiler.Engine;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Engine;

public class CacheTests
{
    private static QueryBudget Unlimited => new(new MdxLimits(), CancellationToken.None);

    [Test]
    [NonParallelizable] // Its collections would stop every other test too.
    public void An_evicted_assembly_unloads()
    {
        MdxEngine engine = Demo.NewEngine(Demo.Options with { Tier = ExecutionTier.Compile, Limits = new() { MaxCachedPlans = 2, MaxCachedAssemblies = 2 } });
        WeakReference assembly = RunAndWatch(engine);

        foreach (string formula in new[] { "1 + 1", "1 - 1", "1 * 1", "1 / 1" })
        {
            engine.Evaluate(formula);
            engine.Evaluate(formula);
        }

        for (int attempt = 0; attempt < 50 && assembly.IsAlive; attempt++)
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }

        Assert.That(assembly.IsAlive, Is.False);
        Assert.That(engine.Compiler.Units.Count, Is.AtMost(2));
    }

    [Test]
    public void Texts_that_come_once_evict_no_plan_of_one_that_came_twice()
    {
        const string Query = "SELECT [Channel].Members ON 0 FROM [Sales]";
        MdxEngine engine = Demo.NewEngine(Demo.Options with { Limits = new() { MaxCachedPlans = 10 } });
        QueryPlan first = engine.PlanOf(engine.Snapshot, Query, Unlimited);
        engine.Execute(Query);

        for (int number = 0; number < 100; number++)
        {
            engine.Evaluate($"{number}");
        }

        Assert.That(engine.PlanOf(engine.Snapshot, Query, Unlimited), Is.SameAs(first));
        Assert.That(engine.Snapshot.Plans.Count, Is.AtMost(5));
    }

    [Test]
    public void Answers_do_not_depend_on_the_size_of_the_cuboid_cache()
    {
        const string Query = "SELECT [Time].[Year].Members ON 0, [Customers].Members ON 1 FROM [Sales]";
        MdxEngine engine = Demo.NewEngine(Demo.Options with { Limits = new() { MaxCuboidCacheBytes = 2_000 } });

        Assert.That(engine.Execute(Query).Values(), Is.EqualTo(Demo.Engine.Execute(Query).Values()));
        Assert.That(engine.Snapshot.Cuboids.Weight, Is.AtMost(2_000));
    }

    [Test]
    public void The_set_that_filters_a_cuboid_counts_towards_the_size_of_the_cache()
    {
        const int Tuples = 50_000;
        MdxEngine engine = Demo.NewEngine();

        engine.Evaluate($"Aggregate(Head([Time].[Day].Members * [Customers].[Name].Members, {Tuples}), [Measures].[Customer Count])");

        Assert.That(engine.Snapshot.Cuboids.Weight, Is.GreaterThan(Tuples * 2 * sizeof(int)));
    }

    [Test]
    public void The_least_recently_used_value_goes_first()
    {
        var cache = new BoundedCache<int, string>(3, (_, _) => 1);
        foreach (int key in new[] { 1, 2, 3, 1, 4 })
        {
            cache.GetOrAdd(key, () => "value", Unlimited);
        }

        Assert.That(Enumerable.Range(1, 4).Where(key => cache.TryGet(key, out _)), Is.EqualTo(new[] { 1, 3, 4 }));
    }

    [Test]
    public void A_value_is_built_once_however_many_ask()
    {
        var cache = new BoundedCache<int, object>(3, (_, _) => 1);
        int builds = 0;

        object[] values = [.. ParallelEnumerable.Range(0, 8).WithDegreeOfParallelism(8).Select(_ => cache.GetOrAdd(1, Build, Unlimited))];

        Assert.That((builds, values.Distinct().Count()), Is.EqualTo((1, 1)));

        object Build()
        {
            Interlocked.Increment(ref builds);
            Thread.Sleep(50);
            return new object();
        }
    }

    [Test]
    public async Task A_waiter_takes_over_from_a_cancelled_builder()
    {
        var cache = new BoundedCache<int, string>(3, (_, _) => 1);
        using var started = new SemaphoreSlim(0);
        using var cancellation = new CancellationTokenSource();
        Task<string> first = Task.Run(() => cache.GetOrAdd(1, BuildUntilCancelled, Unlimited));
        await started.WaitAsync();
        Task<string> second = Task.Run(() => cache.GetOrAdd(1, () => "built", Unlimited));

        cancellation.CancelAfter(50);

        Assert.That(await second, Is.EqualTo("built"));
        await Assert.ThatAsync(() => first, Throws.InstanceOf<OperationCanceledException>());

        string BuildUntilCancelled()
        {
            started.Release();
            cancellation.Token.WaitHandle.WaitOne();
            throw new OperationCanceledException();
        }
    }

    [Test]
    public void A_waiter_can_be_cancelled_without_harm_to_the_builder()
    {
        var cache = new BoundedCache<int, string>(3, (_, _) => 1);
        var cancelled = new QueryBudget(new MdxLimits(), new CancellationToken(canceled: true));

        string value = cache.GetOrAdd(1, () => Assert.Catch(() => cache.GetOrAdd(1, () => "never", cancelled)).GetType().Name, Unlimited);

        Assert.That(value, Is.EqualTo(nameof(OperationCanceledException)));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference RunAndWatch(MdxEngine engine)
    {
        const string Query = "SELECT [Channel].Members ON 0 FROM [Sales]";
        engine.Execute(Query);
        return new WeakReference(engine.PlanOf(engine.Snapshot, Query, Unlimited).Code.Unit.Assembly, trackResurrection: true);
    }
}
