using System.Text.Json.Nodes;
using static System.Net.HttpStatusCode;

namespace MdxCompiler.AspNetCore.Tests.Api;

internal sealed class CatalogTests
{
    private const string Members = "api/catalog/members?cube=Shop";
    private const string Reports = "api/catalog/reports?cube=Shop";

    private TestHost host;

    private HttpClient Client => host.Client;

    [SetUp]
    public async Task Start() => host = await TestHost.StartAsync();

    [TearDown]
    public async Task Stop() => await host.DisposeAsync();

    [Test]
    public async Task A_member_of_any_name_is_defined_queried_updated_and_deleted()
    {
        const string Name = "../a/b & 50%";
        string address = $"{Members}&name={Uri.EscapeDataString(Name)}";
        string first = await Define(Name, "[Measures].[Amount] + 1");
        Assert.That(await ValueOf(Name), Is.EqualTo(76));

        Answer updated = await Client.Call(HttpMethod.Put, $"{address}&version={first}", new { name = Name, formula = "[Measures].[Amount] + 2" });
        Assert.That(await ValueOf(Name), Is.EqualTo(77));

        Assert.That((await Client.Call(HttpMethod.Delete, $"{address}&version={first}")).Refusal, Is.EqualTo((Conflict, "MDX6010")));
        Assert.That((await Client.Call(HttpMethod.Delete, $"{address}&version={updated.Json["version"]}")).Status, Is.EqualTo(NoContent));
        Assert.That((await Client.Get(Members)).Json["members"].Each("uniqueName"), Is.EqualTo(["[Measures].[Twice]"]));
    }

    [Test]
    public async Task Each_kind_of_refusal_has_its_status()
    {
        string version = await Define("Base", "1");
        await Define("User", "[Measures].[Base]");

        Assert.That((await Client.Post(Members, new { name = "Bad", formula = "1 +" })).Status, Is.EqualTo(BadRequest));
        Assert.That((await Client.Post(Members, new { name = "base", formula = "2" })).Refusal, Is.EqualTo((Conflict, "MDX6002")));
        Assert.That((await Client.Call(HttpMethod.Delete, $"{Members}&name=Base&version={version}")).Refusal, Is.EqualTo((Conflict, "MDX6008")));
        Assert.That((await Client.Call(HttpMethod.Delete, $"{Members}&name=Twice&version=1")).Refusal, Is.EqualTo((Forbidden, "MDX6007")));
        Assert.That((await Client.Call(HttpMethod.Delete, $"{Members}&name=Gone&version=1")).Refusal, Is.EqualTo((NotFound, "MDX6006")));
        Assert.That((await Client.Call(HttpMethod.Delete, $"{Members}&name=User")).Refusal, Is.EqualTo((BadRequest, "MDX8001")));
    }

    [Test]
    public async Task A_report_is_saved_takes_over_a_member_and_is_renamed_and_deleted()
    {
        await Define("Half", "[Measures].[Amount] / 2");
        await Client.Post("api/catalog/reports", new { cube = "Shop", name = "Halves", columns = new[] { new { members = new[] { "[Measures].[Half]" } } } });
        Assert.That((await Client.Get("api/catalog/members/usage?cube=Shop&name=Half")).Text, Is.EqualTo("""{"members":[],"reports":["Halves"]}"""));

        Answer moved = await Client.Post("api/catalog/members/move?cube=Shop&name=Half&toReport=Halves", null);
        Assert.That((string)moved.Json["kind"], Is.EqualTo("ReportSpecific"));

        JsonNode saved = (await Client.Get(Reports)).Json["reports"][0];
        saved["definition"]["name"] = "Renamed";
        JsonNode renamed = (await Client.Call(HttpMethod.Put, $"{Reports}&name=Halves&version={saved["version"]}", saved["definition"])).Json;
        Assert.That((await Client.Post("api/table", new { report = renamed["definition"] })).Json["cells"][0].Each("number"), Is.EqualTo(["37.5"]));

        await Client.Call(HttpMethod.Delete, $"{Reports}&name=Renamed&version={renamed["version"]}");
        Assert.That((await Client.Get(Reports)).Text, Is.EqualTo("""{"reports":[]}"""));
    }

    [Test]
    public async Task A_member_that_a_refresh_breaks_is_listed_with_the_reason()
    {
        await Define("Oslo", "([Measures].[Amount], [Place].[Norway].[Oslo])");
        host.Catalog.Engine.Refresh([new CubeBuilder("Shop").AddMeasure(new MeasureSpec("Amount")).BuildFromArrays(new Dictionary<string, Array> { ["Amount"] = new[] { 1 } })]);

        Assert.That((await Client.Get(Members)).Json["members"][0]["errors"].Each("message"), Has.Some.Contain("[Place]"));
        Assert.That((await Client.Post("api/catalog/revalidate", null)).Json["diagnostics"].Each("message"), Has.Some.Contain("[Measures].[Oslo]"));
    }

    private async Task<string> Define(string name, string formula) => (string)(await Client.Post(Members, new { name, formula })).Json["version"];

    private async Task<double> ValueOf(string name) => (double)(await Client.Post("api/query", new { mdx = $"SELECT [Measures].[{name}] ON 0 FROM [Shop]" })).Json["values"][0];
}
