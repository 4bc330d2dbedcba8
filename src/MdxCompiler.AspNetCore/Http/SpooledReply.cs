using System.Buffers;
using System.Text.Json;
using Microsoft.AspNetCore.WebUtilities;

namespace MdxCompiler.AspNetCore.Http;

/// <summary>
/// An answer of any size that is written in full before any of it is sent: in memory, or in a temporary file if it is
/// large. So a slow client holds no query's turn, and a late failure still gets its status.
/// </summary>
internal sealed class SpooledReply : IResult, IBufferWriter<byte>, IDisposable
{
    private const int MaxBytesInMemory = 4 << 20;
    private const int FirstBytes = 16 << 10;

    // The server copies all that it is handed at once, however slowly the client reads.
    private const int BytesPerSend = 64 << 10;

    private readonly string contentType;
    private readonly CancellationToken aborted;

    // The answer is what the file holds, followed by what the buffer does.
    private FileBufferingWriteStream? file;
    private byte[] buffer = ArrayPool<byte>.Shared.Rent(FirstBytes);
    private int length;

    private SpooledReply(HttpContext context, string mediaType)
    {
        contentType = $"{mediaType}; charset=utf-8";
        aborted = context.RequestAborted;
        context.Response.RegisterForDispose(this);
    }

    public static SpooledReply Json(HttpContext context, Action<Utf8JsonWriter> write)
    {
        var reply = new SpooledReply(context, ApiJson.MediaType);
        using var json = new Utf8JsonWriter(reply, new JsonWriterOptions { Encoder = ApiJson.Options.Encoder });
        write(json);
        return reply;
    }

    public static SpooledReply Text(HttpContext context, string mediaType, Action<IBufferWriter<byte>> writeUtf8)
    {
        var reply = new SpooledReply(context, mediaType);
        writeUtf8(reply);
        return reply;
    }

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        HttpResponse response = httpContext.Response;
        response.ContentType = contentType;
        response.ContentLength = (file?.Length ?? 0) + length;
        if (file is not null)
        {
            await file.DrainBufferAsync(response.BodyWriter, aborted);
        }

        for (int sent = 0; sent < length; sent += BytesPerSend)
        {
            await response.BodyWriter.WriteAsync(buffer.AsMemory(sent, Math.Min(BytesPerSend, length - sent)), aborted);
        }
    }

    public Memory<byte> GetMemory(int sizeHint = 0)
    {
        int needed = Math.Max(sizeHint, 1);
        if (needed > MaxBytesInMemory - length)
        {
            file ??= new FileBufferingWriteStream(memoryThreshold: 0);
            file.Write(buffer, 0, length);
            length = 0;
        }

        if (needed > buffer.Length - length)
        {
            Replace(ArrayPool<byte>.Shared.Rent(length + needed));
        }

        return buffer.AsMemory(length);
    }

    public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;

    public void Advance(int count)
    {
        aborted.ThrowIfCancellationRequested();
        length += count;
    }

    public void Dispose()
    {
        length = 0;
        Replace([]);
        file?.Dispose();
    }

    // The pool's sizes are powers of two, so the buffer grows by doubling.
    private void Replace(byte[] next)
    {
        buffer.AsSpan(0, length).CopyTo(next);
        ArrayPool<byte>.Shared.Return(buffer);
        buffer = next;
    }
}
