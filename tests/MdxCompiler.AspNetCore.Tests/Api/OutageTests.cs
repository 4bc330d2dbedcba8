using DuckDB.NET.Data;
using MdxCompiler.Catalog;
using MdxCompiler.Sources;
using static System.Net.HttpStatusCode;

namespace MdxCompiler.AspNetCore.Tests.Api;

internal sealed class OutageTests
{
    private DirectoryInfo folder;

    [SetUp]
    public void Create() => folder = Directory.CreateTempSubdirectory("mdx-outage-");

    [TearDown]
    public void Delete() => folder.Delete(recursive: true);

    [Test]
    public async Task A_failing_database_is_a_503_until_it_is_back()
    {
        (string facts, string away, string model) = (PathOf("facts.parquet"), PathOf("away"), PathOf("model.yaml"));
        using (var duck = new DuckDBConnection("Data Source=:memory:"))
        {
            await duck.OpenAsync();
            using DuckDBCommand command = duck.CreateCommand();
            command.CommandText = $"COPY (SELECT range AS n FROM range(5)) TO '{facts}' (FORMAT parquet)";
            await command.ExecuteNonQueryAsync();
        }

        await File.WriteAllTextAsync(model, "cubes: [{name: C, source: facts.parquet, measures: [n]}]");
        await using TestHost host = await TestHost.StartAsync(engine: await ModelFile.LoadAsync(model, new LoadOptions { PushDown = true }));
        var query = new { mdx = "SELECT [Measures].[n] ON 0 FROM [C]" };

        File.Move(facts, away);
        Assert.That((await host.Client.Post("api/query", query)).Refusal, Is.EqualTo((ServiceUnavailable, "MDX5102")));
        Assert.That((await host.Client.Post("api/table", new { report = new { cube = "C" } })).Refusal, Is.EqualTo((ServiceUnavailable, "MDX5102")));

        File.Move(away, facts);
        Assert.That((int)(await host.Client.Post("api/query", query)).Json["values"][0], Is.EqualTo(0 + 1 + 2 + 3 + 4));
    }

    [Test]
    public async Task A_damaged_store_is_a_503_for_edits_while_queries_go_on()
    {
        await using TestHost host = await TestHost.StartAsync(store: new FileCatalogStore(PathOf("catalog.json")));
        await File.WriteAllTextAsync(PathOf("catalog.json"), "{");

        Assert.That((await host.Client.Post("api/catalog/members?cube=Shop", new { name = "One", formula = "1" })).Refusal, Is.EqualTo((ServiceUnavailable, "MDX6101")));
        Assert.That((await host.Client.Post("api/query", new { mdx = Shop.Amounts })).Status, Is.EqualTo(OK));
    }

    private string PathOf(string name) => Path.Combine(folder.FullName, name);
}
