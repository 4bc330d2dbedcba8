using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json;

namespace MdxCompiler.LoadRun;

/// <summary>
/// The callers, the editor and the refresher. Each caller sends its next query as soon as it has checked the last.
/// </summary>
internal sealed class Load(Uri server, MdxEngine engine, Orders data) : IDisposable
{
    public const int Connections = 64;
    private const int MaxQueriesPerConnection = 50_000;
    private const string QueryPath = "api/query";
    private const string Members = "api/catalog/members?cube=Orders";

    private static readonly TimeSpan RefreshPause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan EditPause = TimeSpan.FromMilliseconds(250);

    // One connection more, for the editor.
    private readonly HttpClient client = new(
        new SocketsHttpHandler { UseProxy = false, MaxConnectionsPerServer = Connections + 1 })
    {
        BaseAddress = server
    };

    // The last change that is complete. At most one more is under way.
    private volatile int generation = 1;
    private volatile int factor;
    private string? version;

    public async Task<Tally> RunAsync(TimeSpan duration)
    {
        await EditAsync();
        Task<Tally> callers = CallAsync(QueryPath, Orders.Regions, duration);
        Task<int> refreshes = RepeatAsync(RefreshAsync, RefreshPause, callers);
        Task<int> edits = RepeatAsync(EditAsync, EditPause, callers);
        Tally tally = await callers;
        tally.Refreshes = await refreshes;
        tally.Edits = await edits;
        return tally;
    }

    /// <summary>
    /// Puts the same callers, with the same checks, to a route that does no work. Nothing changes meanwhile.
    /// </summary>
    public async Task<Tally> RunAsync(EmptyRoute route, TimeSpan duration)
    {
        using HttpResponseMessage response = await client.PostAsJsonAsync(QueryPath, new { mdx = Orders.Query(0) });
        route.Answer = await response.EnsureSuccessStatusCode().Content.ReadAsByteArrayAsync();
        return await CallAsync(EmptyRoute.Path, regions: 1, duration);
    }

    public void Dispose() => client.Dispose();

    private static async Task<int> RepeatAsync(Func<Task> change, TimeSpan pause, Task until)
    {
        int count = 0;
        for (; await Task.WhenAny(until, Task.Delay(pause)) != until; count++)
        {
            await change();
        }

        return count;
    }

    private async Task<Tally> CallAsync(string path, int regions, TimeSpan duration)
    {
        var tally = new Tally();
        var clock = Stopwatch.StartNew();
        await Task.WhenAll(Enumerable.Range(0, Connections).Select(caller => Task.Run(async () =>
        {
            for (int sent = 0; sent < MaxQueriesPerConnection && clock.Elapsed < duration; sent++)
            {
                await AskAsync(path, (caller + sent) % regions, tally);
            }
        })));
        tally.Elapsed = clock.Elapsed;
        return tally;
    }

    private async Task AskAsync(string path, int region, Tally tally)
    {
        int oldestGeneration = generation;
        int oldestFactor = factor;
        long start = Stopwatch.GetTimestamp();
        using HttpResponseMessage response = await client.PostAsJsonAsync(path, new { mdx = Orders.Query(region) });
        TimeSpan latency = Stopwatch.GetElapsedTime(start);
        tally.Add(
            response.StatusCode switch
            {
                HttpStatusCode.OK
                    when IsCurrent(data.Match(region, await response.Content.ReadFromJsonAsync<JsonElement>())) =>
                        Verdict.Right,
                HttpStatusCode.TooManyRequests => Verdict.Busy,
                >= HttpStatusCode.InternalServerError => Verdict.ServerError,
                _ => Verdict.Wrong,
            },
            latency);

        // A consistent answer is still wrong if it is older than a change that was complete before it was asked for.
        bool IsCurrent((int Generation, int Factor)? match) => match is { } seen
            && seen.Generation >= oldestGeneration
            && seen.Generation <= generation + 1
            && seen.Factor >= oldestFactor
            && seen.Factor <= factor + 1;
    }

    private Task RefreshAsync() => Task.Factory.StartNew(
        () =>
        {
            engine.Refresh([data.Build(generation + 1)]);
            generation++;
        },
        TaskCreationOptions.LongRunning);

    private async Task EditAsync()
    {
        var member = new { name = "Scaled", formula = Orders.Formula(factor + 1) };
        using HttpResponseMessage response = await (version is null
            ? client.PostAsJsonAsync(Members, member)
            : client.PutAsJsonAsync($"{Members}&name=Scaled&version={version}", member));
        version = (await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonElement>())
            .GetProperty("version")
            .GetString();
        factor++;
    }
}
