using System.Runtime.CompilerServices;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;

namespace MdxCompiler.Functions.EazyBi;

/// <summary>Relates dates to the periods of time members.</summary>
[FunctionFamily("eazyBI periods")]
internal static class TimeMemberFunctions
{
    private const string NoBounds = "Empty for All and for a member that is no period.";
    private const string NoTest = "False if the date is missing or the member is no period.";
    private const string NoMember = "The null member if there is none, or the level is not of time.";

    [Function(
        "StartDate",
        "00:00 of the period's first day.",
        "[Time].[2020].[Q2 2020].StartDate",
        Form = CallForm.Property,
        Empty = NoBounds)]
    [NeverFails]
    public static Moment StartDate(MemberBounds member) => member.Period.Start;

    [Function(
        "NextStartDate",
        "00:00 after the period's last day.",
        "[Time].[2020].[Q2 2020].NextStartDate",
        Form = CallForm.Property,
        Empty = NoBounds)]
    [NeverFails]
    public static Moment NextStartDate(MemberBounds member) => member.Period.End;

    [Function(
        "DateInPeriod",
        "Whether the date lies in the member's period. All holds every date.",
        "DateInPeriod('2020-05-15', [Time].[2020])",
        Empty = NoTest)]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    [TestsDateRange(typeof(DateRanges), nameof(DateRanges.InPeriod))]
    [NeverFails]
    public static bool DateInPeriod(DateArgument date, MemberPeriod member) => member.Contains(date.Moment);

    [Function(
        "DateBeforePeriodEnd", "Whether the date lies in or before the member's period. True for All.",
        "DateBeforePeriodEnd('2019-05-15', [Time].[2020])", Empty = NoTest)]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    [NeverFails]
    [TestsDateRange(typeof(DateRanges), nameof(DateRanges.BeforeEndOf), IsExact = true)]
    public static bool DateBeforePeriodEnd(DateArgument date, MemberPeriod member) => member.EndsAfter(date.Moment);

    [Function(
        "DateAfterPeriodEnd",
        "Whether the date lies after the member's period. False for All.",
        "DateAfterPeriodEnd('2021-01-01', [Time].[2020])",
        Empty = NoTest)]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    [NeverFails]
    [TestsDateRange(typeof(DateRanges), nameof(DateRanges.AfterEndOf), IsExact = true)]
    public static bool DateAfterPeriodEnd(DateArgument date, MemberPeriod member) => member.EndsBy(date.Moment);

    [Function(
        "AnyDateInPeriod",
        "Whether one of the comma-separated dates lies in the member's period. For All, whether there is any text.",
        "AnyDateInPeriod('2018-06-01,2020-05-15', [Time].[2020])",
        Empty = "False for an empty list; an item that is no date is skipped.")]
    public static bool AnyDateInPeriod(EvaluationContext context, CellValue dates, MemberPeriod member)
    {
        if (dates.Text is not string list)
        {
            return dates.Date is DateTime only && member.Contains(only);
        }

        foreach (Range item in list.AsSpan().Split(','))
        {
            if (member.IsAllTime ? list.Length > 0 : member.Contains(DateArgument.Parse(context, list.AsSpan(item))))
            {
                return true;
            }
        }

        return false;
    }

    [Function(
        "CurrentDateMember",
        "The level's last member that starts by now.",
        "[Time].[Month].CurrentDateMember",
        Form = CallForm.Property,
        Empty = NoMember)]
    public static Member CurrentDateMember(EvaluationContext context, Level level) =>
        DateMember(context, level, new DateArgument(context.Now));

    [Function(
        "DateMember",
        "The level's last member that starts by the date.",
        "[Time].[Month].DateMember('1 year ago')",
        Form = CallForm.Method,
        Empty = NoMember)]
    public static Member DateMember(EvaluationContext context, Level level, DateArgument date)
    {
        if (level.Hierarchy.Table.Periods is not { } periods || date.IsEmpty)
        {
            return level.Hierarchy.NullMember;
        }

        ReadOnlySpan<Member> members = level.Members.Members;
        for (int low = 0, high = members.Length - 1; low <= high;)
        {
            int middle = (low + high) >>> 1;
            Period period = periods[members[middle].Index];
            if (period.Contains(date.Moment))
            {
                return members[middle];
            }

            (low, high) = period.Start.Order < date.Moment.Order ? (middle + 1, high) : (low, middle - 1);
        }

        // The date lies in a gap or off the ends, or a schema has put the level in another order than that of time.
        context.Spend(members.Length / 4);
        Member latest = level.Hierarchy.NullMember;
        long latestStart = 0;
        foreach (Member member in members)
        {
            long start = periods[member.Index].Start.Order;
            (latest, latestStart) = start > latestStart && start <= date.Moment.Order
                ? (member, start)
                : (latest, latestStart);
        }

        return latest;
    }

    [Function(
        "DateMembersBetween",
        "The level's members whose period overlaps the days from one date to another, both included.",
        "[Time].[Month].DateMembersBetween('2020-01-31', '2020-03-01')",
        Form = CallForm.Method,
        Empty = "The empty set if a date is missing.",
        IsExpensive = true)]
    public static TupleSet DateMembersBetween(
        EvaluationContext context, Level level, DateArgument from, DateArgument to)
    {
        if (level.Hierarchy.Table.Periods is not { } periods
            || from.IsEmpty
            || to.IsEmpty
            || from.Moment.Value.Date > to.Moment.Value.Date)
        {
            return TupleSet.Empty;
        }

        Moment firstDay = from.Moment.Value.Date;
        Moment lastDay = to.Moment.Value.Date;
        var overlapping = new SetBuilder(context);
        context.Spend(level.Members.Count / 4);
        foreach (Member member in level.Members.Members)
        {
            if (periods[member.Index].End.Order > firstDay.Order && periods[member.Index].Start.Order <= lastDay.Order)
            {
                overlapping.Add(member);
            }
        }

        return overlapping.ToSet();
    }
}
