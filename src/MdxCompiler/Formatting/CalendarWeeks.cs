namespace MdxCompiler.Formatting;

/// <summary>
/// Counts weeks as Mondrian does: a week is never split, so the last days of December can be in week 1.
/// </summary>
internal static class CalendarWeeks
{
    /// <summary>The days since the week began, from 0 to 6.</summary>
    public static int DaysIntoWeek(DateTime date, DayOfWeek firstDay) => (date.DayOfWeek - firstDay + 7) % 7;

    /// <summary>
    /// The week of the year, where week 1 is the first with at least <paramref name="leastDays"/> days in that year.
    /// </summary>
    public static int WeekOfYear(DateTime date, DayOfWeek firstDay = DayOfWeek.Sunday, int leastDays = 1)
    {
        // One day of each week decides which year the whole week belongs to.
        int deciding = date.DayOfYear - DaysIntoWeek(date, firstDay) + 7 - leastDays;
        deciding += deciding < 1 ? DaysIn(date.Year - 1) : deciding > DaysIn(date.Year) ? -DaysIn(date.Year) : 0;
        return (deciding + 6) / 7;
    }

    private static int DaysIn(int year) => year > 0 && DateTime.IsLeapYear(year) ? 366 : 365;
}
