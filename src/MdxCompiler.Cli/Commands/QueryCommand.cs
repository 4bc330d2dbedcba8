using System.Buffers;
using System.CommandLine;
using System.Text.Json;
using MdxCompiler.Cli.Output;
using MdxCompiler.Rendering;
using Spectre.Console;

namespace MdxCompiler.Cli.Commands;

internal static class QueryCommand
{
    // Drawing borders is slow, and nobody reads this much on a screen.
    private const int MaxDrawnCells = 10_000;
    private const int MaxReportedErrors = 10;

    public static Command Create()
    {
        var command = new Command("query", "Runs one query and prints its result.");
        ModelOptions model = new(command);
        QueryText text = new(command);
        var format = new Option<string>("--format")
        {
            Description = "How to print the result.",
            DefaultValueFactory = _ => "table"
        };
        command.Add(format.AcceptOnlyFromAmong("table", "csv", "json", "html"));
        var noFormatted = new Option<bool>("--no-formatted") { Description = "Leaves \"formatted\" out of JSON." };
        command.Add(noFormatted);
        command.Validators.Add(parsed =>
        {
            if (parsed.GetValue(noFormatted) && parsed.GetResult(format)?.Tokens is not [.., { Value: "json" }])
            {
                parsed.AddError("--no-formatted goes with --format json.");
            }
        });
        command.SetAction(async (parsed, cancellationToken) =>
        {
            string mdx = await text.ReadAsync(parsed, cancellationToken);
            CellSet cells = (await model.LoadAsync(parsed, cancellationToken)).Execute(mdx, cancellationToken);
            Print(cells, parsed.GetRequiredValue(format), !parsed.GetValue(noFormatted));
            ReportWarnings(cells);
            ReportFailedCells(cells);
            return ExitCode.Success;
        });
        return command;
    }

    private static void Print(CellSet cells, string format, bool formatted)
    {
        using var output = new StreamWriter(Console.OpenStandardOutput(), bufferSize: 1 << 16);
        switch (format)
        {
            case "json":
                WriteUtf8(output.BaseStream, bytes => WriteJson(bytes, cells, formatted));
                output.WriteLine();
                break;
            case "csv" when Console.IsOutputRedirected:
                WriteUtf8(output.BaseStream, bytes => CsvResults.WriteUtf8(bytes, cells));
                break;
            case "csv":
                WriteText(output, writer => CsvResults.Write(writer, cells));
                break;
            case "html":
                WriteText(output, writer => HtmlResults.WritePage(writer, cells, "Query result"));
                break;
            case "table" when Console.IsOutputRedirected || cells.CellCount > MaxDrawnCells:
                new TextTable(cells).WritePlain(output);
                break;
            default:
                new TextTable(cells).Draw(AnsiConsole.Console);
                break;
        }

        if (format == "table" && cells.CellCount == 0)
        {
            Console.Error.WriteLine("The result has no cells.");
        }
    }

    private static void WriteUtf8(Stream stream, Action<IBufferWriter<byte>> write)
    {
        var output = new StreamedOutput(stream);
        write(output);
        output.Flush();
    }

    private static void WriteJson(IBufferWriter<byte> output, CellSet cells, bool formatted)
    {
        using var json = new Utf8JsonWriter(output, BatchCommand.JsonOptions);
        json.WriteStartObject();
        JsonResults.WriteProperties(json, cells, formatted);
        json.WriteEndObject();
    }

    // A file or a pipe gets the data as it is; a terminal would obey its control characters.
    private static void WriteText(TextWriter output, Action<TextWriter> write)
    {
        if (Console.IsOutputRedirected)
        {
            write(output);
            return;
        }

        using var text = new StringWriter();
        write(text);
        output.Write(TerminalText.EscapeLines(text.ToString()));
    }

    private static void ReportWarnings(CellSet cells)
    {
        foreach (Diagnostic warning in cells.Warnings)
        {
            Console.Error.WriteLine($"warning {TerminalText.EscapeLines(warning.ToString())}");
        }
    }

    private static void ReportFailedCells(CellSet cells)
    {
        KeyValuePair<string, int>[] failures = [.. Enumerable.Range(0, cells.CellCount)
            .Select(ordinal => cells.GetCell(ordinal).Value.Error).OfType<Diagnostic>()
            .CountBy(error => error.ToString())];
        foreach ((string message, int count) in failures.Take(MaxReportedErrors))
        {
            Console.Error.WriteLine(
                FormattableString.Invariant(
                    $"{count:N0} {(count == 1 ? "cell" : "cells")} failed: {TerminalText.EscapeLines(message)}"));
        }

        if (failures.Length > MaxReportedErrors)
        {
            Console.Error.WriteLine(
                FormattableString.Invariant(
                    $"{failures.Skip(MaxReportedErrors).Sum(failure => failure.Value):N0} more failed with other messages."));
        }
    }
}
