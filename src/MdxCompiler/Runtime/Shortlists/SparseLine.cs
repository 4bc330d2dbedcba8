using System.Runtime.CompilerServices;
using MdxCompiler.Model;
using MdxCompiler.Storage;

namespace MdxCompiler.Runtime;

/// <summary>
/// Members in ascending order, each with a number: mostly the occupied cells of one row of a cuboid. Lines add up as
/// cells do, to the bit, so a sum's line lacks exactly the members whose terms cancel.
/// </summary>
internal sealed class SparseLine : Shortlist
{
    private static readonly SparseLine Empty = new([], [], 0, 0, 0);

    // A cell is a member's number plus the origin.
    private readonly long[] cells;
    private readonly double[] values;
    private readonly long origin;
    private readonly int first;
    private readonly int end;

    // Where the last search ended. Members are mostly asked for in order, so the next is near.
    private int next;

    private SparseLine(long[] cells, double[] values, long origin, int first, int end)
    {
        this.cells = cells;
        this.values = values;
        this.origin = origin;
        this.first = first;
        this.end = end;
        next = first;
    }

    public override long Size => end - first;

    public override bool IsOfDenseCells => Rows is { WereDense: true };

    /// <summary>The rows that this is one of, where those are of facts.</summary>
    public FactRows? Rows { get; private init; }

    /// <summary>The number of the cell of the domain's first member.</summary>
    public long FirstCell { get; private init; }

    private Cuboid? Cuboid { get; init; }

    // For the members that pass a test: a bit for each cell, which is far quicker to look up.
    private ulong[]? Marks { get; init; }

    private SortedCells Entries => new(cells.AsSpan(first..end), values.AsSpan(first..end), origin);

    /// <summary>The part of a sparse cuboid's row that lies in a loop's domain.</summary>
    public static Shortlist Of(
        Cuboid cuboid, long firstCell, LoopDomain domain, FactRows? rows, ulong[]? marks = null)
    {
        long[] cells = cuboid.Cells!;
        int first = cuboid.FirstEntryAtOrAfter(firstCell);
        int end = SortedCells.Seek(cuboid, first, firstCell + domain.Length);
        return first == end ? Nobody : new SparseLine(cells, cuboid.Values, firstCell - domain.First.Id, first, end)
        {
            Cuboid = cuboid,
            Marks = marks,
            Rows = rows,
            FirstCell = firstCell,
        };
    }

    [NeverFails]
    public static Shortlist? Add(EvaluationContext context, Shortlist? left, Shortlist? right) =>
        right == Nobody ? left : left == Nobody ? right : Merge(context, left, right, sign: 1);

    [NeverFails]
    public static Shortlist? Subtract(EvaluationContext context, Shortlist? left, Shortlist? right) =>
        right == Nobody ? left : Merge(context, left == Nobody ? Empty : left, right, sign: -1);

    /// <summary>A member's number, if the line has one other than zero; else empty.</summary>
    [NeverFails]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Number NonZeroAt(SparseLine? line, Member member) =>
        line is null ? Number.Empty
        : line.Marks is { } marks ? IsMarked(marks, member.Id + line.origin) ? 1 : Number.Empty
        : line.EntryOf(member.Id) is >= 0 and int entry && line.values[entry] is not 0 and var value ? value
        : Number.Empty;

    public bool HasSameMembers(SparseLine other) => cells == other.cells && first == other.first && end == other.end;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int List(EvaluationContext context, Span<int> ids)
    {
        ReadOnlySpan<long> own = cells.AsSpan(first..end);
        context.Spend(own.Length / 4);
        for (int index = 0; index < own.Length; index++)
        {
            ids[index] = (int)(own[index] - origin);
        }

        return own.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Sieve(Span<int> ids)
    {
        int count = 0;
        foreach (int id in ids)
        {
            ids[count] = id;
            count += Unsafe.BitCast<bool, byte>(Marks is { } marks ? IsMarked(marks, id + origin) : EntryOf(id) >= 0);
        }

        return count;
    }

    private static Shortlist? Merge(EvaluationContext context, Shortlist? left, Shortlist? right, double sign)
    {
        if (left is not SparseLine augend || right is not SparseLine addend)
        {
            return left == InDoubt || right == InDoubt ? InDoubt : null;
        }

        int most = (int)(augend.Size + addend.Size);
        context.Spend(most / 2);
        context.RequireMemory(2.0 * most * sizeof(double));
        (ArraySegment<long> cells, ArraySegment<double> values) = context.Scratch.Entries(most);
        int count = augend.Entries.Merge(addend.Entries, sign, cells, values);
        return count == 0 ? Nobody : new SparseLine(cells.Array!, values.Array!, 0, cells.Offset, cells.Offset + count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsMarked(ulong[] marks, long cell) =>
        (ulong)(cell >> 6) < (ulong)marks.Length && (marks[cell >> 6] & (1UL << (int)cell)) != 0;

    // A member's entry, or -1.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int EntryOf(int id) => next < end && cells[next] == id + origin ? next++ : Search(id + origin);

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private int Search(long cell)
    {
        int from = next > first && cells[next - 1] >= cell ? first : next;
        next = Cuboid is null
            ? SortedCells.Seek(cells, from, end, cell)
            : Math.Min(SortedCells.Seek(Cuboid, from, cell), end);
        return next < end && cells[next] == cell ? next++ : -1;
    }
}
