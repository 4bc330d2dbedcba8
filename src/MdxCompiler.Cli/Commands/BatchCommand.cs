using System.Buffers;
using System.CommandLine;
using System.Diagnostics;
using System.Text.Encodings.Web;
using System.Text.Json;
using MdxCompiler.Cli.Output;
using MdxCompiler.Rendering;

namespace MdxCompiler.Cli.Commands;

internal static class BatchCommand
{
    public static JsonWriterOptions JsonOptions => new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static Command Create()
    {
        var command = new Command(
            "batch", "Loads once, then answers each line of JSON on standard input with one on standard output.");
        var model = new ModelOptions(command);
        command.SetAction(async (parsed, cancellationToken) =>
        {
            MdxEngine engine = await model.LoadAsync(parsed, cancellationToken);
            using var input = new StreamReader(Console.OpenStandardInput());
            using Stream standardOutput = Console.OpenStandardOutput();
            var output = new StreamedOutput(standardOutput);
            while (input.ReadLine() is { } line)
            {
                if (!string.IsNullOrWhiteSpace(line))
                {
                    Answer(engine, line, output, cancellationToken);
                    output.Write("\n"u8);
                    output.Flush();
                }
            }

            return ExitCode.Success;
        });
        return command;
    }

    private static void Answer(
        MdxEngine engine, string line, IBufferWriter<byte> output, CancellationToken cancellationToken)
    {
        using var json = new Utf8JsonWriter(output, JsonOptions);
        try
        {
            JsonElement request = JsonElement.Parse(line);
            StartAnswer(json, PropertyOf(request, "id"));
            string mdx = PropertyOf(request, "mdx") is { ValueKind: JsonValueKind.String } text
                ? Decode(text)
                : throw new JsonException("A request is an object with the query in \"mdx\".");
            bool formatted = PropertyOf(request, "formatted")?.ValueKind switch
            {
                null or JsonValueKind.Null or JsonValueKind.True => true,
                JsonValueKind.False => false,
                _ => throw new JsonException("\"formatted\" is true or false."),
            };
            long start = Stopwatch.GetTimestamp();
            CellSet cells = engine.Execute(mdx, cancellationToken);
            double milliseconds = (Stopwatch.GetTimestamp() - start) * 1000.0 / Stopwatch.Frequency;
            JsonResults.WriteProperties(json, cells, formatted);
            json.WriteNumber("ms", milliseconds);
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            WriteError(json, failure);
        }

        json.WriteEndObject();
    }

    private static JsonElement? PropertyOf(JsonElement request, string name) =>
        request.ValueKind == JsonValueKind.Object && request.TryGetProperty(name, out JsonElement value) ? value : null;

    private static string Decode(JsonElement text)
    {
        try
        {
            return text.GetString()!;
        }
        catch (InvalidOperationException failure)
        {
            throw new JsonException("The query is not valid Unicode text.", failure);
        }
    }

    private static void StartAnswer(Utf8JsonWriter json, JsonElement? id)
    {
        json.WriteStartObject();

        // Echoed as it came, since even a text that cannot be decoded is a usable id.
        json.WritePropertyName("id");
        json.WriteRawValue(id?.GetRawText() ?? "null", skipInputValidation: true);
    }

    private static void WriteError(Utf8JsonWriter json, Exception failure)
    {
        if (json.CurrentDepth == 0)
        {
            StartAnswer(json, id: null);
        }

        // Should writing the cells fail, some of them may have been sent, and the line must still be valid.
        while (json.CurrentDepth > 1)
        {
            json.WriteEndArray();
        }

        json.WriteString("error", failure switch
        {
            MdxException => failure.Message,
            JsonException => $"The request is not valid: {failure.Message}",
            _ => $"internal error: {failure}",
        });
    }
}
