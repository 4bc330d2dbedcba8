using static System.Net.HttpStatusCode;

namespace MdxCompiler.AspNetCore.Tests.Api;

internal sealed class ConcurrencyTests
{
    private const int Bound = 6;

    [Test]
    public async Task Queries_up_to_the_bound_all_run_at_once_outside_the_pool_round_after_round()
    {
        using var all = new Barrier(Bound);
        var meet = MdxFunction.Create(
            "Meet", "Waits for the others.", () => all.SignalAndWait(TimeSpan.FromMinutes(3)) && !Thread.CurrentThread.IsThreadPoolThread, isPure: false);
        await using TestHost host = await TestHost.StartAsync(
            options => options.MaxConcurrentQueries = Bound, new MdxEngine([Shop.Build()], new MdxEngineOptions { Functions = [meet] }));
        var request = new { mdx = "WITH MEMBER [Measures].[M] AS Meet() SELECT [Measures].[M] ON 0 FROM [Shop]" };

        for (int round = 0; round < 10; round++)
        {
            Answer[] answers = await Task.WhenAll(Enumerable.Range(0, Bound).Select(_ => host.Client.Post("api/query", request)));

            Assert.That(answers.Select(answer => (answer.Status, $"{answer.Json["values"]?[0]}")), Is.All.EqualTo((OK, "true")));
        }
    }
}
