using System.Text;
using System.Text.Json.Nodes;
using static System.Net.HttpStatusCode;

namespace MdxCompiler.AspNetCore.Tests.Api;

internal sealed class QueryTests
{
    private static readonly string[] Countries = ["[Place].[Country]"];
    private static readonly object Report = new
    {
        cube = "Shop",
        columns = new[] { new { members = new[] { "[Measures].[Amount]" } } },
        rows = new[] { new { members = Countries } },
        totalRow = true,
    };

    private TestHost host;

    private HttpClient Client => host.Client;

    [OneTimeSetUp]
    public async Task Start() => host = await TestHost.StartAsync(prefix: "/reports/mdx");

    [OneTimeTearDown]
    public async Task Stop() => await host.DisposeAsync();

    [Test]
    public async Task A_query_is_answered_as_the_batch_protocol_says()
    {
        Answer answer = await Client.Post("api/query", new { id = new { n = 7 }, mdx = Shop.Amounts, note = "ignored" });

        Assert.That(answer.Text, Does.StartWith(
            """{"id":{"n":7},"axes":[[["[Measures].[Amount]"]],[["[Place].[Latvia]"],["[Place].[Norway]"]]],"values":[35,40],"formatted":["35.0","40.0"],"ms":"""));
    }

    [Test]
    public async Task Formatted_values_can_be_left_out() => Assert.That(
        (await Client.Post("api/query", new { mdx = Shop.Amounts, formatted = false })).Text,
        Does.Contain("""values":[35,40],"ms":"""));

    [Test]
    public async Task A_refused_query_has_status_400_with_its_id_and_the_place_of_the_fault()
    {
        Answer answer = await Client.Post("api/query", new { id = "q2", mdx = "SELECT [Measures].[Amuont] ON 0 FROM [Shop]" });

        Assert.That((answer.Status, (string)answer.Json["id"], (int)answer.Json["diagnostics"][0]["line"]), Is.EqualTo((BadRequest, "q2", 1)));
        Assert.That((string)answer.Json["error"], Does.Match(@"^MDX\d{4} \(1,\d+\): ").And.Contain("[Amount]"));
    }

    [Test]
    public async Task Parameters_are_bound()
    {
        const string Mdx = "WITH MEMBER [Measures].[M] AS [Measures].[Amount] * Parameter('rate', NUMERIC, 1) SELECT [Measures].[M] ON 0 FROM [Shop]";

        Assert.That((await Client.Post("api/query", new { mdx = Mdx, parameters = new { rate = 3 } })).Json["values"].ToJsonString(), Is.EqualTo("[225]"));
    }

    [Test]
    public async Task An_answer_too_large_for_the_memory_spool_arrives_whole()
    {
        Answer answer = await Client.Post("api/query", new { mdx = "WITH MEMBER [Measures].[M] AS Space(3000000) SELECT [Measures].[M] ON 0 FROM [Shop]" });

        Assert.That(((string)answer.Json["formatted"][0]).Length, Is.EqualTo(3_000_000));
    }

    [TestCase("query", "")]
    [TestCase("query", "null")]
    [TestCase("query", "[1]")]
    [TestCase("query", "{}")]
    [TestCase("query", """{"mdx": 5}""")]
    [TestCase("query", """{"mdx": "SELECT FROM Shop", "formatted": "no"}""")]
    [TestCase("query", """{"mdx": "\ud800"}""")]
    [TestCase("query", """{"mdx": "SELECT FROM Shop", "parameters": {"a": {}}}""")]
    [TestCase("query", """{"id": "\ud800", "mdx": "SELECT"}""")]
    [TestCase("table", "{}")]
    [TestCase("table", """{"mdx": "SELECT FROM Shop", "report": {"cube": "Shop"}}""")]
    [TestCase("table", """{"mdx": "SELECT FROM Shop", "rows": {"offset": -1}}""")]
    [TestCase("table", """{"mdx": "SELECT FROM Shop", "rows": null}""")]
    [TestCase("table", """{"report": {"cube": "Shop", "rows": [null]}}""")]
    [TestCase("table", """{"report": {"cube": "Shop", "rows": [{"members": [null]}]}}""")]
    [TestCase("table", """{"report": {"cube": "Shop", "totalRows": true}}""")]
    [TestCase("check", """{"text": null}""")]
    [TestCase("complete", """{"text": "", "formula": {}}""")]
    [TestCase("reports/drill-across", """{"report": {"cube": "Shop"}, "cell": [null], "level": "[Item].[Item]"}""")]
    [TestCase("reports/add-calculation", """{"report": {"cube": "Shop"}, "calculation": {"kind": 99, "measure": "[Measures].[Amount]"}}""")]
    [TestCase("catalog/members?cube=Shop", """{"name": "A"}""")]
    [TestCase("catalog/members", """{"name": "A", "formula": "1"}""")]
    public async Task A_malformed_request_is_refused_with_a_reason(string route, string body)
    {
        Answer answer = await Client.Post($"api/{route}", new StringContent(body, Encoding.UTF8, "application/json"));

        Assert.That(answer.Status, Is.EqualTo(BadRequest), answer.Text);
        Assert.That((string)answer.Json["error"], Does.StartWith("MDX"));
    }

    [Test]
    public async Task A_table_is_a_window_on_a_report_with_its_totals_last()
    {
        JsonNode table = (await Client.Post("api/table", new { report = Report, rows = new { offset = 1, limit = 5 } })).Json;

        Assert.That(((int)table["rows"]["count"], (int)table["rows"]["totals"]), Is.EqualTo((3, 1)));
        Assert.That(table["rows"]["positions"][0].Each("uniqueName"), Is.EqualTo(["[Place].[Norway]"]));
        Assert.That(table["cells"].ToJsonString(), Is.EqualTo("""[[{"text":"40.0","number":40}],[{"text":"75.0","number":75}]]"""));
    }

