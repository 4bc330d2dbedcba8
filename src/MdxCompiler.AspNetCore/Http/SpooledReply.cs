using System.Buffers;
using System.Text;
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
    private const int ChunkBytes = 4 << 10;

    private readonly FileBufferingWriteStream spool = new(MaxBytesInMemory);
    private readonly string contentType;
    private readonly CancellationToken aborted;
    private byte[] chunk = new byte[ChunkBytes];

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

    public static SpooledReply Text(HttpContext context, string mediaType, Action<TextWriter> write)
    {
        var reply = new SpooledReply(context, mediaType);
        using var text = new Utf8Text(reply);
        write(text);
        return reply;
    }

    public Task ExecuteAsync(HttpContext httpContext)
    {
        httpContext.Response.ContentType = contentType;
        httpContext.Response.ContentLength = spool.Length;
        return spool.DrainBufferAsync(httpContext.Response.BodyWriter, aborted);
    }

    public Memory<byte> GetMemory(int sizeHint = 0) => chunk = sizeHint > chunk.Length ? new byte[sizeHint] : chunk;

    public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;

    public void Advance(int count)
    {
        aborted.ThrowIfCancellationRequested();
        spool.Write(chunk, 0, count);
    }

    public void Dispose() => spool.Dispose();

    private sealed class Utf8Text(IBufferWriter<byte> output) : TextWriter
    {
        private readonly Encoder encoder = Encoding.UTF8.GetEncoder();

        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value) => Write([value]);

        public override void Write(string? value) => Write(value.AsSpan());

        public override void Write(ReadOnlySpan<char> buffer) =>
            encoder.Convert(buffer, output, flush: false, out _, out _);
    }
}
