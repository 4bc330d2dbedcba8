using System.CommandLine;
using MdxCompiler.Sources;

namespace MdxCompiler.Cli.Commands;

internal static class InitCommand
{
    public static Command Create()
    {
        var command =
            new Command("init", "Prints the YAML model inferred from a CSV, Parquet or Excel file, for you to edit.");
        var model = new ModelOptions(command);
        command.Arguments[0].HelpName = "FILE";
        command.Arguments[0].Description = "The data file.";
        command.SetAction(async (parsed, cancellationToken) =>
        {
            Console.Write(
                await ModelFile.InferAsync(model.PathOf(parsed), model.LoadOptionsOf(parsed), cancellationToken));
            return ExitCode.Success;
        });
        return command;
    }
}
