using System.CommandLine;
using MdxCompiler.Cli.Commands;

namespace MdxCompiler.Tests.Catalog;

[NonParallelizable]
public class CheckCommandTests
{
    private DirectoryInfo folder;

    [SetUp]
    public void WriteModel()
    {
        folder = Directory.CreateTempSubdirectory("mdx-check-");
        Write("shop.csv", "Region,Sales\nNorth,10\nWest,70\n");
        Write("model.yaml", "cubes:\n  - name: Shop\n    source: shop.csv\n    dimensions: [Region]\n    measures: [Sales]\n");
        Write("model.catalog.json", """{"version": 1, "cubes": [{"name": "Shop", "members": [{"name": "Western", "formula": "([Sales], [Region].[West])"}]}]}""");
    }

    [TearDown]
    public void RemoveFolder() => folder.Delete(recursive: true);

    [Test]
    public async Task Check_fails_while_a_saved_member_is_invalid()
    {
        Assert.That(await RunAsync(CheckCommand.Create()), Is.EqualTo((0, "Valid: 1 calculated member and 0 saved reports.")));
        Write("shop.csv", "Region,Sales\nNorth,10\n");
        (int exitCode, string output) = await RunAsync(CheckCommand.Create());
        Assert.That(exitCode, Is.EqualTo(1));
        Assert.That(output, Does.Contain("MDX2004 [Measures].[Western] (1,20): MDX object '[Region].[West]' not found"));
    }

    [Test]
    public async Task Check_warns_of_saved_members()
    {
        const string Member = """{"name": "None", "formula": "[Sales] = NULL"}""";
        Write("model.catalog.json", $$"""{"version": 1, "cubes": [{"name": "Shop", "members": [{{Member}}]}]}""");
        (int exitCode, string output) = await RunAsync(CheckCommand.Create());
        Assert.That(exitCode, Is.Zero);
        Assert.That(output, Does.Contain("warning in [Measures].[None]: MDX7007 (1,9)"));
    }

    [TestCase(0, "The formula is valid.", "--cube", "Shop", "[Measures].[Western] + 1")]
    [TestCase(0, "The formula is valid.", "[Measures].[Western] + 1")]
    [TestCase(1, "Closest match: [Western]", "--cube", "Shop", "[Measures].[Wetsern]")]
    [TestCase(1, "MDX cube 'Shoe' not found", "--cube", "Shoe", "1")]
    [TestCase(0, "warning MDX", "IIf([Region].[North] < [Region].[West], 1, 0)")]
    [TestCase(2, "needs a formula", "--cube", "Shop")]
    public async Task Check_validates_a_formula(int expectedExitCode, string expected, params string[] arguments)
    {
        (int exitCode, string output) = await RunAsync(CheckCommand.Create(), arguments);
        Assert.That(exitCode, Is.EqualTo(expectedExitCode));
        Assert.That(output, Does.Contain(expected));
    }

    [Test]
    public async Task Other_commands_see_the_saved_members() =>
        Assert.That((await RunAsync(DescribeCommand.Create())).Output, Does.Contain("[Western]"));

    private void Write(string name, string text) => File.WriteAllText(Path.Combine(folder.FullName, name), text);

    private async Task<(int ExitCode, string Output)> RunAsync(Command command, params string[] arguments)
    {
        (TextWriter output, TextWriter error) = (Console.Out, Console.Error);
        using var captured = new StringWriter();
        Console.SetOut(captured);
        Console.SetError(captured);
        try
        {
            return (await command.Parse([Path.Combine(folder.FullName, "model.yaml"), .. arguments]).InvokeAsync(), captured.ToString().Trim());
        }
        finally
        {
            Console.SetOut(output);
            Console.SetError(error);
        }
    }
}
