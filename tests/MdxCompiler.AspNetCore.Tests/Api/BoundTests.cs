using System.Net.Http.Json;
using static System.Net.HttpStatusCode;

namespace MdxCompiler.AspNetCore.Tests.Api;

internal sealed class BoundTests
{
    private const string Held = "WITH MEMBER [Measures].[M] AS Hold() SELECT [Measures].[M] ON 0 FROM [Shop]";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    [Test]
    public async Task Beyond_the_bound_a_query_gets_429_while_the_editor_and_health_still_answer()
    {
        (TaskCompletionSource started, TaskCompletionSource released) = (new(TaskCreationOptions.RunContinuationsAsynchronously), new());
        await using TestHost host = await StartAsync(queued: 1, () =>
        {
            started.TrySetResult();
            return released.Task.Wait(Patience) ? 1 : 0;
        });
        Task<Answer> running = host.Client.Post("api/query", new { mdx = Held });
        await started.Task.WaitAsync(Patience);

        Task<Answer>[] later = [host.Client.Post("api/query", new { id = 1, mdx = Shop.Amounts }), host.Client.Post("api/query", new { id = 1, mdx = Shop.Amounts })];
        Answer refused = await await Task.WhenAny(later);
        Assert.That((refused.Refusal, (int)refused.Json["id"], refused.Response.Headers.RetryAfter.Delta), Is.EqualTo(((TooManyRequests, "MDX8006"), 1, TimeSpan.FromSeconds(1))));
        Assert.That((await host.Client.Post("api/check", new { text = Shop.Amounts })).Text, Is.EqualTo("""{"diagnostics":[]}"""));
        Assert.That((await host.Client.Get("api/health")).Text, Is.EqualTo("""{"status":"ok"}"""));

        released.SetResult();
        Assert.That((await Task.WhenAll([running, .. later])).Select(answer => answer.Status), Is.EquivalentTo([OK, OK, TooManyRequests]));
    }

    [Test]
    public async Task An_aborted_request_stops_its_query_and_frees_its_turn()
    {
        var started = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        await using TestHost host = await StartAsync(queued: 1, () => started.TrySetResult() ? 1 : 2);

        // Six to the twentieth calls, with no time limit in reach: only cancellation ends it.
        string endless = Enumerable.Range(0, 20).Aggregate("Hold()", (inner, _) => $"Sum([Place].Members, {inner} + Hold())");
        using var leaving = new CancellationTokenSource();
        Task abandoned = host.Client.PostAsJsonAsync("api/query", new { mdx = Held.Replace("Hold()", endless, StringComparison.Ordinal) }, leaving.Token);
        await started.Task.WaitAsync(Patience);
        await leaving.CancelAsync();

        await Assert.ThatAsync(() => abandoned, Throws.InstanceOf<OperationCanceledException>());
        Assert.That((await host.Client.Post("api/query", new { mdx = Shop.Amounts }).WaitAsync(Patience)).Status, Is.EqualTo(OK));
    }

    private static Task<TestHost> StartAsync(int queued, Func<double> hold) => TestHost.StartAsync(
        options => (options.MaxConcurrentQueries, options.MaxQueuedQueries) = (1, queued),
        new MdxEngine([Shop.Build()], new MdxEngineOptions
        {
            Functions = [MdxFunction.Create("Hold", "Calls the test.", hold, isPure: false)],
            Limits = new MdxLimits { Timeout = TimeSpan.FromHours(1) },
        }));
}
