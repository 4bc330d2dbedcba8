namespace MdxCompiler.AspNetCore.Tests.Api;

internal sealed class WarningTests
{
    private const string Suspect = "IIf([Measures].[Amount] = NULL, 1, 0)";

    private TestHost host;

    [OneTimeSetUp]
    public async Task Start() => host = await TestHost.StartAsync();

    [OneTimeTearDown]
    public async Task Stop() => await host.DisposeAsync();

    [Test]
    public async Task A_suspect_query_is_answered_with_its_warning_every_time([Values("query", "table")] string route)
    {
        var request = new { mdx = $"WITH MEMBER [Measures].[M] AS {Suspect} SELECT [Measures].[M] ON 0 FROM [Shop]" };

        Answer[] answers = [await host.Client.Post($"api/{route}", request), await host.Client.Post($"api/{route}", request)];

        Assert.That(answers.Select(answer => (string)answer.Json["warnings"].AsArray().Single()), Is.All.StartsWith("MDX7007 "));
    }

    [Test]
    public async Task A_sound_query_has_no_such_key([Values("query", "table")] string route) =>
        Assert.That((await host.Client.Post($"api/{route}", new { mdx = Shop.Amounts })).Text, Does.Contain("35").And.Not.Contain("warnings"));

    [Test]
    public async Task A_report_gives_the_warning_of_its_formula_once([Values] bool totalRow)
    {
        string[] measures = ["[Measures].[M]"];
        string[] countries = ["[Place].[Country]"];
        var report = new
        {
            cube = "Shop",
            columns = new[] { new { members = measures } },
            rows = new[] { new { members = countries } },
            members = new[] { new { name = "M", formula = Suspect } },
            totalRow,
        };

        Answer answer = await host.Client.Post("api/table", new { report });

        Assert.That((string)answer.Json["warnings"].AsArray().Single(), Does.StartWith("MDX7007 "));
    }
}