    [Test]
    public async Task A_table_puts_a_third_axis_outside_the_rows()
    {
        const string Mdx = "SELECT [Measures].[Amount] ON 0, [Place].[Country].Members ON 1, [Item].[Item].Members ON 2 FROM [Shop]";
        JsonNode table = (await Client.Post("api/table", new { mdx = Mdx, rows = new { offset = 2, limit = 1 } })).Json;

        Assert.That(table["rows"]["positions"][0].Each("caption"), Is.EqualTo(["Tea", "Latvia"]));
        Assert.That(table["cells"][0].Each("text"), Is.EqualTo(["15.0"]));
    }

    [Test]
    public async Task A_rich_cell_comes_as_filtered_html()
    {
        const string Mdx = """WITH MEMBER [Measures].[M] AS "<b onclick='go()'>hi</b>", FORMAT_STRING = "HTML" SELECT [Measures].[M] ON 0 FROM [Shop]""";

        Assert.That((await Client.Post("api/table", new { mdx = Mdx })).Json["cells"][0].Each("html"), Is.EqualTo(["<b>hi</b>"]));
    }

    [Test]
    public async Task Csv_has_every_row_and_no_spreadsheet_formula()
    {
        Answer answer = await Client.Post("api/csv", new { mdx = "SELECT [Measures].[Amount] ON 0, [Item].[Item].Members ON 1 FROM [Shop]" });

        Assert.That(answer.Text.ReplaceLineEndings("\n"), Is.EqualTo("Item,Amount\n'=Jam,20\nTea,55\n"));
    }

    [Test]
    public async Task Explain_gives_the_mdx_and_the_code_of_a_report()
    {
        JsonNode explanation = (await Client.Post("api/explain", new { report = Report })).Json;

        Assert.That((string)explanation["mdx"], Does.Contain("FROM [Shop]"));
        Assert.That((string)explanation["generatedCode"], Does.Contain("class "));
    }

    [TestCase("drill-into", """{"member": "[Place].[Latvia]"}""", "35.0; 5.0; 30.0; 40.0; 75.0")]
    [TestCase("collapse", """{"member": "[Place].[Latvia]"}""", "35.0; 40.0; 75.0")]
    [TestCase("drill-across", """{"cell": ["[Place].[Latvia]"], "level": "[Item].[Item]"}""", "20.0; 15.0; 35.0")]
    [TestCase("drill-through", """{"cell": ["[Place].[Latvia]", "[Measures].[Amount]"], "level": "[Place].[City]"}""", "5.0; 30.0")]
    [TestCase("add-calculation", """{"calculation": {"kind": "CumulativeSum", "measure": "[Measures].[Amount]"}}""", "35.0 35.0; 40.0 75.0; 75.0 75.0")]
    public async Task A_step_gives_a_report_that_can_be_run(string step, string arguments, string expected)
    {
        JsonNode body = JsonNode.Parse(arguments);
        body["report"] = System.Text.Json.JsonSerializer.SerializeToNode(Report);
        JsonNode derived = (await Client.Post($"api/reports/{step}", body)).Json;

        JsonArray rows = (await Client.Post("api/table", new { report = derived })).Json["cells"].AsArray();
        Assert.That(string.Join("; ", rows.Select(row => string.Join(' ', row.Each("text")))), Is.EqualTo(expected));
    }

    [Test]
    public async Task Cubes_are_described_down_to_their_levels()
    {
        JsonNode dimensions = (await Client.Get("api/cubes")).Json["cubes"][0]["dimensions"];

        Assert.That(dimensions.Each("name"), Is.EqualTo(["Measures", "Place", "Item"]));
        Assert.That(dimensions[1]["hierarchies"][0]["levels"].Each("memberCount"), Is.EqualTo(["1", "2", "3"]));
    }

    [TestCase("parent=[Place].[City]&offset=1&limit=1", 3, "Riga")]
    [TestCase("parent=[Place].[City]&search=S", 2, "Cēsis,Oslo")]
    [TestCase("parent=[Place].[Latvia]", 2, "Cēsis,Riga")]
    [TestCase("parent=[Measures]", 2, "Amount,Twice")]
    [TestCase("parent=[Place].[City]&offset=2147483647", 3, "")]
    public async Task Members_come_a_page_at_a_time(string query, int count, string names)
    {
        JsonNode page = (await Client.Get($"api/members?cube=Shop&{query}")).Json;

        Assert.That(((int)page["count"], string.Join(',', page["members"].Each("name"))), Is.EqualTo((count, names)));
    }

    [TestCase("cube=Shop")]
    [TestCase("cube=Shop&parent=[Place]&limit=many")]
    [TestCase("cube=Shop&parent=[Place]&limit=1001")]
    public async Task A_bad_page_is_refused(string query) => Assert.That((await Client.Get($"api/members?{query}")).Refusal, Is.EqualTo((BadRequest, "MDX8001")));

    [Test]
    public async Task The_editor_routes_work_on_broken_text()
    {
        var request = new { text = "Abs([Measures].[Am", position = 18, formula = new { cube = "Shop" } };

        Assert.That((await Client.Post("api/check", request)).Json["diagnostics"].Each("severity"), Does.Contain("Error"));
        Assert.That((await Client.Post("api/complete", request)).Json["items"].Each("insertText"), Is.EqualTo(["[Amount]"]));
        Assert.That((await Client.Post("api/signature", request)).Json["call"]["signatures"].Each("label"), Has.All.StartWith("Abs("));
        Assert.That((await Client.Post("api/classify", request)).Json["tokens"].Each("kind")[0], Is.EqualTo("Function"));
    }
}
