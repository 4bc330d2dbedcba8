using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text.Encodings.Web;
using System.Text.Json;
using MdxCompiler.Model;

namespace MdxCompiler.Rendering;

/// <summary>
/// The items of one JSON array, written as UTF-8 and handed to a <see cref="Utf8JsonWriter"/> some thousands of bytes
/// at a time, which spares its checks for each item. The bytes are those that it would write without indentation.
/// </summary>
internal ref struct JsonItems
{
    private const int BatchBytes = 8 << 10;

    // No character takes more than "\uFFFF", for each of its bytes or UTF-16 units.
    private const int LongestEscape = 6;

    /// <summary>Where the current item is written.</summary>
    public Utf8Buffer Text;

    private readonly Utf8JsonWriter json;
    private readonly JavaScriptEncoder encoder;

    /// <summary>Opens the array.</summary>
    public JsonItems(Utf8JsonWriter json)
    {
        this.json = json;
        encoder = json.Options.Encoder ?? JavaScriptEncoder.Default;
        json.WriteStartArray();
        Text.Reserve(2 * BatchBytes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void StartItem()
    {
        if (Text.Length >= BatchBytes)
        {
            Flush();
        }
        else if (Text.Length > 0)
        {
            Text.AppendAscii(',');
        }
    }

    /// <summary>Opens a string, whose content is then written unescaped. Gives where the content starts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int StartString()
    {
        Text.AppendAscii('"');
        return Text.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndString(int start)
    {
        if (Text.Length > start && encoder.FindFirstCharacterToEncodeUtf8(Text.Written[start..]) is >= 0 and int clean)
        {
            Escape(start + clean);
        }

        Text.AppendAscii('"');
    }

    public void AppendString(string text)
    {
        int start = StartString();
        if (Text.TryAppend(text))
        {
            EndString(start);
        }
        else
        {
            // Escaped before it is transcoded, so that half a surrogate pair comes out as the encoder has it.
            AppendEscaped(text);
            Text.AppendAscii('"');
        }
    }

    /// <summary>Closes the array.</summary>
    public void End()
    {
        if (Text.Length > 0)
        {
            Flush();
        }

        Text.Dispose();
        json.WriteEndArray();
    }

    // The writer takes the batch for one value, and so puts a comma between batches.
    private void Flush()
    {
        json.WriteRawValue(Text.Written, skipInputValidation: true);
        Text.Length = 0;
    }

    // The escaped form is written after the plain one, and then moved over it.
    private void Escape(int start)
    {
        Span<byte> escaped = Text.Reserve(checked(LongestEscape * (Text.Length - start)));
        encoder.EncodeUtf8(Text.Written[start..], escaped, out _, out int length);
        Text.Length = start;
        Text.Append(escaped[..length]);
    }

    private void AppendEscaped(string text)
    {
        char[] escaped = ArrayPool<char>.Shared.Rent(checked(LongestEscape * text.Length));
        encoder.Encode(text, escaped, out _, out int length);
        Text.Append(escaped.AsSpan(0, length));
        ArrayPool<char>.Shared.Return(escaped);
    }
}
