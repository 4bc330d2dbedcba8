using System.Runtime.CompilerServices;
using MdxCompiler.Model;

namespace MdxCompiler.Storage;

/// <summary>One reduction's occupied cells in one range, ascending, and their values.</summary>
internal sealed record CellRun(long[] Cells, double[] Values, int Count);

/// <summary>Folds the facts of a sparse scan on one thread, a range at a time, and sorts the ranges' cells.</summary>
internal sealed class RangeFolder(Reduction[] reductions, RowNumbering numbering, QueryBudget budget)
{
    private readonly StateRows layout = new(reductions, hasWholeCells: false);

    // A block of facts, gathered from the short runs that the slices have.
    private readonly long[] numberBlock = new long[StateRows.BlockRows];
    private readonly long[] startBlock = new long[StateRows.BlockRows];
    private readonly long[][] codeBlocks = Array.ConvertAll(reductions, _ => new long[StateRows.BlockRows]);
    private int gathered;

    // These serve one range after another, since fresh memory costs more than all the rest of the work.
    private GroupTable? spareTable;
    private NumberedRow[] rows = [];
    private NumberedRow[] spareRows = [];
    private double[] rowValues = [];

    public GroupTable NewTable()
    {
        GroupTable table = spareTable ?? new GroupTable(layout.Width);
        spareTable = null;
        return table;
    }

    /// <summary>Folds the facts that some slices have in a range into that range's table.</summary>
    public void Add(GroupTable table, ReadOnlySpan<FactSlice> slices, int range)
    {
        int coming = 0;
        foreach (FactSlice slice in slices)
        {
            coming += slice.Starts[range + 1] - slice.Starts[range];
        }

        _ = table.Prefetch(coming);
        foreach (FactSlice slice in slices)
        {
            for (int first = slice.Starts[range], count; first < slice.Starts[range + 1]; first += count)
            {
                count = Math.Min(StateRows.BlockRows - gathered, slice.Starts[range + 1] - first);
                Gather(slice, first, count);
                if (gathered == StateRows.BlockRows)
                {
                    FoldGathered(table);
                }
            }
        }

        if (gathered > 0)
        {
            FoldGathered(table);
        }
    }

    /// <summary>Gives each reduction's cells in a range whose facts have all been added, and takes its table.</summary>
    public CellRun[] Finish(GroupTable table)
    {
        ReadOnlySpan<NumberedRow> sorted = Sort(table.Numbers);
        var runs = new CellRun[reductions.Length];
        for (int reduction = 0; reduction < runs.Length; reduction++)
        {
            layout.Finish(reduction, table.States, rowValues.AsSpan(0, table.Count), budget);
            runs[reduction] = Collect(sorted);
        }

        table.Clear(budget);
        spareTable = table;
        return runs;
    }

    private void Gather(FactSlice slice, int first, int count)
    {
        slice.Numbers.AsSpan(first, count).CopyTo(numberBlock.AsSpan(gathered));
        for (int reduction = 0; reduction < codeBlocks.Length; reduction++)
        {
            slice.Codes[reduction].AsSpan(first, count).CopyTo(codeBlocks[reduction].AsSpan(gathered));
        }

        gathered += count;
    }

    private void FoldGathered(GroupTable table)
    {
        budget.Check();
        table.Locate(numberBlock.AsSpan(0, gathered), startBlock, budget);
        for (int reduction = 0; reduction < reductions.Length; reduction++)
        {
            var block = new LocatedBlock(table.States, layout[reduction], startBlock, gathered);
            reductions[reduction].Add(block, codeBlocks[reduction]);
        }

        gathered = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<NumberedRow> Sort(ReadOnlySpan<long> numbers)
    {
        if (rows.Length < numbers.Length)
        {
            int length = numbers.Length + (numbers.Length / 4);
            rows = GC.AllocateUninitializedArray<NumberedRow>(length);
            spareRows = GC.AllocateUninitializedArray<NumberedRow>(length);
            rowValues = GC.AllocateUninitializedArray<double>(length);
        }

        for (int row = 0; row < numbers.Length; row++)
        {
            budget.CheckAt(row);
            rows[row] = new NumberedRow(numbers[row], row);
        }

        return CellSort.Sort<NumberedRow>(rows.AsSpan(0, numbers.Length), spareRows, numbering.RangeShift, budget);
    }

    // Leaves out the rows that only other reductions have facts in, and adds up those that a cell has several of.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private CellRun Collect(ReadOnlySpan<NumberedRow> sorted)
    {
        long[] cells = GC.AllocateUninitializedArray<long>(sorted.Length);
        double[] values = GC.AllocateUninitializedArray<double>(sorted.Length);
        int count = 0;
        for (int index = 0; index < sorted.Length; index++)
        {
            budget.CheckAt(index);
            long cell = sorted[index].Cell >> numbering.CellShift;
            double value = rowValues[sorted[index].Row];
            if (count > 0 && cells[count - 1] == cell)
            {
                values[count - 1] += value;
            }
            else if (!new Number(value).IsEmpty)
            {
                cells[count] = cell;
                values[count++] = value;
            }
        }

        return new CellRun(cells, values, count);
    }

    private readonly record struct NumberedRow(long Cell, int Row) : INumberedCell;
}
