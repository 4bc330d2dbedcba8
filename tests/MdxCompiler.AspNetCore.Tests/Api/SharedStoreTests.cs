using System.Text.Json.Nodes;
using static System.Net.HttpStatusCode;

namespace MdxCompiler.AspNetCore.Tests.Api;

/// <summary>Several real <c>mdx serve</c> processes on one catalog file.</summary>
[Parallelizable]
[Category("Slow")]
internal sealed class SharedStoreTests
{
    private const string Members = "api/catalog/members?cube=Sales";

    private DemoCopy demo;

    private string Store => Path.ChangeExtension(demo.Model, ".catalog.json");

    private string[] SavedNames => JsonNode.Parse(File.ReadAllText(Store))["cubes"][0]["members"].Each("name");

    [SetUp]
    public void Copy() => demo = new DemoCopy();

    [TearDown]
    public void Delete() => demo.Dispose();

    [Test]
    public async Task Two_processes_keep_each_other_s_members_and_only_one_wins_a_race_for_the_same()
    {
        using ServeProcess first = await ServeProcess.StartAsync(demo.Model), second = await ServeProcess.StartAsync(demo.Model);
        using HttpClient one = Calls.ClientOf(first.Address), other = Calls.ClientOf(second.Address);
        HttpClient[] clients = [one, other];
        string[] names = [.. Enumerable.Range(0, 40).Select(number => $"M{number}")];

        Answer[] defined = await Task.WhenAll(names.Select((name, index) => clients[index % 2].Post(Members, new { name, formula = "0" })));
        Assert.That(SavedNames, Is.EquivalentTo(names));

        foreach ((string name, Answer member) in names.Zip(defined).Take(10))
        {
            Answer[] updates = await Task.WhenAll(clients.Select((client, index) =>
                client.Call(HttpMethod.Put, $"{Members}&name={name}&version={member.Json["version"]}", new { name, formula = $"{index + 1}" })));
            Assert.That(updates.Select(update => update.Status), Is.EquivalentTo([OK, Conflict]));
        }
    }

    [Test]
    public async Task A_process_killed_while_it_writes_loses_nothing_and_leaves_no_lock()
    {
        // Megabytes, so that a write lasts long enough to be caught.
        string formula = $"1 -- {new string('x', 200_000)}";
        await File.WriteAllTextAsync(Store, $$"""
            {"version": 1, "cubes": [{"name": "Sales", "members": [{{string.Join(',', Enumerable.Range(0, 20).Select(number => $$"""{"name": "Big{{number}}", "formula": "{{formula}}"}"""))}}]}]}
            """);
        List<string> saved = [.. SavedNames];
        Task editing;
        using (ServeProcess doomed = await ServeProcess.StartAsync(demo.Model))
        {
            editing = Task.Run(() => DefineUntilCutOff(doomed.Address));
            while (!editing.IsCompleted && saved.Count <= 22)
            {
                await Task.Delay(10);
            }

            while (!editing.IsCompleted && !File.Exists($"{Store}.tmp"))
            {
                Thread.Yield();
            }
        }

        Assert.CatchAsync<HttpRequestException>(() => editing);
        using ServeProcess next = await ServeProcess.StartAsync(demo.Model);
        using HttpClient client = Calls.ClientOf(next.Address);
        Assert.That((await client.Post(Members, new { name = "After", formula = "1" })).Status, Is.EqualTo(OK));
        Assert.That(SavedNames, Is.SupersetOf(saved.Append("After")));

        async Task DefineUntilCutOff(Uri address)
        {
            using HttpClient editor = Calls.ClientOf(address);
            while (saved.Count < 500)
            {
                string name = $"M{saved.Count}";
                (await editor.Post(Members, new { name, formula = "1" })).Response.EnsureSuccessStatusCode();
                saved.Add(name);
            }
        }
    }
}
