using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;

namespace MdxCompiler.Model;

/// <summary>
/// Builds UTF-8 text without allocating: in the memory that it is given, and in pooled arrays once that is full. Pass
/// it by reference, and dispose of it.
/// </summary>
internal ref struct Utf8Buffer(Span<byte> initial)
{
    // Up to here, copying characters one by one beats a call of the vectorised transcoder.
    private const int ShortText = 4;
    private const int MostBytesPerChar = 3;

    private Span<byte> bytes = initial;
    private byte[]? rented;

    /// <summary>The number of bytes written. Lower it to take some back.</summary>
    public int Length { get; set; }

    public readonly Span<byte> Written => bytes[..Length];

    /// <summary>Room for at least so many more bytes. Add those that are used to <see cref="Length"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<byte> Reserve(int count)
    {
        if (bytes.Length - Length < count)
        {
            Grow(count);
        }

        return bytes[Length..];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AppendAscii(char character)
    {
        if (Length == bytes.Length)
        {
            Grow(1);
        }

        bytes[Length++] = (byte)character;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(scoped ReadOnlySpan<byte> utf8)
    {
        utf8.CopyTo(Reserve(utf8.Length));
        Length += utf8.Length;
    }

    /// <summary>Appends a text. Half a surrogate pair, which UTF-8 cannot hold, becomes U+FFFD.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(scoped ReadOnlySpan<char> text)
    {
        int copied = 0;
        while (copied < text.Length && text.Length <= ShortText && char.IsAscii(text[copied]))
        {
            AppendAscii(text[copied++]);
        }

        if (copied < text.Length)
        {
            Transcode(text[copied..]);
        }
    }

    /// <summary>Appends a text, unless it holds half a surrogate pair.</summary>
    public bool TryAppend(scoped ReadOnlySpan<char> text)
    {
        Span<byte> room = Reserve(checked(MostBytesPerChar * text.Length));
        bool isValid = Utf8.FromUtf16(text, room, out _, out int count, replaceInvalidSequences: false)
            == OperationStatus.Done;
        Length += isValid ? count : 0;
        return isValid;
    }

    public string ToStringAndDispose()
    {
        string text = Encoding.UTF8.GetString(Written);
        Dispose();
        return text;
    }

    public void Dispose()
    {
        if (rented is not null)
        {
            ArrayPool<byte>.Shared.Return(rented);
        }

        this = default;
    }

    private void Transcode(scoped ReadOnlySpan<char> text)
    {
        Utf8.FromUtf16(text, Reserve(checked(MostBytesPerChar * text.Length)), out _, out int count);
        Length += count;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow(int count)
    {
        int doubled = (int)Math.Min(2L * bytes.Length, Array.MaxLength);
        byte[] larger = ArrayPool<byte>.Shared.Rent(Math.Max(checked(Length + count), doubled));
        Written.CopyTo(larger);
        if (rented is not null)
        {
            ArrayPool<byte>.Shared.Return(rented);
        }

        rented = larger;
        bytes = larger;
    }
}
