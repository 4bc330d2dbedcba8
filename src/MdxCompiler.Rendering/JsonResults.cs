using System.Buffers;
using System.Globalization;
using System.Text.Json;

namespace MdxCompiler.Rendering;

/// <summary>Writes results in the JSON of the batch protocol.</summary>
public static class JsonResults
{
    /// <summary>
    /// Writes <c>axes</c>, <c>values</c>, <c>formatted</c> and any <c>warnings</c> into the object that the writer has
    /// open.
    /// </summary>
    public static void WriteProperties(Utf8JsonWriter json, CellSet cells) =>
        WriteProperties(json, cells, formatted: true);

    /// <summary>Writes the same, but <c>formatted</c> only if that is asked for.</summary>
    public static void WriteProperties(Utf8JsonWriter json, CellSet cells, bool formatted)
    {
        ArgumentNullException.ThrowIfNull(json);
        ArgumentNullException.ThrowIfNull(cells);
        json.WriteStartArray("axes");
        foreach (CellSetAxis axis in cells.Axes)
        {
            WriteArray(json, axis, JsonArrays.WriteAxis);
        }

        json.WriteEndArray();
        json.WritePropertyName("values");
        WriteArray(json, cells, JsonArrays.WriteValues);
        if (formatted)
        {
            json.WritePropertyName("formatted");
            WriteArray(json, cells, JsonArrays.WriteFormatted);
        }

        if (cells.Warnings.Count > 0)
        {
            json.WriteStartArray("warnings");
            foreach (Diagnostic warning in cells.Warnings)
            {
                json.WriteStringValue(warning.ToString());
            }

            json.WriteEndArray();
        }
    }

    /// <summary>
    /// Writes one value: dates and the numbers that JSON lacks as text, and a failure as <c>{"error": ...}</c>.
    /// </summary>
    public static void WriteValue(Utf8JsonWriter json, CellValue value)
    {
        ArgumentNullException.ThrowIfNull(json);
        switch (value.Kind)
        {
            case CellValueKind.Empty:
                json.WriteNullValue();
                break;
            case CellValueKind.Number when double.IsFinite(value.Number!.Value):
                json.WriteNumberValue(value.Number.Value);
                break;
            case CellValueKind.Logical:
                json.WriteBooleanValue(value.Logical!.Value);
                break;
            case CellValueKind.Date:
                json.WriteStringValue(value.Date!.Value.ToString("s", CultureInfo.InvariantCulture));
                break;
            case CellValueKind.Error:
                json.WriteStartObject();
                json.WriteString("error", value.ToString());
                json.WriteEndObject();
                break;
            default:
                json.WriteStringValue(value.ToString());
                break;
        }
    }

    private static void WriteArray<T>(Utf8JsonWriter json, T source, Action<Utf8JsonWriter, T> write)
    {
        if (!json.Options.Indented)
        {
            write(json, source);
            return;
        }

        // A writer does not indent raw bytes, so it gets them item by item. That is for people, and may be slow.
        var compact = new ArrayBufferWriter<byte>();
        using (var unindented = new Utf8JsonWriter(compact, json.Options with { Indented = false }))
        {
            write(unindented, source);
        }

        using var array = JsonDocument.Parse(compact.WrittenMemory);
        array.WriteTo(json);
    }
}
