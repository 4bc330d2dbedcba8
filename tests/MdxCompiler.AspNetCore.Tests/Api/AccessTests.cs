using System.Text.Json.Nodes;
using static System.Net.HttpStatusCode;

namespace MdxCompiler.AspNetCore.Tests.Api;

/// <summary>Other sites and names appear only in headers; every request goes to the test's own loopback port.</summary>
internal sealed class AccessTests
{
    private const string Members = "api/catalog/members?cube=Shop";

    private static readonly (string, string) Reader = (TestHost.UserHeader, "reader");
    private static readonly (string, string) Editor = (TestHost.UserHeader, "editor");
    private static readonly object Member = new { name = "One", formula = "1" };

    private TestHost host;

    private HttpClient Client => host.Client;

    [OneTimeSetUp]
    public async Task Start() => host = await TestHost.StartAsync(options =>
    {
        (options.ReadPolicy, options.EditPolicy) = (TestHost.Readers, TestHost.Editors);
        options.AllowedHosts.Add("reports.example");
        options.AllowedOrigins.Add("https://app.example");
    });

    [OneTimeTearDown]
    public async Task Stop() => await host.DisposeAsync();

    [Test]
    public async Task The_openapi_document_lists_the_promised_routes()
    {
        string[] expected =
        [
            "get health", "get permissions", "get cubes", "get members", "post query", "post table", "post csv", "post explain",
            "post check", "post complete", "post signature", "post classify",
            "post reports/drill-into", "post reports/collapse", "post reports/rename-member", "post reports/drill-across", "post reports/drill-through", "post reports/add-calculation",
            "get catalog/members", "post catalog/members", "put catalog/members", "delete catalog/members", "get catalog/members/usage", "post catalog/members/move",
            "get catalog/reports", "post catalog/reports", "put catalog/reports", "delete catalog/reports", "post catalog/revalidate",
        ];
        JsonNode document = (await Client.Get("api/openapi.json", Reader)).Json;

        Assert.That((await Routes()).Select(route => $"{route.Method} {route.Path["/api/".Length..]}"), Is.EquivalentTo(expected));
        Assert.That(document["paths"]["/api/query"]["post"]["requestBody"]["content"].ToJsonString(), Is.EqualTo(
            """{"application/json":{"schema":{"$ref":"#/components/schemas/QueryRequest"}}}"""));
        Assert.That(document["components"]["schemas"]["QueryAnswer"]["properties"].AsObject().Select(pair => pair.Key), Is.EquivalentTo(["id", "axes", "values", "formatted", "warnings", "ms"]));
    }

    [Test]
    public async Task Every_route_but_health_takes_the_read_policy_and_every_change_the_edit_policy()
    {
        foreach ((string method, string path) in await Routes())
        {
            bool changes = path.Contains("catalog", StringComparison.Ordinal) && method != "get";
            Assert.That((await Client.Call(HttpMethod.Parse(method), path)).Status, Is.EqualTo(path == "/api/health" ? OK : Unauthorized), path);
            Assert.That((await Client.Call(HttpMethod.Parse(method), path, null, Reader)).Status == Forbidden, Is.EqualTo(changes), path);
            Assert.That((await Client.Call(HttpMethod.Parse(method), path, null, Editor)).Status, Is.Not.EqualTo(Forbidden), path);
        }
    }

    [Test]
    public async Task Every_route_refuses_a_page_on_another_site_and_a_rebound_name()
    {
        // After rebinding, the browser takes the attacker's page to be of the same origin.
        (string, string)[] rebound = [Editor, ("Host", "evil.example"), ("Origin", "http://evil.example"), ("Sec-Fetch-Site", "same-origin")];
        foreach ((string method, string path) in await Routes())
        {
            Assert.That((await Client.Call(HttpMethod.Parse(method), path, null, Editor, ("Origin", "http://evil.example"))).Refusal, Is.EqualTo((Forbidden, "MDX8004")), path);
            Assert.That((await Client.Call(HttpMethod.Parse(method), path, null, rebound)).Refusal, Is.EqualTo((Forbidden, "MDX8003")), path);
        }

        Assert.That((await Client.Get("/", rebound)).Refusal, Is.EqualTo((Forbidden, "MDX8003")));
    }

