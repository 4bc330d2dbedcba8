using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.EazyBi;

/// <summary>
/// Finds the members whose date property lies in a range, by a vectorised pass over the property's column that skips
/// the blocks whose dates all lie outside it. See <see cref="TestsDateRangeAttribute"/>.
/// </summary>
internal static class DateScan
{
    public static TupleSet InPeriod(
        EvaluationContext context, TupleSet set, MemberProperty<Moment> column, MemberPeriod period) =>
        period.IsAllTime ? set : Within(context, set, column, period.Bounds.Start.Order, period.Bounds.End.Order);

    public static TupleSet Between(
        EvaluationContext context, TupleSet set, MemberProperty<Moment> column, DateArgument from, DateArgument to) =>
        Within(context, set, column, from.Moment.Order, to.Moment.Order + 1);

    private static TupleSet Within(
        EvaluationContext context, TupleSet set, MemberProperty<Moment> column, long start, long end)
    {
        var kept = new SetBuilder(context);
        DateZones zones = column.Zones ??= new DateZones(column.From(column.First));
        for (int done = 0; done < set.Count; done += DateZones.Length)
        {
            TupleSet block = set.Slice(done, Math.Min(DateZones.Length, set.Count - done));
            Member first = block.MemberAt(0);
            Member last = block.MemberAt(block.Count - 1);
            context.Spend(block.Count / 8);
            if (!column.Covers(first.Index) || !column.Covers(last.Index) || !context.TreeOf(first).IsRun(block))
            {
                kept.AddAll(block);
            }
            else if (zones.MayHold(first.Index - column.First, start, end)
                || zones.MayHold(last.Index - column.First, start, end))
            {
                AddMatches(
                    ref kept,
                    block.Members,
                    MemoryMarshal.Cast<Moment, ulong>(column.From(first.Index)),
                    (ulong)start,
                    (ulong)Math.Max(0, end - start));
            }
        }

        return kept.ToSet();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddMatches(
        ref SetBuilder kept, ReadOnlySpan<Member> members, ReadOnlySpan<ulong> dates, ulong start, ulong length)
    {
        int width = Vector<ulong>.Count;
        for (int index = 0; index < members.Length; index += width)
        {
            if (index + width <= members.Length
                && !Vector.LessThanAny(
                    new Vector<ulong>(dates[index..]) - new Vector<ulong>(start), new Vector<ulong>(length)))
            {
                continue;
            }

            for (int lane = index; lane < Math.Min(index + width, members.Length); lane++)
            {
                if (dates[lane] - start < length)
                {
                    kept.Add(members[lane]);
                }
            }
        }
    }
}
