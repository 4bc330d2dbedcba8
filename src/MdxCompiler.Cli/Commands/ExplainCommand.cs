using System.CommandLine;

namespace MdxCompiler.Cli.Commands;

internal static class ExplainCommand
{
    public static Command Create()
    {
        var command = new Command("explain", "Prints the IR and the generated C# of a query.");
        var model = new ModelOptions(command);
        var text = new QueryText(command);
        var passes = new Option<bool>("--passes") { Description = "Print the IR after lowering and after each pass." };
        command.Add(passes);
        command.SetAction(async (parsed, cancellationToken) =>
        {
            string mdx = await text.ReadAsync(parsed, cancellationToken);
            QueryExplanation explanation =
                (await model.LoadAsync(parsed, cancellationToken)).Explain(mdx, cancellationToken);
            if (parsed.GetValue(passes))
            {
                PrintPasses(explanation);
            }

            Console.Write($"== IR ==\n{explanation.Ir}\n== C# ==\n{explanation.GeneratedCode}");
            return ExitCode.Success;
        });
        return command;
    }

    private static void PrintPasses(QueryExplanation explanation)
    {
        string? before = null;
        foreach ((string pass, string ir) in explanation.IrAfterPasses)
        {
            Console.Write(ir == before ? $"== After {pass}: no change ==\n" : $"== After {pass} ==\n{ir}\n");
            before = ir;
        }
    }
}
