using System.Buffers;
using System.Text;
using System.Text.Unicode;
using MdxCompiler.Diagnostics;

namespace MdxCompiler.Sources.Files;

/// <summary>
/// Decodes model and data files: by their byte-order mark, else as declared, else as UTF-8 if they are valid, else as
/// Windows-1252.
/// </summary>
internal static class TextFile
{
    private const int BufferSize = 1 << 16;
    private const int WesternCodePage = 1252;
    private const int MaxAccentsInARow = 5;

    public static Encoding? EncodingNamed(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception failure) when (failure is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>Opens a file even while a spreadsheet program has it open.</summary>
    public static FileStream OpenBytes(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);

    public static StreamReader Open(string path, Encoding encoding) =>
        new(OpenBytes(path), encoding, detectEncodingFromByteOrderMarks: true, BufferSize);

    public static string ReadAll(string path, Encoding? declared, LoadMonitor monitor)
    {
        using StreamReader reader = Open(path, Detect(path, declared, monitor, " Saving it as UTF-8 settles this."));
        return reader.ReadToEnd();
    }

    /// <summary>
    /// The encoding to <see cref="Open"/> a file with. A guess is told in a warning that ends with the advice.
    /// </summary>
    public static Encoding Detect(string path, Encoding? declared, LoadMonitor monitor, string advice)
    {
        using FileStream stream = OpenBytes(path);
        Span<byte> start = stackalloc byte[4];
        switch (start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)])
        {
            case [0xFF, 0xFE, 0, 0] or [0, 0, 0xFE, 0xFF]:
                return Encoding.UTF32;
            case [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0]:
                return Encoding.Unicode;
            case [0xFE, 0xFF, ..] or [0, not 0, 0, not 0]:
                return Encoding.BigEndianUnicode;
            case [(byte)'P', (byte)'K', 3, 4] or [0x1F, 0x8B, ..] or [0xD0, 0xCF, 0x11, 0xE0]:
                throw new Place(path).Error(Problems.MalformedFile(
                    "This is a compressed file or a workbook, not text. Unpack it, or give it its true extension."));
        }

        stream.Position = 0;
        bool isMarkedUtf8 = start.StartsWith(Encoding.UTF8.Preamble);
        if (declared is not (null or UTF8Encoding) && !isMarkedUtf8)
        {
            return declared;
        }

        if (FirstInvalidLine(stream, monitor.Cancellation) is not (int line, bool looksWestern))
        {
            return Encoding.UTF8;
        }

        if (isMarkedUtf8 || declared is not null)
        {
            throw new Place(path, line).Error(Problems.MalformedFile(
                "The file is said to be UTF-8, but this line is not. Save it again in one encoding."));
        }

        if (!looksWestern)
        {
            throw new Place(path, line).Error(Problems.AmbiguousData(
                "This line is not UTF-8, and the file does not look like Windows-1252: it is in another code page,"
                + $" or mixes two encodings.{advice}"));
        }

        monitor.Warn(new Place(path, line), Problems.Assumed(
            $"This line is not UTF-8, so the file is read as Windows-1252.{advice}"));
        return CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!;
    }

    // Western text has its accents one or two at a time, where other scripts fill whole words, and it seldom happens to
    // be valid UTF-8.
    private static bool LooksWestern(ReadOnlySpan<byte> bytes)
    {
        int run = 0;
        int utf8 = 0;
        int other = 0;
        for (int at = 0; at < bytes.Length && run < MaxAccentsInARow; at++)
        {
            run = bytes[at] < 0x80 ? 0 : run + 1;
            if (run > 0 && Rune.DecodeFromUtf8(bytes[at..], out _, out int length) == OperationStatus.Done)
            {
                utf8++;
                at += length - 1;
            }
            else if (run > 0)
            {
                other++;
            }
        }

        return run < MaxAccentsInARow && utf8 < other;
    }

    private static (int Line, bool LooksWestern)? FirstInvalidLine(Stream stream, CancellationToken cancellation)
    {
        byte[] bytes = new byte[BufferSize];
        char[] text = new char[BufferSize];
        int line = 1;
        int kept = 0;
        bool hasUtf8 = false;
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            int length = kept + stream.Read(bytes, kept, bytes.Length - kept);
            bool isLast = length == kept;
            OperationStatus status = Utf8.ToUtf16(
                bytes.AsSpan(0, length), text, out int valid, out int decoded, replaceInvalidSequences: false, isLast);
            line += bytes.AsSpan(0, valid).Count((byte)'\n');
            hasUtf8 |= decoded < valid;
            if (status == OperationStatus.InvalidData || isLast)
            {
                return status == OperationStatus.InvalidData
                    ? (line, !hasUtf8 && LooksWestern(bytes.AsSpan(valid..length)))
                    : null;
            }

            // A character that the buffer cut in two.
            kept = length - valid;
            bytes.AsSpan(valid, kept).CopyTo(bytes);
        }
    }
}
