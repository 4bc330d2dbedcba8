using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.EazyBi;

/// <summary>
/// The rows of the result, in which the current members can be looked up. A row's place is -1 where they are not on the
/// axis.
/// </summary>
internal sealed class VisibleRows(TupleSet rows)
{
    private readonly TupleTable index = TupleTable.Over(rows);

    /// <summary>The tuples whose values a running sum adds: the rows, unless they are a <see cref="Series"/>.</summary>
    public TupleSet Steps { get; init; } = rows;

    /// <summary>The steps that lie inside no other.</summary>
    public TupleSet Outermost { get; init; } = rows;

    /// <summary>For each step, the one whose sum it adds to, or -1; null where that is always the one before.</summary>
    public int[]? PreviousSteps { get; init; }

    /// <summary>For each row, the step that completes its sum; null where that is always its own place.</summary>
    public int[]? LastSteps { get; init; }

    private TupleSet Rows { get; } = rows;

    public static TupleSet OutermostOf(VisibleRows visible) => visible.Outermost;

    /// <summary>Rows that differ only in their measure count as one, since a formula names its own measures.</summary>
    /// <param name="context">The running query.</param>
    /// <param name="axis">The tuples on rows.</param>
    /// <param name="measurePosition">Where a tuple has its measure, or -1.</param>
    public static VisibleRows Of(EvaluationContext context, TupleSet axis, int measurePosition)
    {
        context.Spend(axis.Count);
        if (measurePosition < 0 || axis.Count == 0)
        {
            return new VisibleRows(axis);
        }

        Member[] others = [.. axis.Members.ToArray().Where((_, offset) => offset % axis.Arity != measurePosition)];
        return new VisibleRows(axis.Arity == 1
            ? TupleSet.Unit
            : SetAlgebra.Distinct(context, new TupleSet(others, 0, axis.Count, axis.Arity - 1))
                .Copy(context.Settings.Budget));
    }

    /// <summary>The place among the steps of the first row that has the current members.</summary>
    public static int CurrentPlace(EvaluationContext context, VisibleRows visible)
    {
        if (visible.Rows.Count == 0)
        {
            return -1;
        }

        ReadOnlySpan<Member> first = visible.Rows[0];
        Span<Member> current = stackalloc Member[first.Length];
        for (int position = 0; position < current.Length; position++)
        {
            current[position] = context.Current[first[position].Hierarchy];
        }

        int row = visible.index.IndexOf(current);
        return row >= 0 && visible.LastSteps is { } lastSteps ? lastSteps[row] : row;
    }

    public static MemberTuple First(VisibleRows visible) =>
        visible.Steps.Count > 0 ? visible.Steps.TupleAt(0) : MemberTuple.Null;

    public static MemberTuple Before(VisibleRows visible, int place) =>
        place > 0 ? visible.Rows.TupleAt(place - 1) : MemberTuple.Null;

    /// <summary>The steps from one place to another, both included.</summary>
    public static TupleSet Range(VisibleRows visible, int first, int last) =>
        visible.Steps.Slice(first, last - first + 1);
}

/// <summary>
/// The running sums down the first rows. It grows only as far as cells ask, so a row that fails spoils no row above it.
/// Adding a row again changes nothing, which lets a formula come back to it while it grows.
/// </summary>
internal sealed class RunningTotals(int[]? previousSteps)
{
    private readonly List<Number> sums = [];

    public static RunningTotals Start(VisibleRows visible) => new(visible.PreviousSteps);

    /// <summary>How many of the rows down to a place have their sum.</summary>
    public static int Known(RunningTotals? totals, int place) => Math.Min(totals?.sums.Count ?? 0, place + 1);

    public static RunningTotals Add(RunningTotals totals, int first, int offset, Number value)
    {
        if (first + offset == totals.sums.Count)
        {
            totals.Append(value);
        }

        return totals;
    }

    public static Number At(RunningTotals? totals, int place) => place < 0 ? Number.Empty : totals!.sums[place];

    private void Append(Number value)
    {
        int previous = previousSteps?[sums.Count] ?? sums.Count - 1;
        sums.Add(previous < 0 ? value : Arithmetic.Add(sums[previous], value));
    }
}
