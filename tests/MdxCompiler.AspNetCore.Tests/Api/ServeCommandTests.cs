using static System.Net.HttpStatusCode;

namespace MdxCompiler.AspNetCore.Tests.Api;

[Parallelizable]
internal sealed class ServeCommandTests
{
    private const string Token = "a-token-for-this-test-only";

    // The model does not exist, so that nothing would be bound even if the check were broken.
    [TestCase("--urls http://0.0.0.0:0", "needs a token")]
    [TestCase("--urls http://127.0.0.1:0;http://[::]:0", "needs a token")]
    [TestCase("--urls http://*:0", "needs a token")]
    [TestCase("--urls http://localhost.example:0", "needs a token")]
    [TestCase("--allow-host reports.example", "needs a token")]
    [TestCase("--token short", "at least 16")]
    [TestCase("--urls 5080", "--urls takes addresses")]
    public async Task An_unsafe_or_malformed_address_is_refused_before_anything_is_loaded(string arguments, string message)
    {
        (int exitCode, string errors) = await ServeProcess.FailAsync(["no-such-model.yaml", .. arguments.Split(' ')]);

        Assert.That(errors, Does.Contain(message));
        Assert.That(exitCode, Is.EqualTo(2));
    }

    [Test]
    public async Task A_mistyped_option_does_not_print_the_password_after_it()
    {
        (_, string errors) = await ServeProcess.FailAsync("no-such-model.yaml", "--conection", "Host=db;Password=hunter2");

        Assert.That(errors, Does.Contain("--conection").And.Not.Contain("hunter2"));
    }

    [Test]
    public async Task With_a_token_only_its_holder_is_answered_and_read_only_refuses_even_them()
    {
        using var demo = new DemoCopy();
        using ServeProcess server = await ServeProcess.StartAsync(demo.Model, ["--read-only"], Token);
        using HttpClient client = Calls.ClientOf(server.Address);
        var query = new { mdx = "SELECT [Measures].[Unit Sales] ON 0 FROM [Sales] WHERE [Customers].[Canada]" };
        (string, string) holder = ("Authorization", $"Bearer {Token}");

        Assert.That((await client.Post("api/query", query)).Refusal, Is.EqualTo((Unauthorized, "MDX8008")));
        Assert.That((await client.Post("api/query", query, ("Authorization", $"Bearer {Token}x"))).Status, Is.EqualTo(Unauthorized));
        Assert.That((decimal)(await client.Post("api/query", query, holder)).Json["values"][0], Is.EqualTo(DemoCopy.Sum("Units", "Country", "Canada")));
        Assert.That((await client.Post("api/catalog/members?cube=Sales", new { name = "One", formula = "1" }, holder)).Refusal, Is.EqualTo((Forbidden, "MDX8005")));
        Assert.That((await client.Get("api/health")).Status, Is.EqualTo(OK));
    }

    [Test]
    public async Task A_port_in_use_is_reported_without_a_stack_trace()
    {
        await using TestHost occupant = await TestHost.StartAsync();

        (int exitCode, string errors) = await ServeProcess.FailAsync(Path.Combine(DemoCopy.Original, "model.yaml"), "--urls", $"http://{occupant.Client.BaseAddress.Authority}");

        Assert.That(errors, Does.Contain("Choose another address with --urls").And.Not.Contain("   at "));
        Assert.That(exitCode, Is.EqualTo(1));
    }
}
