using System.Text.Json;
using MdxCompiler.Tests.Cli;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Engine;

// Each case has a process of its own, so other tests cannot disturb its heap.
[Category("Slow")]
[Parallelizable(ParallelScope.All)]
public class HeapLimitTests
{
    [Test]
    public async Task Under_a_2_GB_heap_limit_the_tool_refuses_them_all_and_answers_the_next_query([Values] ExecutionTier tier)
    {
        string[] formulas = [.. LimitTests.Excessive.Select(excess => (string)excess.Arguments[0]), "[Measures].[It] + 1", "6 * 7"];
        IEnumerable<string> requests = formulas.Select(formula =>
            JsonSerializer.Serialize(new { mdx = $"WITH MEMBER [Measures].[It] AS {formula} SELECT [Measures].[It] ON 0 FROM [Sales]" }));

        ToolRun run = await MdxTool.RunAsync(["batch", Demo.ModelPath, "--tier", tier.ToString().ToLowerInvariant()], string.Join('\n', requests), heapLimit: 2L << 30);

        string[] answers = run.Output.TrimEnd().Split('\n');
        Assert.That((run.ExitCode, answers.Length), Is.EqualTo((0, formulas.Length)));
        Assert.That(answers[..^1], Is.All.Match(@"MDX\d+.*Max\w+"));
        Assert.That(answers[^1], Does.Contain("[42]"));
    }
}