    [TestCase("Origin", "null", false)]
    [TestCase("Origin", "http://127.0.0.1:1", false)]
    [TestCase("Origin", "https://app.example.evil.example", false)]
    [TestCase("Origin", "https://app.example", true)]
    [TestCase("Sec-Fetch-Site", "cross-site", false)]
    [TestCase("Sec-Fetch-Site", "same-site", false)]
    [TestCase("Sec-Fetch-Site", "none", true)]
    [TestCase("Host", "localhost.evil.example", false)]
    [TestCase("Host", "127.0.0.1.evil.example", false)]
    [TestCase("Host", "localhost:8080", true)]
    [TestCase("Host", "[::1]:8080", true)]
    [TestCase("Host", "REPORTS.example", true)]
    public async Task A_header_decides(string name, string value, bool isAllowed) =>
        Assert.That((await Client.Get("api/cubes", Reader, (name, value))).Status, Is.EqualTo(isAllowed ? OK : Forbidden));

    [TestCase("reports.example:443", "https://reports.example", "same-origin", true)]
    [TestCase("reports.example", "https://reports.example:8443", "same-origin", true)]
    [TestCase("127.0.0.1:5080", "https://reports.example", "same-origin", true)]
    [TestCase("reports.example:443", "https://reports.example", null, true)]
    [TestCase("reports.example:80", "http://reports.example", null, true)]
    [TestCase("reports.example:8080", "http://reports.example:8080", null, true)]
    [TestCase("reports.example", "http://reports.example:8080", null, false)]
    [TestCase("reports.example", "https://reports.example:8443", "same-site", false)]
    [TestCase("reports.example", "http://reports.example", "cross-site", false)]
    [TestCase("other.example", "https://other.example", "same-origin", false)]
    public async Task A_proxy_may_change_the_port(string hostHeader, string origin, string? site, bool isAllowed)
    {
        (string, string)[] fetchSite = site is null ? [] : [("Sec-Fetch-Site", site)];
        (string, string)[] headers = [Reader, ("Host", hostHeader), ("Origin", origin), .. fetchSite];

        Answer answer = await Client.Post("api/query", new { mdx = Shop.Amounts }, headers);

        Assert.That(answer.Status, Is.EqualTo(isAllowed ? OK : Forbidden));
    }

    [Test]
    public async Task A_body_that_a_form_could_send_is_refused() =>
        Assert.That((await Client.Post(Members, new StringContent("""{"name": "One", "formula": "1"}"""), Editor)).Refusal, Is.EqualTo((UnsupportedMediaType, "MDX8002")));

    [Test]
    public async Task Permissions_follow_the_edit_policy()
    {
        Assert.That((await Client.Get("api/permissions", Reader)).Text, Is.EqualTo("""{"canEdit":false}"""));
        Assert.That((await Client.Get("api/permissions", Editor)).Text, Is.EqualTo("""{"canEdit":true}"""));
    }

    [Test]
    public async Task Formulas_know_who_is_signed_in()
    {
        Answer answer = await Client.Post("api/query", new { mdx = "WITH MEMBER [Measures].[Me] AS CurrentUser() SELECT [Measures].[Me] ON 0 FROM [Shop]" }, Reader);

        Assert.That((string)answer.Json["values"][0], Is.EqualTo("reader"));
    }

    [Test]
    public async Task Without_an_edit_policy_nobody_can_edit()
    {
        await using TestHost plain = await TestHost.StartAsync(_ => { });

        Assert.That((await plain.Client.Post(Members, Member, Editor)).Refusal, Is.EqualTo((Forbidden, "MDX8005")));
        Assert.That((await plain.Client.Get(Members)).Json["members"].Each("uniqueName"), Is.EqualTo(["[Measures].[Twice]"]));
    }

    [Test]
    public async Task The_page_has_a_strict_policy_or_says_what_is_missing()
    {
        (Answer page, Answer again) = (await Client.Get("/"), await Client.Get("/"));
        if (!MdxHosting.HasWorkbench)
        {
            Assert.That(page.Text, Does.Contain("Install Node.js"));
            return;
        }

        string policy = page.Response.Headers.GetValues("Content-Security-Policy").Single();
        Assert.That(policy, Does.StartWith("default-src 'none'; script-src 'nonce-").And.Contain("frame-ancestors 'none'").And.Not.Contain("unsafe").And.Not.Contain("http"));
        Assert.That(again.Response.Headers.GetValues("Content-Security-Policy").Single(), Is.Not.EqualTo(policy));
        Assert.That((await Client.Get("workbench/workbench.js")).Response.Content.Headers.ContentType.MediaType, Is.EqualTo("text/javascript"));
    }

    private async Task<(string Method, string Path)[]> Routes() =>
        [.. (await Client.Get("api/openapi.json", Reader)).Json["paths"].AsObject().SelectMany(path => path.Value.AsObject().Select(method => (method.Key, path.Key)))];
}
