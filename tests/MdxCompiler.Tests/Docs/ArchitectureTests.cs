using System.Text.RegularExpressions;
using MdxCompiler.Optimization;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Docs;

public partial class ArchitectureTests
{
    private static string Page => File.ReadAllText(Repository.PathOf("docs/architecture.md"));

    [GeneratedRegex("```(?<language>[a-z]+) ?(?<pass>[a-z-]*)\n(?<text>.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block { get; }

    [GeneratedRegex(@"^\| `([a-z-]+)`", RegexOptions.Multiline)]
    private static partial Regex PassRow { get; }

    [Test]
    public void The_extracts_are_what_the_query_gives()
    {
        ILookup<string, Match> blocks = Block.Matches(Page).ToLookup(block => block.Groups["language"].Value);

        QueryExplanation explanation = Demo.Engine.Explain(blocks["mdx"].Single().Groups["text"].Value);

        Assert.That(blocks["ir"], Is.Not.Empty);
        foreach (Match extract in blocks["ir"])
        {
            string ir = explanation.IrAfterPasses.Single(stage => stage.Key == extract.Groups["pass"].Value).Value;
            Assert.That(Unindented(ir), Does.Contain(Unindented(extract.Groups["text"].Value)));
        }

        string loop = blocks["csharp"].Single().Groups["text"].Value;
        Assert.That(Unindented(explanation.GeneratedCode), Does.Contain(Unindented(loop)));
    }

    [Test]
    public void The_passes_are_listed_in_the_order_run() => Assert.That(
        PassRow.Matches(Page).Select(row => row.Groups[1].Value),
        Is.EqualTo(Pipeline.Passes.Select(pass => pass.Name)));

    private static string Unindented(string text) =>
        string.Join('\n', text.Trim().Split('\n', StringSplitOptions.TrimEntries));
}
