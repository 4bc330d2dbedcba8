using System.Runtime.CompilerServices;
using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>Takes the cells that a generated cell loop evaluates, one for each tuple of its line.</summary>
[Lanewise(typeof(LaneOperations))]
internal sealed class CellWriter
{
    private CellChunk? chunk;
    private double[] numbers = [];
    private int offset;

    public TupleSet Line { get; private set; }

    /// <summary>The position in the line of the cell being evaluated.</summary>
    public int Position { get; private set; }

    /// <summary>How many tuples of the line that was asked for come before <see cref="Line"/>.</summary>
    public int Skipped { get; private set; }

    public static TupleSet LineOf(EvaluationContext context) => context.Cells.Line;

    public static CellWriter Of(EvaluationContext context) => context.Cells;

    public static CellWriter Write(CellWriter writer, int position, Number value)
    {
        writer.numbers[writer.offset + position] = value.Value;
        writer.Position = position + 1;
        return writer;
    }

    public static CellWriter WriteValue(CellWriter writer, int position, CellValue value)
    {
        writer.chunk![writer.offset + position] = value;
        writer.Position = position + 1;
        return writer;
    }

    /// <summary>The room for some numbers, which count as written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Claim(int position, int count)
    {
        Position = position + count;
        return new Span<double>(numbers, offset + position, count);
    }

    /// <summary>
    /// Evaluates the cells of a line into a chunk. A cell that fails gets its error, and the loop goes on after it.
    /// </summary>
    /// <param name="context">The running query.</param>
    /// <param name="entry">The cell loop.</param>
    /// <param name="line">The tuples to evaluate at.</param>
    /// <param name="target">Where the cells go.</param>
    /// <param name="targetOffset">The place in the chunk of the first.</param>
    /// <param name="start">The context to go back to after a failure.</param>
    public void Evaluate(
        EvaluationContext context, int entry, TupleSet line, CellChunk target, int targetOffset, Checkpoint start)
    {
        chunk = target;
        numbers = target.Numbers;
        for (Skipped = 0; Skipped < line.Count; Skipped += Position)
        {
            Line = line.Slice(Skipped, line.Count - Skipped);
            offset = targetOffset + Skipped;
            Position = 0;
            context.Scratch.Rewind();
            try
            {
                context.Unit.EvaluateCells(entry);
            }
            catch (EvaluationException failure)
            {
                Fail(context, entry, failure, start);
            }
        }
    }

    public void Release()
    {
        chunk = null;
        numbers = [];
        Line = default;
        Skipped = 0;
        Position = 0;
    }

    // Evaluates the cell that has failed once more, to find where its formula went wrong. Failures come in runs, so
    // the cells after it start in the code that knows places, until one has a value.
    private void Fail(EvaluationContext context, int entry, EvaluationException failure, Checkpoint start)
    {
        TupleSet line = Line;
        int index = Position;
        Action evaluate = () => context.Unit.EvaluateCells(entry);
        TakeNextCell(context, line.Slice(index, 1), start);
        for (Diagnostic? error = context.Failures.Locate(failure, evaluate); error is not null;)
        {
            context.Recover(start);
            WriteValue(this, 0, CellValue.Of(error));
            if (++index == line.Count || failure.IsLimit || !context.Failures.IsReady)
            {
                return;
            }

            TakeNextCell(context, line.Slice(index, 1), start);
            error = context.Failures.Attempt(evaluate);
        }

        context.Restore(start);
    }

    // Makes the first cell that has not been written a line of its own, and its members current.
    private void TakeNextCell(EvaluationContext context, TupleSet cell, Checkpoint start)
    {
        Line = cell;
        Skipped += Position;
        offset += Position;
        Position = 0;
        context.Recover(start);
        context.SetCurrent(cell[0]);
        context.Scratch.Rewind();
    }
}
