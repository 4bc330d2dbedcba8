using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json;
using MdxCompiler.Model;

namespace MdxCompiler.Rendering;

/// <summary>Writes results in the JSON of the batch protocol.</summary>
public static class JsonResults
{
    /// <summary>
    /// Writes <c>axes</c>, <c>values</c> and <c>formatted</c> into the object that the writer has open.
    /// </summary>
    public static void WriteProperties(Utf8JsonWriter json, CellSet cells)
    {
        ArgumentNullException.ThrowIfNull(json);
        ArgumentNullException.ThrowIfNull(cells);
        json.WriteStartArray("axes");
        foreach (CellSetAxis axis in cells.Axes)
        {
            WriteAxis(json, axis);
        }

        json.WriteEndArray();
        json.WriteStartArray("values");
        for (int ordinal = 0; ordinal < cells.CellCount; ordinal++)
        {
            WriteValue(json, cells.GetCell(ordinal).Value);
        }

        json.WriteEndArray();
        json.WriteStartArray("formatted");
        for (int ordinal = 0; ordinal < cells.CellCount; ordinal++)
        {
            json.WriteStringValue(cells.GetCell(ordinal).FormattedValue);
        }

        json.WriteEndArray();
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

    private static void WriteAxis(Utf8JsonWriter json, CellSetAxis axis)
    {
        // A cross join repeats each member many times over; a plain list seldom repeats any.
        Dictionary<Member, string?>? names = axis.Tuples.Arity > 1 ? [] : null;
        json.WriteStartArray();
        for (int position = 0; position < axis.Count; position++)
        {
            json.WriteStartArray();
            foreach (Member member in axis.Tuples[position])
            {
                json.WriteStringValue(names is null
                    ? axis.Members.UniqueNameOf(member)
                    : CollectionsMarshal.GetValueRefOrAddDefault(names, member, out _) ??=
                        axis.Members.UniqueNameOf(member));
            }

            json.WriteEndArray();
        }

        json.WriteEndArray();
    }
}
