using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MdxCompiler.Functions.Members;
using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Functions.EazyBi;

/// <summary>
/// Narrows a filter on a date property before its loop runs. <c>Filter(issues, DateInPeriod(Get('Resolved at'), week) AND ...)</c>
/// keeps few of very many members, and a vectorised pass over the property's column finds those far sooner than the loop would.
/// It passes over the blocks whose dates all lie outside the period.
/// </summary>
internal static class DateScan
{
    private const int MinMembers = 128;

    /// <summary>A subset of the set, in order, that holds every member at which the condition can be true.</summary>
    public static IrNode Narrow(IrNode set, int hierarchy, IrNode condition) => condition switch
    {
        // a AND b
        IrChoice { Children: [var first, _, IrLiteral { Value: false }] } => Narrow(set, hierarchy, first),
        IrCall { Children: [IrCall { Children: [IrCall { Children: [IrConstant column, IrCurrent member] } read] }, .. var bounds] } test
            when read.Method == ((Delegate)PropertyAccess.DateAt).Method && member.Hierarchy == hierarchy
                && bounds.All(bound => bound.IsReusable && !bound.Reads.Contains(hierarchy)) && KernelFor(test) is { } kernel =>
            Let(set, "set", all => If(Call(IsLarge, all), Call(kernel.Method, [all, column, .. bounds], effects: Effects.Expensive), all)),
        _ => set,
    };

    public static bool IsLarge(TupleSet set) => set.Count >= MinMembers;

    public static TupleSet InPeriod(EvaluationContext context, TupleSet set, MemberProperty<Moment> column, MemberPeriod period) =>
        period.IsAllTime ? set : Within(context, set, column, period.Bounds.Start.Order, period.Bounds.End.Order);

    public static TupleSet Between(EvaluationContext context, TupleSet set, MemberProperty<Moment> column, DateArgument from, DateArgument to) =>
        Within(context, set, column, from.Moment.Order, to.Moment.Order + 1);

    private static Delegate? KernelFor(IrCall test) =>
        test.Method == ((Delegate)TimeMemberFunctions.DateInPeriod).Method ? InPeriod
        : test.Method == ((Delegate)DateArithmetic.DateBetween).Method ? (Delegate)Between
        : null;

    private static TupleSet Within(EvaluationContext context, TupleSet set, MemberProperty<Moment> column, long start, long end)
    {
        var kept = new SetBuilder(context);
        DateZones zones = column.Zones ??= new DateZones(column.From(column.First));
        for (int done = 0; done < set.Count; done += DateZones.Length)
        {
            TupleSet block = set.Slice(done, Math.Min(DateZones.Length, set.Count - done));
            (Member first, Member last) = (block.MemberAt(0), block.MemberAt(block.Count - 1));
            context.Spend(block.Count / 8);
            if (!column.Covers(first.Index) || !column.Covers(last.Index) || !context.TreeOf(first).IsRun(block))
            {
                kept.AddAll(block);
            }
            else if (zones.MayHold(first.Index - column.First, start, end) || zones.MayHold(last.Index - column.First, start, end))
            {
                AddMatches(ref kept, block.Members, MemoryMarshal.Cast<Moment, ulong>(column.From(first.Index)), (ulong)start, (ulong)Math.Max(0, end - start));
            }
        }

        return kept.ToSet();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddMatches(ref SetBuilder kept, ReadOnlySpan<Member> members, ReadOnlySpan<ulong> dates, ulong start, ulong length)
    {
        int width = Vector<ulong>.Count;
        for (int index = 0; index < members.Length; index += width)
        {
            if (index + width <= members.Length && !Vector.LessThanAny(new Vector<ulong>(dates[index..]) - new Vector<ulong>(start), new Vector<ulong>(length)))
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
