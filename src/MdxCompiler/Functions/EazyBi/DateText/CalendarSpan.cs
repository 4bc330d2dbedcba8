namespace MdxCompiler.Functions.EazyBi.DateText;

internal enum CalendarUnit
{
    Second,
    Minute,
    Hour,
    Day,
    Week,
    Fortnight,
    Month,
    Quarter,
    Year,
}

/// <summary>
/// One day, week, month or other unit of the calendar. A step that would leave the years 1 to 9999 gives null.
/// </summary>
internal readonly record struct CalendarSpan(DateTime Start, CalendarUnit Unit)
{
    public DateTime LastSecond => Shift(Start, 1, Unit)?.AddSeconds(-1) ?? DateTime.MaxValue.Date.AddSeconds(86_399);

    /// <summary>The span that holds a moment. Weeks start on Monday.</summary>
    public static CalendarSpan Around(DateTime moment, CalendarUnit unit) => new(
        unit switch
        {
            CalendarUnit.Year => new DateTime(moment.Year, 1, 1),
            CalendarUnit.Quarter => new DateTime(moment.Year, moment.Month - ((moment.Month - 1) % 3), 1),
            CalendarUnit.Month => new DateTime(moment.Year, moment.Month, 1),
            CalendarUnit.Week or CalendarUnit.Fortnight =>
                moment.Date.AddDays(-DaysFrom(DayOfWeek.Monday, moment.DayOfWeek)),
            _ => new DateTime(moment.Ticks - (moment.Ticks % TicksIn(unit))),
        },
        unit);

    /// <summary>How many days, 0 to 6, it takes to get from one weekday to another.</summary>
    public static int DaysFrom(DayOfWeek from, DayOfWeek to) => (to - from + 7) % 7;

    /// <summary>Moves on the wall clock. Steps of months stop at the month's end.</summary>
    public static DateTime? Shift(DateTime moment, long count, CalendarUnit unit)
    {
        if (unit < CalendarUnit.Month)
        {
            Int128 ticks = moment.Ticks + ((Int128)count * TicksIn(unit));
            return ticks >= 0 && ticks <= DateTime.MaxValue.Ticks ? new DateTime((long)ticks) : null;
        }

        long months = count * unit switch { CalendarUnit.Year => 12, CalendarUnit.Quarter => 3, _ => 1 };
        return ((moment.Year * 12L) + moment.Month - 1 + months) / 12 is >= 1 and <= 9999
            ? moment.AddMonths((int)months)
            : null;
    }

    public static long TicksIn(CalendarUnit unit) => unit switch
    {
        CalendarUnit.Second => TimeSpan.TicksPerSecond,
        CalendarUnit.Minute => TimeSpan.TicksPerMinute,
        CalendarUnit.Hour => TimeSpan.TicksPerHour,
        CalendarUnit.Day => TimeSpan.TicksPerDay,
        CalendarUnit.Week => 7 * TimeSpan.TicksPerDay,
        _ => 14 * TimeSpan.TicksPerDay,
    };

    /// <summary>The span of the same unit that many places later.</summary>
    public CalendarSpan? Step(long count) =>
        Shift(Start, count, Unit) is DateTime start ? this with { Start = start } : null;

    public bool Contains(DateTime moment) => moment >= Start && moment <= LastSecond;
}
