using MdxCompiler.Model;
using MdxCompiler.Storage;

namespace MdxCompiler.Runtime;

/// <summary>The dates of a run of members, by their indexes.</summary>
internal sealed record DatedRun(MemberProperty<Moment> Column, int First, int Length);

/// <summary>
/// A run of members in the order of their dates, once a query has asked often enough to repay sorting.
/// </summary>
internal sealed class DateOrder(EvaluationContext context, DatedRun run)
{
    private readonly DerivedOnDemand order = new(
        context,
        new CuboidKey { Source = new Derivation(DerivationKind.MembersByDate, run) },
        budget => DerivedCuboids.MembersByDate(run, budget));

    // Neighbouring cells mostly ask for the same range, or for the next.
    private (DateRange Range, int First, int End) last;

    /// <summary>
    /// The order, and the places in it at which a range starts and ends; null if there is no order yet.
    /// </summary>
    public (Cuboid Order, int First, int End)? Find(DateRange range)
    {
        if (range.Wraps || order.Ask() is not { Cells: { } dates } members)
        {
            return null;
        }

        if (range != last.Range)
        {
            int first = range.Start == last.Range.End ? last.End : members.FirstEntryAtOrAfter(range.Start);
            last = (range, first, SortedCells.Seek(dates, first, dates.Length, range.End));
        }

        return (members, last.First, last.End);
    }
}
