using System.Runtime.InteropServices;
using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>
/// Memory for the sets and lists that a cell needs on the way to its value. It is reused for the next cell,
/// so a warm query allocates next to nothing. Whatever must outlive the cell is followed by <see cref="Retain"/>.
/// </summary>
internal sealed class Scratch
{
    /// <summary>
    /// How many cells a host's formula is evaluated for at a time; few enough to stay in the first-level cache.
    /// </summary>
    public const int BatchCells = 1024;

    private readonly Arena<Member> members = new();
    private readonly Arena<Number> numbers = new();

    // These two are always taken from together, so that an entry has the same index in both.
    private readonly Arena<long> cells = new();
    private readonly Arena<double> values = new();
    private CellChunk? batch;

    public CellChunk EmptyBatch()
    {
        batch ??= new CellChunk(BatchCells);
        Array.Clear(batch.Others ?? []);
        return batch;
    }

    public ArraySegment<Member> Members(int count) => members.Take(count);

    public ArraySegment<Number> Numbers(int count) => numbers.Take(count);

    public Span<int> Integers(int count) => MemoryMarshal.Cast<Member, int>(members.Take(count).AsSpan());

    public (ArraySegment<long> Cells, ArraySegment<double> Values) Entries(int count) =>
        (cells.Take(count), values.Take(count));

    /// <summary>Keeps all that has been handed out until the query ends.</summary>
    public void Retain()
    {
        members.Floor = members.Top;
        numbers.Floor = numbers.Top;
        cells.Floor = cells.Top;
        values.Floor = values.Top;
    }

    /// <summary>Takes back all that has been handed out since the last <see cref="Retain"/>.</summary>
    public void Rewind()
    {
        members.Top = members.Floor;
        numbers.Top = numbers.Floor;
        cells.Top = cells.Floor;
        values.Top = values.Floor;
    }

    public void Clear()
    {
        members.Clear();
        numbers.Clear();
        cells.Clear();
        values.Clear();
    }

    /// <summary>Whether the set lies in memory that will be reused.</summary>
    public bool Holds(TupleSet set) => set.Members.Overlaps(members.Chunk);

    /// <summary>Whether that may happen before the query ends.</summary>
    public bool WillReuse(TupleSet set) => set.Members.Overlaps(members.Chunk.AsSpan(members.Floor));

    private sealed class Arena<T>
    {
        // Chunks double up to this size; a full one is left to the garbage collector.
        private const int MaxChunk = 1 << 22;

        public T[] Chunk { get; private set; } = new T[1024];

        public int Top { get; set; }

        public int Floor { get; set; }

        public ArraySegment<T> Take(int count)
        {
            if (count > Chunk.Length - Top)
            {
                Chunk = GC.AllocateUninitializedArray<T>(
                    Math.Max(count, (int)Math.Min(2L * Math.Max(count, Chunk.Length), MaxChunk)));
                Top = Floor = 0;
            }

            Top += count;
            return new ArraySegment<T>(Chunk, Top - count, count);
        }

        public void Clear()
        {
            Chunk = Chunk.Length > MaxChunk ? [] : Chunk;
            Top = Floor = 0;
        }
    }
}
