using System.CommandLine;

namespace MdxCompiler.Cli.Commands;

internal static class ExplainCommand
{
    public static Command Create()
    {
        var command = new Command("explain", "Prints the IR and the generated C# of a query.");
        (ModelOptions model, QueryText text) = (new(command), new(command));
        command.SetAction(async (parsed, cancellationToken) =>
        {
            string mdx = await text.ReadAsync(parsed, cancellationToken);
            QueryExplanation explanation = (await model.LoadAsync(parsed, cancellationToken)).Explain(mdx, cancellationToken);
            Console.Write($"== IR ==\n{explanation.Ir}\n== C# ==\n{explanation.GeneratedCode}");
            return ExitCode.Success;
        });
        return command;
    }
}
