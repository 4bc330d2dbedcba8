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

    private TupleSet Rows => rows;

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

    /// <summary>The place of the first row that has the current members.</summary>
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

        return visible.index.IndexOf(current);
    }

    public static MemberTuple First(VisibleRows visible) =>
        visible.Rows.Count > 0 ? visible.Rows.TupleAt(0) : MemberTuple.Null;

    public static MemberTuple Before(VisibleRows visible, int place) =>
        place > 0 ? visible.Rows.TupleAt(place - 1) : MemberTuple.Null;

    /// <summary>The rows from one place to another, both included.</summary>
    public static TupleSet Range(VisibleRows visible, int first, int last) =>
        visible.Rows.Slice(first, last - first + 1);
}

/// <summary>
/// The running sums down the first rows. It grows only as far as cells ask, so a row that fails spoils no row above it.
/// Adding a row again changes nothing, which lets a formula come back to it while it grows.
/// </summary>
internal sealed class RunningTotals
{
    private readonly List<Number> sums = [];

    public static RunningTotals Start() => new();

    /// <summary>How many of the rows down to a place have their sum.</summary>
    public static int Known(RunningTotals? totals, int place) => Math.Min(totals?.sums.Count ?? 0, place + 1);

    public static RunningTotals Add(RunningTotals totals, int first, int offset, Number value)
    {
        if (first + offset == totals.sums.Count)
        {
            totals.sums.Add(totals.sums.Count == 0 ? value : Arithmetic.Add(totals.sums[^1], value));
        }

        return totals;
    }

    public static Number At(RunningTotals? totals, int place) => place < 0 ? Number.Empty : totals!.sums[place];
}
