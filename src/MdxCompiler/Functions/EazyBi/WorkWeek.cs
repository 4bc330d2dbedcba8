using System.Globalization;
using System.Numerics;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;

namespace MdxCompiler.Functions.EazyBi;

/// <summary>
/// Which weekdays are worked; Monday to Friday by default. It maps a date to the working time since Monday, 1 January
/// of the year 1, so a distance is one subtraction however long it is.
/// </summary>
internal readonly struct WorkWeek
{
    // A bit for each weekday, Monday lowest.
    private const uint MondayToFriday = 0b001_1111;
    private const uint EveryDay = 0b111_1111;

    private readonly uint unusualDays;

    private WorkWeek(uint workdays) => unusualDays = workdays ^ MondayToFriday;

    public bool HasWorkdays => Workdays != 0;

    private uint Workdays => unusualDays ^ MondayToFriday;

    /// <summary>
    /// From the digits of the days off, 1 for Monday to 7 for Sunday. As in eazyBI, seven characters leave no workday.
    /// </summary>
    [Prepare]
    public static WorkWeek Of(CellValue daysOff)
    {
        string digits = daysOff.IsEmpty ? "67" : daysOff.ToString();
        uint workdays = digits.Length < 7 ? EveryDay : 0;
        for (int index = 0; index < digits.Length && workdays != 0; index++)
        {
            workdays &= digits[index] is >= '1' and <= '7' ? ~(1u << (digits[index] - '1')) : EveryDay;
        }

        return new WorkWeek(workdays);
    }

    /// <summary>
    /// The ticks before a date that lie on workdays, between <paramref name="opens"/> and <paramref name="closes"/>
    /// ticks into the day.
    /// </summary>
    public long WorkedBefore(Moment date, long opens = 0, long closes = TimeSpan.TicksPerDay)
    {
        (long days, long time) = Math.DivRem(date.Value.Ticks, TimeSpan.TicksPerDay);
        (int weeks, int weekday) = Math.DivRem((int)days, 7);
        long wholeDays =
            (weeks * BitOperations.PopCount(Workdays)) + BitOperations.PopCount(Workdays & ((1u << weekday) - 1));
        return (wholeDays * (closes - opens)) + ((Workdays >> weekday & 1) * (Math.Clamp(time, opens, closes) - opens));
    }

    /// <summary>The date on a workday that has that many ticks of whole workdays before it.</summary>
    public Moment DateAfter(long worked)
    {
        (long days, long time) = Math.DivRem(worked, TimeSpan.TicksPerDay);
        (long weeks, long skipped) = Math.DivRem(days, BitOperations.PopCount(Workdays));
        uint remaining = Workdays;
        for (; skipped > 0; skipped--)
        {
            remaining &= remaining - 1;
        }

        long day = (weeks * 7) + BitOperations.TrailingZeroCount(remaining);
        return worked < 0 || day > DateOnly.MaxValue.DayNumber
            ? Moment.Empty
            : new DateTime((day * TimeSpan.TicksPerDay) + time);
    }
}

/// <summary>The part of a workday that is worked, in ticks from midnight; 09:00 to 17:00 by default.</summary>
internal readonly struct WorkingHours(long opens, long closes)
{
    public long Opens => closes == 0 ? 9 * TimeSpan.TicksPerHour : opens;

    public long Closes => closes == 0 ? 17 * TimeSpan.TicksPerHour : closes;

    [Prepare]
    public static WorkingHours Of(string? window) => window?.Split('-', StringSplitOptions.TrimEntries) switch
    {
        null => default,
        [var from, var to] when TicksAt(from) is long start && TicksAt(to) is long end && start < end =>
            new(start, end),
        _ => throw new EvaluationException(Problems.InvalidWorkingHours(window)),
    };

    private static long? TicksAt(string time) =>
        time == "24:00" ? TimeSpan.TicksPerDay
        : TimeOnly.TryParseExact(time, "H:mm", CultureInfo.InvariantCulture, DateTimeStyles.None, out TimeOnly read)
            ? read.Ticks
        : null;
}
