using System.Runtime.CompilerServices;
using MdxCompiler.Diagnostics;

namespace MdxCompiler.Sources.Files;

/// <summary>
/// Splits delimited text as RFC 4180 does, with any line ending and with spaces allowed around quotes.
/// </summary>
internal sealed class CsvReader(TextReader source, char delimiter, string path) : RecordReader
{
    private const int EndOfFile = -1;
    private const int MaxRecordLength = 1 << 26;

    private readonly char[] input = new char[1 << 14];

    // Where each cell starts in the record's text, in which every cell is followed by a delimiter.
    private readonly List<int> starts = [0];
    private char[] cells = new char[1024];
    private int position;
    private int available;
    private int length;
    private int nextLine = 1;

    public override int Count => starts.Count - 1;

    public override ReadOnlySpan<char> this[int cell] =>
        cell < Count ? cells.AsSpan(starts[cell], starts[cell + 1] - starts[cell] - 1).Trim() : default;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Read()
    {
        if (Peek() == EndOfFile)
        {
            return false;
        }

        starts.RemoveRange(1, Count);
        length = 0;
        Line = nextLine;
        while (true)
        {
            ReadPlain();
            int next = Take();
            if (next == delimiter)
            {
                EndCell();
            }
            else if (next == EndOfFile || EndsLine(next))
            {
                EndCell();
                return true;
            }
            else if (next == '"' && cells.AsSpan(starts[^1], length - starts[^1]).IsWhiteSpace())
            {
                ReadQuoted();
            }
            else if (next >= ' ' || !IsIgnored(next))
            {
                Append((char)next);
            }
        }
    }

    public override void Dispose() => source.Dispose();

    // Ctrl-Z is how old programs end a file.
    private bool IsIgnored(int control) =>
        control == 0 ? throw Error(nextLine, "This is not text: it holds a zero byte.") : control == 0x1A;

    // Takes all up to the next quote or control character at once, which for most records is the whole line.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadPlain()
    {
        ReadOnlySpan<char> rest = input.AsSpan(position, Math.Min(available - position, cells.Length - length));
        int count = 0;
        for (; count < rest.Length; count++)
        {
            char letter = rest[count];
            if (letter == delimiter)
            {
                starts.Add(length + count + 1);
            }
            else if (letter is '"' or < ' ')
            {
                break;
            }
        }

        rest[..count].CopyTo(cells.AsSpan(length));
        position += count;
        length += count;
    }

    private void EndCell()
    {
        Append(delimiter);
        starts.Add(length);
    }

    private void ReadQuoted()
    {
        int opened = nextLine;
        for (int next = Take(); next != '"' || Peek() == '"'; next = Take())
        {
            if (next == EndOfFile)
            {
                throw Error(opened, "The quote that opens this value is never closed.");
            }

            Append(EndsLine(next) ? '\n' : (char)(next == '"' ? Take() : next));
        }

        while (Peek() == ' ' && delimiter != ' ')
        {
            Take();
        }

        if (Peek() is not (EndOfFile or '\r' or '\n' or 0x1A) && Peek() != delimiter)
        {
            throw Error(
                opened,
                "Text follows the quote that closes this value. A quote inside a quoted value must be doubled.");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool EndsLine(int next)
    {
        if (next is not ('\r' or '\n'))
        {
            return false;
        }

        if (next == '\r' && Peek() == '\n')
        {
            position++;
        }

        nextLine++;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(char letter)
    {
        if (length == cells.Length)
        {
            Grow();
        }

        cells[length++] = letter;
    }

    private void Grow()
    {
        if (length >= MaxRecordLength)
        {
            throw Error(Line, "This record does not end. A quote is probably not closed.");
        }

        Array.Resize(ref cells, length * 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Peek() => position < available || Refill() ? input[position] : EndOfFile;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Take() => position < available || Refill() ? input[position++] : EndOfFile;

    private bool Refill()
    {
        position = 0;
        available = source.Read(input);
        return available > 0;
    }

    private MdxException Error(int line, string message) =>
        new Place(path, line, starts.Count).Error(Problems.MalformedFile(message));
}
