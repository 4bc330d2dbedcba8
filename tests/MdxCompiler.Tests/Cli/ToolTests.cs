using System.Text.Json;

namespace MdxCompiler.Tests.Cli;

/// <summary>The tool as scripts see it, over a model of three rows.</summary>
[Parallelizable]
public class ToolTests
{
    private const string Query = "SELECT [Measures].[Units] ON 0, {[Shop].[All Shops], [Shop].[North]} ON 1 FROM [Tiny]";

    private DirectoryInfo folder;

    private string Model => Path.Combine(folder.FullName, "model.yaml");

    [OneTimeSetUp]
    public void WriteModel()
    {
        folder = Directory.CreateTempSubdirectory("mdx-tool-");
        File.WriteAllText(Path.Combine(folder.FullName, "tiny.csv"), "Shop,Units\nNorth,1000\nNorth,200\nSüd,34\n");
        File.WriteAllText(Path.Combine(folder.FullName, "query.mdx"), Query);
        File.WriteAllText(Model, """
            cubes:
              - name: Tiny
                source: tiny.csv
                dimensions: [Shop]
                measures: [{ name: Units, format: "#,##0" }]
                calculated: [{ name: Twice, formula: "2 * [Measures].[Units]" }]
            """);
    }

    [OneTimeTearDown]
    public void DeleteModel() => folder.Delete(recursive: true);

    [Test]
    public async Task Query_prints_a_table_by_default() => Assert.That(
        await MdxTool.RunAsync(["query", Model, Query]),
        Is.EqualTo(new ToolRun(0, "Shop       Units\n---------  -----\nAll Shops  1,234\n  North    1,200\n", "")));

    [Test]
    public async Task Query_reads_a_file_and_prints_csv() => Assert.That(
        await MdxTool.RunAsync(["query", Model, "--file", Path.Combine(folder.FullName, "query.mdx"), "--format", "csv"]),
        Is.EqualTo(new ToolRun(0, "Shop,Units\nAll Shops,1234\nNorth,1200\n", "")));

    [Test]
    public async Task Query_reads_standard_input_and_prints_json() => Assert.That(
        await MdxTool.RunAsync(["query", Model, "--format", "json"], "\uFEFFSELECT [Measures].[Units] * {[Shop].[North], [Shop].[Süd]} ON 0 FROM [Tiny]"),
        Is.EqualTo(new ToolRun(0, """{"axes":[[["[Measures].[Units]","[Shop].[North]"],["[Measures].[Units]","[Shop].[Süd]"]]],"values":[1200,34],"formatted":["1,200","34"]}""" + "\n", "")));

    [Test]
    public async Task Query_prints_a_page_of_html() => Assert.That(
        (await MdxTool.RunAsync(["query", Model, Query, "--format", "html"])).Output,
        Does.StartWith("<!DOCTYPE html>").And.Contain("""North</th><td class="mdx-number">1,200</td>"""));

    [Test]
    public async Task Failed_cells_are_marked_and_explained_once()
    {
        ToolRun run = await MdxTool.RunAsync(
            ["query", Model, "WITH MEMBER Measures.Bad AS [Shop].[North].Properties('Size') SELECT [Shop].[Shop].Members ON 0 FROM Tiny WHERE Measures.Bad"]);
        Assert.That((run.ExitCode, run.Output), Is.EqualTo((0, " North     Süd\n------  ------\n#ERROR  #ERROR\n")));
        Assert.That(run.Errors, Does.Contain("2 cells failed: MDX").And.Contain("Property 'Size' is not valid"));
    }

    [Test]
    public async Task Warnings_go_to_standard_error_and_into_the_json()
    {
        const string Suspect = "WITH MEMBER Measures.M AS IIf(Measures.Units = NULL, 1, 2) SELECT Measures.M ON 0 FROM Tiny";

        ToolRun run = await MdxTool.RunAsync(["query", Model, Suspect, "--format", "json", "--no-formatted"]);

        Assert.That(run.ExitCode, Is.Zero);
        Assert.That(run.Output, Does.StartWith("""{"axes":[[["[Measures].[M]"]]],"values":[2],"warnings":["MDX7007 """));
        Assert.That(run.Errors, Does.StartWith("warning MDX7007 "));
    }

