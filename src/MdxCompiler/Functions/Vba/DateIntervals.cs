using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Formatting;
using static MdxCompiler.Functions.Vba.DateFunctions;

namespace MdxCompiler.Functions.Vba;

/// <summary>VBA's functions that take the code of an interval, such as <c>m</c> or <c>ww</c>.</summary>
[FunctionFamily("Dates")]
internal static class DateIntervals
{
    private enum Interval
    {
        Year,
        Quarter,
        Month,
        DayOfYear,
        Day,
        Weekday,
        Week,
        Hour,
        Minute,
        Second,
    }

    [Function(
        "DateAdd",
        "A date so many intervals later: `yyyy` years, `q` quarters, `m` months, `ww` weeks, `d`, `y` or `w` days, "
        + "`h` hours, `n` minutes, `s` seconds.",
        "DateAdd('m', 1, DateSerial(2020, 1, 31))")]
    public static DateTime DateAdd(string interval, double count, DateTime date)
    {
        Interval unit = IntervalOf("DateAdd", interval);
        if (MonthsIn(unit) is not int months)
        {
            return Shifted("DateAdd", date, count, TicksIn(unit));
        }

        // Months differ in length, so a fraction is that much of the way to the next whole count.
        double whole = Math.Floor(count);
        DateTime before = MonthsLater("DateAdd", date, whole * months);
        DateTime after = MonthsLater("DateAdd", date, Math.Ceiling(count) * months);
        return Shifted("DateAdd", before, (count - whole) * (after - before).Days, TimeSpan.TicksPerDay);
    }

    [Function(
        "DateDiff",
        "How many boundaries of an interval (see `DateAdd`) lie between two dates. `d` counts whole 24 hours instead, "
        + "`y` midnights and `w` whole weeks."
            + FirstDay,
        "DateDiff('m', DateSerial(2020, 12, 31), DateSerial(2021, 1, 1))",
        IsInteger = true)]
    public static double DateDiff(
        string interval, DateTime from, DateTime to, int firstDayOfWeek = 1, int firstWeekOfYear = 1)
    {
        Interval unit = IntervalOf("DateDiff", interval);
        DayOfWeek firstDay = FirstDayOf("DateDiff", firstDayOfWeek);
        Require.Between("DateDiff", nameof(firstWeekOfYear), firstWeekOfYear, 0, 3);
        int midnights = (to.Date - from.Date).Days;
        return unit switch
        {
            Interval.Day => (to - from).Days,
            Interval.Weekday => midnights / 7,
            Interval.Week =>
                (midnights - CalendarWeeks.DaysIntoWeek(to, firstDay) + CalendarWeeks.DaysIntoWeek(from, firstDay)) / 7,
            _ => Ordinal(to) - Ordinal(from),
        };

        long Ordinal(DateTime date) =>
            MonthsIn(unit) is int months ? ((date.Year * 12) + date.Month - 1) / months : date.Ticks / TicksIn(unit);
    }

    [Function(
        "DatePart",
        "A part of a date (see `DateAdd`); `y` is the day of the year and `w` of the week."
            + FirstDay
            + " Week 1 holds 1 January, or has at least four days of the year if `firstWeekOfYear` is 2, "
            + "or all seven if it is 3.",
        "DatePart('ww', DateSerial(2021, 1, 1), 2, 2)", Traits = FunctionTraits.DeclaredInteger)]
    public static int DatePart(string interval, DateTime date, int firstDayOfWeek = 1, int firstWeekOfYear = 1)
    {
        DayOfWeek firstDay = FirstDayOf("DatePart", firstDayOfWeek);
        int leastDays = Require.Between("DatePart", nameof(firstWeekOfYear), firstWeekOfYear, 0, 3) switch
        {
            2 => 4,
            3 => 7,
            _ => 1
        };
        return IntervalOf("DatePart", interval) switch
        {
            Interval.Year => date.Year,
            Interval.Quarter => (date.Month + 2) / 3,
            Interval.Month => date.Month,
            Interval.DayOfYear => date.DayOfYear,
            Interval.Day => date.Day,
            Interval.Weekday => CalendarWeeks.DaysIntoWeek(date, firstDay) + 1,
            Interval.Week => CalendarWeeks.WeekOfYear(date, firstDay, leastDays),
            Interval.Hour => date.Hour,
            Interval.Minute => date.Minute,
            _ => date.Second,
        };
    }

    private static Interval IntervalOf(string function, string code) => code.ToLowerInvariant() switch
    {
        "yyyy" => Interval.Year,
        "q" => Interval.Quarter,
        "m" => Interval.Month,
        "y" => Interval.DayOfYear,
        "d" => Interval.Day,
        "w" => Interval.Weekday,
        "ww" => Interval.Week,
        "h" => Interval.Hour,
        "n" => Interval.Minute,
        "s" => Interval.Second,
        _ =>
            throw new EvaluationException(
                Problems.CannotConvert(function, code, "an interval: yyyy, q, m, y, d, w, ww, h, n or s")),
    };

    private static int? MonthsIn(Interval unit) => unit switch
    {
        Interval.Year => 12,
        Interval.Quarter => 3,
        Interval.Month => 1,
        _ => null,
    };

    private static long TicksIn(Interval unit) => unit switch
    {
        Interval.Week => 7 * TimeSpan.TicksPerDay,
        Interval.Hour => TimeSpan.TicksPerHour,
        Interval.Minute => TimeSpan.TicksPerMinute,
        Interval.Second => TimeSpan.TicksPerSecond,
        _ => TimeSpan.TicksPerDay,
    };
}
