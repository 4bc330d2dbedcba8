using System.Buffers;
using System.CommandLine;
using System.Diagnostics;
using System.Text.Encodings.Web;
using System.Text.Json;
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
            using Stream output = Console.OpenStandardOutput();
            var buffer = new ArrayBufferWriter<byte>();
            while (input.ReadLine() is { } line)
            {
                if (!string.IsNullOrWhiteSpace(line))
                {
                    Answer(engine, line, buffer, cancellationToken);
                    buffer.Write("\n"u8);
                    output.Write(buffer.WrittenSpan);
                    output.Flush();
                }
            }

            return ExitCode.Success;
        });
        return command;
    }

    private static void Answer(
        MdxEngine engine, string line, ArrayBufferWriter<byte> buffer, CancellationToken cancellationToken)
    {
        JsonElement? id = null;
        try
        {
            JsonElement request = JsonElement.Parse(line);
            id = request.ValueKind == JsonValueKind.Object && request.TryGetProperty("id", out JsonElement given)
                ? given
                : null;
            string mdx = request.ValueKind == JsonValueKind.Object
                && request.TryGetProperty("mdx", out JsonElement text)
                && text.ValueKind == JsonValueKind.String
                ? Decode(text)
                : throw new JsonException("A request is an object with the query in \"mdx\".");
            long start = Stopwatch.GetTimestamp();
            CellSet cells = engine.Execute(mdx, cancellationToken);
            double milliseconds = (Stopwatch.GetTimestamp() - start) * 1000.0 / Stopwatch.Frequency;
            Write(buffer, id, json =>
            {
                JsonResults.WriteProperties(json, cells);
                json.WriteNumber("ms", milliseconds);
            });
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            string message = failure switch
            {
                MdxException => failure.Message,
                JsonException => $"The request is not valid: {failure.Message}",
                _ => $"internal error: {failure}",
            };
            Write(buffer, id, json => json.WriteString("error", message));
        }
    }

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

    private static void Write(ArrayBufferWriter<byte> buffer, JsonElement? id, Action<Utf8JsonWriter> writeProperties)
    {
        buffer.ResetWrittenCount();
        using var json = new Utf8JsonWriter(buffer, JsonOptions);
        json.WriteStartObject();

        // Echoed as it came, since even a text that cannot be decoded is a usable id.
        json.WritePropertyName("id");
        json.WriteRawValue(id?.GetRawText() ?? "null", skipInputValidation: true);
        writeProperties(json);
        json.WriteEndObject();
    }
}