    [Test]
    public async Task Batch_answers_every_line_in_order_whatever_is_wrong_with_it()
    {
        string[] requests =
        [
            """{"id": 1, "mdx": "SELECT FROM [Tiny]"}""",
            "not json",
            """{"id": "no query"}""",
            """{"id": [3], "mdx": "SELECT FROM [Nowhere]"}""",
            """{"id": 5, "mdx": "SELECT [Measures].[Twice] ON 0 FROM [Tiny]", "formatted": false}""",
            """{"id": 6, "mdx": "SELECT FROM [Tiny]", "formatted": "no"}""",
        ];
        ToolRun run = await MdxTool.RunAsync(["batch", Model], string.Join('\n', requests));
        JsonElement[] answers = [.. run.Output.TrimEnd().Split('\n').Select(line => JsonElement.Parse(line))];
        Assert.That(run.ExitCode, Is.Zero);
        Assert.That(answers.Select(answer => answer.GetProperty("id").GetRawText()), Is.EqualTo(new[] { "1", "null", "\"no query\"", "[3]", "5", "6" }));
        Assert.That(answers[1..4].Select(answer => answer.GetProperty("error").GetString()), Has.None.StartsWith("internal"));
        Assert.That(answers[3].GetProperty("error").GetString(), Does.StartWith("MDX2001 (1,13)"));
        Assert.That(new[] { answers[0], answers[4] }.Select(answer => answer.GetProperty("values").GetRawText()), Is.EqualTo(new[] { "[1234]", "[2468]" }));
        Assert.That(answers[0].GetProperty("ms").GetDouble(), Is.Positive);
        Assert.That(answers[0].EnumerateObject().Select(field => field.Name), Is.EqualTo(new[] { "id", "axes", "values", "formatted", "ms" }));
        Assert.That(answers[4].EnumerateObject().Select(field => field.Name), Is.EqualTo(new[] { "id", "axes", "values", "ms" }));
        Assert.That(answers[5].GetProperty("error").GetString(), Does.EndWith("\"formatted\" is true or false."));
    }

    [Test]
    public async Task Explain_prints_the_ir_and_the_code() => Assert.That(
        (await MdxTool.RunAsync(["explain", Model, "SELECT [Measures].[Twice] ON 0 FROM [Tiny]"])).Output,
        Does.StartWith("== IR ==").And.Contain("== C# ==").And.Contain("class "));

    [Test]
    public async Task Explain_can_print_the_ir_after_each_pass() => Assert.That(
        (await MdxTool.RunAsync(["explain", Model, "SELECT [Measures].[Twice] ON 0 FROM [Tiny]", "--passes"])).Output,
        Does.StartWith("== After lower ==").And.Contain("== After inline ==").And.Contain("fuse-loops: no change"));

    [Test]
    public async Task Every_tier_gives_the_same_table([Values("auto", "interpret", "compile")] string tier)
    {
        const string Query = "SELECT [Measures].[Twice] ON 0, [Shop].Members ON 1 FROM [Tiny]";

        ToolRun run = await MdxTool.RunAsync(["query", Model, Query, "--tier", tier]);

        Assert.That(run.ExitCode, Is.Zero);
        Assert.That(run.Output, Does.Contain("2,400"));
    }

    [Test]
    public async Task An_unknown_tier_is_bad_usage()
    {
        ToolRun run = await MdxTool.RunAsync(["query", Model, "SELECT FROM [Tiny]", "--tier", "fast"]);

        Assert.That(run.ExitCode, Is.EqualTo(2));
        Assert.That(run.Errors, Does.Contain("--tier takes auto, interpret or compile."));
    }

    [Test]
    public async Task Describe_lists_the_model() => Assert.That((await MdxTool.RunAsync(["describe", Model])).Output, Is.EqualTo("""
        Cube [Tiny]
          [Measures]
            stored [Units]
            calculated [Twice]
          [Shop]
            level [(All)]: 1 member
            level [Shop]: 2 members

        """));

    [TestCase(1, "Closest match: [North]", "query", "MODEL", "SELECT [Shop].[Nort] ON 0 FROM [Tiny]")]
    [TestCase(1, "missing.yaml", "describe", "missing.yaml")]
    [TestCase(1, "missing.mdx", "query", "MODEL", "--file", "missing.mdx")]
    [TestCase(2, "'xml'", "query", "MODEL", Query, "--format", "xml")]
    [TestCase(2, "--format json", "query", "MODEL", Query, "--no-formatted")]
    [TestCase(2, "not both", "query", "MODEL", Query, "--file", "query.mdx")]
    [TestCase(2, "Unknown option '--fromat'", "query", "MODEL", "--fromat")]
    [TestCase(2, "--now takes", "query", "MODEL", Query, "--now", "soon")]
    [TestCase(2, "mdx --help", "dance")]
    public async Task A_refusal_has_its_exit_code_and_a_message_without_a_stack_trace(int exitCode, string message, params string[] arguments)
    {
        ToolRun run = await MdxTool.RunAsync([.. arguments.Select(argument => argument == "MODEL" ? Model : argument)]);
        Assert.That((run.ExitCode, run.Output), Is.EqualTo((exitCode, "")));
        Assert.That(run.Errors, Does.Contain(message).And.Not.Contain("   at ").And.Not.Contain("internal error"));
    }
}
