using System.Runtime.CompilerServices;
using MdxCompiler.Model;
using MdxCompiler.Storage;

namespace MdxCompiler.Runtime;

/// <summary>Builds the cuboids that shortlists are read from. All are sparse.</summary>
internal static class DerivedCuboids
{
    // Where more than one cell in this many is occupied, a loop does better to visit them all.
    private const int MinCellsPerEntry = 4;

    private const int MergedAtOnce = 1 << 16;

    /// <summary>
    /// The occupied cells of a dense cuboid; <see cref="Cuboid.Empty"/> if they are too many to help.
    /// </summary>
    public static Cuboid Occupied(Cuboid dense, QueryBudget budget) =>
        CountOccupied(dense, budget) > dense.Values.Length / MinCellsPerEntry ? Cuboid.Empty : Sparse(dense, budget);

    /// <summary>The cells in which one cuboid plus or minus another of the same shape is not zero.</summary>
    public static Cuboid Net(Cuboid left, Cuboid? right, double sign, QueryBudget budget)
    {
        left = Sparse(left, budget);
        right = right is null ? new Cuboid([], [], budget) : Sparse(right, budget);
        long[] cells = GC.AllocateUninitializedArray<long>(left.Values.Length + right.Values.Length);
        double[] values = GC.AllocateUninitializedArray<double>(cells.Length);
        int count = 0;
        for (int inLeft = 0, inRight = 0; inLeft < left.Values.Length || inRight < right.Values.Length;)
        {
            budget.Check();
            long limit = Math.Min(CellAhead(left, inLeft), CellAhead(right, inRight));
            SortedCells someLeft = Below(left, ref inLeft, limit);
            SortedCells someRight = Below(right, ref inRight, limit);
            count += someLeft.Merge(someRight, sign, cells.AsSpan(count), values.AsSpan(count));
        }

        return new Cuboid(cells[..count], values[..count], budget);
    }

    /// <summary>
    /// A run of members from the earliest date on: each cell is a date, and its value a member's index.
    /// </summary>
    public static Cuboid MembersByDate(DatedRun run, QueryBudget budget)
    {
        ReadOnlySpan<Moment> dates = run.Column.From(run.First)[..run.Length];
        var entries = new Entry[dates.Length];
        for (int offset = 0; offset < dates.Length; offset++)
        {
            budget.CheckAt(offset);
            entries[offset] = new Entry(dates[offset].Order, run.First + offset);
        }

        return Sorted(entries, budget);
    }

    /// <summary>
    /// A cuboid's rows with each member moved to its place in an order of dates. The values are the members' indexes.
    /// </summary>
    public static Cuboid RowsByDate(Cuboid rows, Tier tier, Cuboid order, QueryBudget budget)
    {
        int[] places = budget.NewArray<int>(order.Values.Length);
        for (int place = 0; place < places.Length; place++)
        {
            budget.CheckAt(place);
            places[(int)order.Values[place] - tier.First] = place;
        }

        var entries = new Entry[rows.Values.Length];
        for (int entry = 0; entry < entries.Length; entry++)
        {
            budget.CheckAt(entry);
            long row = Math.DivRem(rows.Cells![entry], tier.Count, out long offset);
            entries[entry] = new Entry((row * tier.Count) + places[offset], tier.First + (int)offset);
        }

        return Sorted(entries, budget);
    }

    /// <summary>See <see cref="MembersWithText"/>.</summary>
    public static Cuboid MembersByText(MemberProperty<string?> column, QueryBudget budget)
    {
        ReadOnlySpan<string?> texts = column.From(column.First);
        List<Entry> entries = new(texts.Length);
        for (int offset = 0; offset < texts.Length; offset++)
        {
            budget.CheckAt(offset);
            if (texts[offset] is string text)
            {
                entries.Add(new Entry(MembersWithText.CellOf(text, column.First + offset), column.First + offset));
            }
        }

        return Sorted([.. entries], budget);
    }

    /// <summary>Members in ascending order: each cell is a member's index, and its value 1.</summary>
    public static Cuboid Members(TupleSet ascending, QueryBudget budget)
    {
        long[] cells = new long[ascending.Count];
        for (int position = 0; position < cells.Length; position++)
        {
            budget.CheckAt(position);
            cells[position] = ascending.MemberAt(position).Index;
        }

        double[] ones = new double[cells.Length];
        Array.Fill(ones, 1);
        return new Cuboid(cells, ones, budget);
    }

    private static long CellAhead(Cuboid cuboid, int entry) =>
        entry < cuboid.Values.Length - MergedAtOnce ? cuboid.Cells![entry + MergedAtOnce] : long.MaxValue;

    private static SortedCells Below(Cuboid cuboid, ref int entry, long limit)
    {
        int first = entry;
        entry = limit == long.MaxValue ? cuboid.Values.Length : cuboid.FirstEntryAtOrAfter(limit);
        return new(cuboid.Cells.AsSpan(first..entry), cuboid.Values.AsSpan(first..entry));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int CountOccupied(Cuboid dense, QueryBudget budget)
    {
        int count = 0;
        for (int cell = 0; cell < dense.Values.Length; cell++)
        {
            budget.CheckAt(cell);
            count += new Number(dense.Values[cell]).IsEmpty ? 0 : 1;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Cuboid Sparse(Cuboid cuboid, QueryBudget budget)
    {
        if (cuboid.Cells is not null)
        {
            return cuboid;
        }

        long[] cells = GC.AllocateUninitializedArray<long>(CountOccupied(cuboid, budget));
        double[] values = GC.AllocateUninitializedArray<double>(cells.Length);
        for (int cell = 0, count = 0; count < cells.Length; cell++)
        {
            budget.CheckAt(cell);
            cells[count] = cell;
            values[count] = cuboid.Values[cell];
            count += new Number(cuboid.Values[cell]).IsEmpty ? 0 : 1;
        }

        return new Cuboid(cells, values, budget);
    }

    private static Cuboid Sorted(Entry[] entries, QueryBudget budget)
    {
        long greatest = 0;
        foreach (Entry entry in entries)
        {
            greatest = Math.Max(greatest, entry.Cell);
        }

        Span<Entry> sorted = CellSort.Sort<Entry>(
            entries, GC.AllocateUninitializedArray<Entry>(entries.Length), CellSort.BitsFor(greatest + 1), budget);
        long[] cells = GC.AllocateUninitializedArray<long>(sorted.Length);
        double[] values = GC.AllocateUninitializedArray<double>(sorted.Length);
        for (int place = 0; place < sorted.Length; place++)
        {
            budget.CheckAt(place);
            cells[place] = sorted[place].Cell;
            values[place] = sorted[place].Index;
        }

        return new Cuboid(cells, values, budget);
    }

    private readonly record struct Entry(long Cell, int Index) : INumberedCell;
}
