using System.Runtime.InteropServices;
using System.Text.Json;
using MdxCompiler.Formatting;
using MdxCompiler.Model;

namespace MdxCompiler.Rendering;

/// <summary>Writes the long arrays of a result's JSON, with no allocation for each cell or stored member.</summary>
internal static class JsonArrays
{
    public static void WriteAxis(Utf8JsonWriter json, CellSetAxis axis)
    {
        Dictionary<Member, string?>? calculatedNames = null;
        var items = new JsonItems(json);
        for (int position = 0; position < axis.Count; position++)
        {
            items.StartItem();
            items.Text.AppendAscii('[');
            ReadOnlySpan<Member> tuple = axis.Tuples[position];
            for (int offset = 0; offset < tuple.Length; offset++)
            {
                Member member = tuple[offset];
                if (offset > 0)
                {
                    items.Text.AppendAscii(',');
                }

                if (member.IsCalculated)
                {
                    calculatedNames ??= [];
                    ref string? name = ref CollectionsMarshal.GetValueRefOrAddDefault(calculatedNames, member, out _);
                    items.AppendString(name ??= axis.Members.UniqueNameOf(member));
                }
                else
                {
                    int start = items.StartString();
                    axis.Members.HierarchyOf(member).Utf8Names.Write(ref items.Text, member.Index);
                    items.EndString(start);
                }
            }

            items.Text.AppendAscii(']');
        }

        items.End();
    }

    public static void WriteValues(Utf8JsonWriter json, CellSet cells)
    {
        var items = new JsonItems(json);
        var cursor = new CellCursor(cells);
        while (cursor.MoveNext())
        {
            items.StartItem();
            CellValue value = cursor.Value;
            if (value.IsEmpty)
            {
                items.Text.Append("null"u8);
            }
            else if (value.Number is double number && double.IsFinite(number))
            {
                ShortestDecimal.Write(ref items.Text, number);
            }
            else
            {
                AppendOther(ref items, value);
            }
        }

        items.End();
    }

    public static void WriteFormatted(Utf8JsonWriter json, CellSet cells)
    {
        var items = new JsonItems(json);
        var cursor = new CellCursor(cells);
        while (cursor.MoveNext())
        {
            items.StartItem();
            CellValue value = cursor.Value;
            CellFormat format = cursor.FindFormat();
            if (value.Text is { } text)
            {
                items.AppendString(format.FormatText(text, cells.Culture));
            }
            else
            {
                int start = items.StartString();
                format.Write(ref items.Text, value, cells.Culture);
                items.EndString(start);
            }
        }

        items.End();
    }

    // As JsonResults.WriteValue does.
    private static void AppendOther(ref JsonItems items, CellValue value)
    {
        switch (value.Kind)
        {
            case CellValueKind.Logical:
                items.Text.Append(value.Logical!.Value ? "true"u8 : "false"u8);
                break;
            case CellValueKind.Number:
                int startOfNumber = items.StartString();
                ShortestDecimal.Write(ref items.Text, value.Number!.Value);
                items.EndString(startOfNumber);
                break;
            case CellValueKind.Date:
                int startOfDate = items.StartString();
                IsoDates.WriteFull(ref items.Text, value.Date!.Value);
                items.EndString(startOfDate);
                break;
            case CellValueKind.Error:
                items.Text.Append("{\"error\":"u8);
                items.AppendString(value.ToString());
                items.Text.AppendAscii('}');
                break;
            default:
                items.AppendString(value.Text!);
                break;
        }
    }
}
