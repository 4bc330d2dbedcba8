using System.Buffers;

namespace MdxCompiler.Cli.Output;

/// <summary>
/// Passes bytes on to a stream whenever its buffer is full. So a large result takes no more memory than a small one,
/// and the reader works on its start while its end is being written.
/// </summary>
internal sealed class StreamedOutput(Stream stream) : IBufferWriter<byte>
{
    // Half of what a pipe usually holds, so that a write seldom waits for the reader.
    private const int UsualBytes = 32 << 10;

    private byte[] buffer = new byte[UsualBytes];
    private int length;

    public Memory<byte> GetMemory(int sizeHint = 0)
    {
        if (buffer.Length - length < Math.Max(sizeHint, 1))
        {
            Flush();
            buffer = sizeHint > buffer.Length ? new byte[sizeHint] : buffer;
        }

        return buffer.AsMemory(length);
    }

    public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;

    public void Advance(int count) => length += count;

    public void Flush()
    {
        stream.Write(buffer, 0, length);
        stream.Flush();
        length = 0;
    }
}
