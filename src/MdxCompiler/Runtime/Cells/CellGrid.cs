using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>
/// The cells of every combination of some axes, stored line by line in the order that they are evaluated.
/// </summary>
internal sealed class CellGrid
{
    private readonly int? lineAxis;
    private readonly CellChunk[] chunks;

    public CellGrid(TupleSet[] axes, int? lineAxis, MdxLimits limits)
    {
        Axes = axes;
        this.lineAxis = lineAxis;
        Strides = new int[axes.Length];
        double count = lineAxis is int line ? axes[line].Count : 1;
        for (int axis = 0; axis < axes.Length; axis++)
        {
            Strides[axis] = axis == lineAxis ? 1 : (int)count;
            count *= axis == lineAxis ? 1 : axes[axis].Count;
        }

        QueryBudget.Require("the result in cells", count, nameof(limits.MaxCells), limits.MaxCells);
        Count = (int)count;
        chunks = new CellChunk[(Count + CellChunk.MaxLength - 1L) >> CellChunk.Shift];
    }

    public TupleSet[] Axes { get; }

    /// <summary>How far apart the cells of neighbouring positions on each axis are.</summary>
    public int[] Strides { get; }

    public int Count { get; }

    /// <summary>A cell; all are empty until they have been evaluated.</summary>
    public CellValue this[int index] => chunks[index >> CellChunk.Shift]?[index & (CellChunk.MaxLength - 1)] ?? default;

    /// <summary>A grid of the same axes, with no cell evaluated.</summary>
    public CellGrid EmptyCopy(MdxLimits limits) => new(Axes, lineAxis, limits);

    public void Evaluate(EvaluationContext context)
    {
        context.RequireMemory((double)Count * sizeof(double));
        Evaluate(context, new CellRange(0, Count), Enter(context));
    }

    /// <summary>Readies a context to evaluate cells, and gives room for what it goes back to when one fails.</summary>
    public Checkpoint Enter(EvaluationContext context)
    {
        context.Grid = this;
        Checkpoint start = context.Save();
        context.Scratch.Retain();
        return start;
    }

    public void Evaluate(EvaluationContext context, CellRange range, Checkpoint start)
    {
        TupleSet line = lineAxis is int along ? Axes[along] : TupleSet.Unit;
        for (int index = range.From; index < range.To;)
        {
            MoveTo(context, index, skipped: lineAxis);
            context.Current.CopyTo(start.Members.AsSpan());
            int entry = (context.Current[0].IsCalculated ? context.FormulaOf(context.Current[0])?.Cells : null)
                ?? context.Program.Layout.SharedCells!.Value;
            int from = index % line.Count;
            int length = Math.Min(line.Count - from, LengthInChunk(index, range.To));
            context.Cells.Evaluate(context, entry, line.Slice(from, length), ChunkAt(index), OffsetOf(index), start);
            index += length;
        }
    }

    /// <summary>Whether any of some evaluated cells has failed.</summary>
    public bool HasError(CellRange range)
    {
        for (int index = range.From; index < range.To; index += LengthInChunk(index, range.To))
        {
            if (ChunkAt(index).HasError(OffsetOf(index), LengthInChunk(index, range.To)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Takes some cells from a copy of this grid, which must not be used afterwards.</summary>
    public void TakeCells(CellGrid copy, CellRange range)
    {
        for (int index = range.From, length; index < range.To; index += length)
        {
            CellChunk source = copy.ChunkAt(index);
            length = LengthInChunk(index, range.To);
            if (length == source.Numbers.Length)
            {
                chunks[index >> CellChunk.Shift] = source;
            }
            else
            {
                ChunkAt(index).CopyFrom(source, OffsetOf(index), length);
            }
        }
    }

    /// <summary>Makes the members of a cell current, but for those of one axis.</summary>
    public void MoveTo(EvaluationContext context, int index, int? skipped = null)
    {
        context.SlicerContext.CopyTo(context.Current, 0);
        for (int axis = 0; axis < Axes.Length; axis++)
        {
            if (axis != skipped)
            {
                context.SetCurrent(Axes[axis][index / Strides[axis] % Axes[axis].Count]);
            }
        }
    }

    /// <summary>The positions on an axis that have a value in some cell.</summary>
    public int[] NonEmptyPositions(int axis, EvaluationContext context)
    {
        int length = Axes[axis].Count;
        int stride = Strides[axis];
        int[] kept = GC.AllocateUninitializedArray<int>(Count == 0 || chunks[0] is null ? 0 : length);
        int keptCount = 0;
        if (stride == 1)
        {
            MarkValues(kept, context);
        }

        for (int position = 0; position < kept.Length; position++)
        {
            context.Spend(stride == 1 ? 1 : 1 + (Count / length / 4));
            int hasValue = stride == 1 ? kept[position] : HasValue(position * stride, stride, length * stride) ? 1 : 0;
            kept[keptCount] = position;
            keptCount += hasValue;
        }

        return kept[..keptCount];
    }

    private static int OffsetOf(int index) => index & (CellChunk.MaxLength - 1);

    // How many of the cells from an index up to an end lie in the same chunk.
    private static int LengthInChunk(int index, int end) =>
        Math.Min(end - index, CellChunk.MaxLength - OffsetOf(index));

    private CellChunk ChunkAt(int index) => chunks[index >> CellChunk.Shift] ??=
        new CellChunk(Math.Min(CellChunk.MaxLength, Count - index + OffsetOf(index)));

    // Sets the mark of each position in a line to 1 if some line has a value there, going through the cells in the
    // order that they are stored.
    private void MarkValues(Span<int> marks, EvaluationContext context)
    {
        marks.Clear();
        for (int index = 0, length; index < Count && !marks.IsEmpty; index += length)
        {
            int from = index % marks.Length;
            int offset = index & (CellChunk.MaxLength - 1);
            context.Spend(length = Math.Min(marks.Length - from, CellChunk.MaxLength - offset));
            chunks[index >> CellChunk.Shift].MarkValues(offset, marks.Slice(from, length));
        }
    }

    private bool HasValue(int first, int runLength, int step)
    {
        for (long run = first; run < Count; run += step)
        {
            for (int index = (int)run; index < run + runLength; index++)
            {
                if (!chunks[index >> CellChunk.Shift].IsEmptyAt(index & (CellChunk.MaxLength - 1)))
                {
                    return true;
                }
            }
        }

        return false;
    }
}
