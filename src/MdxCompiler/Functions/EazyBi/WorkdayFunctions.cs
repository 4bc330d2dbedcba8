using MdxCompiler.Model;

namespace MdxCompiler.Functions.EazyBi;

/// <summary>Date arithmetic on the wall clock that skips days off. There is no holiday calendar.</summary>
[FunctionFamily("eazyBI dates")]
internal static class WorkdayFunctions
{
    private const string DaysOff = " `daysOff` lists weekdays from 1 for Monday; the default is `'67'`.";
    private const string NothingToCount = "Empty if a date is missing or every day is off.";

    [Function(
        "DateDiffWorkdays", "The 24-hour days, with a fraction, that lie on workdays between two dates." + DaysOff,
        "DateDiffWorkdays('2021-03-05 18:00', '2021-03-08 06:00')", Empty = NothingToCount)]
    public static Number DateDiffWorkdays(DateArgument from, DateArgument to, WorkWeek daysOff = default) =>
        from.IsEmpty || to.IsEmpty || !daysOff.HasWorkdays
            ? Number.Empty
            : (daysOff.WorkedBefore(to.Moment) - daysOff.WorkedBefore(from.Moment)) / (double)TimeSpan.TicksPerDay;

    [Function(
        "DateDiffWorkhours",
        "The hours between two dates that lie on workdays and inside the daily `hours`, `'09:00-17:00'` by default."
        + DaysOff,
        "DateDiffWorkhours('2021-03-05 16:00', '2021-03-08 10:00', '67', '08:00-17:00')", Empty = NothingToCount)]
    public static Number DateDiffWorkhours(
        DateArgument from, DateArgument to, WorkWeek daysOff = default, WorkingHours hours = default) =>
        from.IsEmpty || to.IsEmpty || !daysOff.HasWorkdays
            ? Number.Empty
            : (daysOff.WorkedBefore(to.Moment, hours.Opens, hours.Closes) - daysOff.WorkedBefore(
                from.Moment, hours.Opens, hours.Closes))
                / (double)TimeSpan.TicksPerHour;

    [Function(
        "DateAddWorkdays",
        "The date that many workdays later. A start on a day off first moves to 00:00 of the next workday." + DaysOff,
        "DateAddWorkdays('2021-03-05 09:00', 1)", Empty = "Empty if the date or `days` is, or if every day is off.")]
    public static Moment DateAddWorkdays(DateArgument date, double days, WorkWeek daysOff = default) =>
        !date.IsEmpty && daysOff.HasWorkdays && WallClock.WholeTicks(days * TimeSpan.TicksPerDay) is long ticks
            ? daysOff.DateAfter(daysOff.WorkedBefore(date.Moment) + ticks)
            : Moment.Empty;
}
