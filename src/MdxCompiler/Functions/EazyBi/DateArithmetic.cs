using System.Runtime.CompilerServices;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.EazyBi;

/// <summary>Compares, subtracts and moves dates. Each date argument may also be date text.</summary>
[FunctionFamily("eazyBI dates")]
internal static class DateArithmetic
{
    private const string NoDateIsEmpty = "Empty if a date is missing.";
    private const string NoDateIsFalse = "False if a date is missing.";

    [Function(
        "DateParse", "The date that a text names, such as `2020-07-28` or `3 days ago`. A date passes through.",
        "DateParse('first day of last month')", Empty = "Empty for anything else.")]
    [NeverFails]
    [KeepsDate]
    public static Moment DateParse(DateArgument date) => date.Moment;

    [Function(
        "DateWithoutTime",
        "The start of the date's day.",
        "DateWithoutTime('2020-07-28 16:51')",
        Empty = NoDateIsEmpty)]
    [NeverFails]
    public static Moment DateWithoutTime(DateArgument date) => date.IsEmpty ? Moment.Empty : date.Moment.Value.Date;

    [Function(
        "DateCompare",
        "-1, 0 or 1 as the first date is before, the same as or after the second.",
        "DateCompare('2020-01-01', 'today')",
        Empty = NoDateIsEmpty, IsInteger = true)]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    [NeverFails]
    [OrdersDates(nameof(DateParse))]
    public static Number DateCompare(DateArgument first, DateArgument second) =>
        first.IsEmpty | second.IsEmpty ? Number.Empty : first.Moment.Order.CompareTo(second.Moment.Order);

    [Function(
        "DateBetween", "Whether the date lies between two others, both included. The time of day counts.",
        "DateBetween('2021-03-01', '30 days ago', 'today')", Empty = NoDateIsFalse)]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    [TestsDateRange(typeof(DateRanges), nameof(DateRanges.Between), IsExact = true)]
    [NeverFails]
    public static bool DateBetween(DateArgument date, DateArgument from, DateArgument to) =>
        !from.IsEmpty & (from.Moment.Order <= date.Moment.Order) & (date.Moment.Order <= to.Moment.Order);

    [Function(
        "DateDiffDays",
        "The days, with a fraction, from one date to another on the wall clock.",
        "DateDiffDays('2020-01-01', '2020-03-01 12:00')",
        Empty = NoDateIsEmpty)]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    [NeverFails]
    public static Number DateDiffDays(DateArgument from, DateArgument to) =>
        from.IsEmpty | to.IsEmpty ? Number.Empty : (to.Moment.Order - from.Moment.Order) / (double)TimeSpan.TicksPerDay;

    [Function(
        "DateDiffHours",
        "The hours that pass from one date to another.",
        "DateDiffHours('2020-01-01', '2020-01-02 06:30')",
        Empty = NoDateIsEmpty)]
    [NeverFails]
    public static Number DateDiffHours(EvaluationContext context, DateArgument from, DateArgument to) =>
        Elapsed(context, from, to, TimeSpan.TicksPerHour);

    [Function(
        "DateDiffMinutes",
        "The minutes that pass from one date to another.",
        "DateDiffMinutes('2020-01-01', '2020-01-01 06:30')",
        Empty = NoDateIsEmpty)]
    [NeverFails]
    public static Number DateDiffMinutes(EvaluationContext context, DateArgument from, DateArgument to) =>
        Elapsed(context, from, to, TimeSpan.TicksPerMinute);

    [Function(
        "DateAddDays",
        "The date that many times 24 hours later.",
        "DateAddDays('2020-02-28', 1.5)",
        Empty = "Empty if the date or `days` is.")]
    public static Moment DateAddDays(EvaluationContext context, DateArgument date, double days) =>
        date.IsEmpty
            ? Moment.Empty
            : WallClock.After(date.Moment.Value, days * TimeSpan.TicksPerDay, context.Settings.Engine.TimeZone);

    [Function(
        "DateToTimestamp",
        "The whole seconds since the start of 1970 in UTC.",
        "DateToTimestamp('2020-01-01')",
        Empty = NoDateIsEmpty,
        IsInteger = true)]
    public static Number DateToTimestamp(EvaluationContext context, DateArgument date) =>
        date.IsEmpty
            ? Number.Empty
            : (WallClock.UtcTicks(date.Moment.Value, context.Settings.Engine.TimeZone) - DateTime.UnixEpoch.Ticks) / TimeSpan.TicksPerSecond;

    [Function(
        "TimestampToDate",
        "The date that many whole seconds after the start of 1970 in UTC.",
        "TimestampToDate(1600000000)",
        Empty = "Empty for anything but a number.")]
    public static Moment TimestampToDate(EvaluationContext context, CellValue seconds) =>
        seconds.Number is double number && Math.Abs(number) <= DateTime.MaxValue.Ticks / TimeSpan.TicksPerSecond
            ? WallClock.At(
                DateTime.UnixEpoch.Ticks + ((long)number * TimeSpan.TicksPerSecond), context.Settings.Engine.TimeZone)
            : Moment.Empty;

    private static Number Elapsed(EvaluationContext context, DateArgument from, DateArgument to, double ticksPerUnit)
    {
        TimeZoneInfo zone = context.Settings.Engine.TimeZone;
        return from.IsEmpty | to.IsEmpty
            ? Number.Empty
            : (WallClock.UtcTicks(to.Moment.Value, zone) - WallClock.UtcTicks(from.Moment.Value, zone)) / ticksPerUnit;
    }
}
