using System.CommandLine;
using System.Text.Json;
using MdxCompiler.Rendering;

namespace MdxCompiler.Cli.Commands;

internal static class QueryCommand
{
    private enum OutputFormat
    {
        Table,
        Json,
    }

    public static Command Create()
    {
        var command = new Command("query", "Runs one query.");
        (ModelOptions model, QueryText text) = (new(command), new(command));
        var format = new Option<OutputFormat>("--format") { Description = "How to print the result." };
        command.Add(format);
        command.SetAction(async (parsed, cancellationToken) =>
        {
            string mdx = await text.ReadAsync(parsed, cancellationToken);
            CellSet cells = (await model.LoadAsync(parsed, cancellationToken)).Execute(mdx, cancellationToken);
            Print(cells, parsed.GetValue(format));
            return ExitCode.Success;
        });
        return command;
    }

    private static void Print(CellSet cells, OutputFormat format)
    {
        using var json = new Utf8JsonWriter(Console.OpenStandardOutput(), BatchCommand.JsonOptions with { Indented = format == OutputFormat.Table });
        json.WriteStartObject();
        JsonResults.WriteProperties(json, cells);
        json.WriteEndObject();
    }
}
