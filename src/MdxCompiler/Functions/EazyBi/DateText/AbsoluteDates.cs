using System.Globalization;
using System.Text.RegularExpressions;

namespace MdxCompiler.Functions.EazyBi.DateText;

/// <summary>
/// Reads the name of a year, quarter, month, week or day: text that means the same whenever it is read.
/// </summary>
internal static partial class AbsoluteDates
{
    // Month first, so the day comes first only where it must. With dots it always does.
    private static readonly string[] DaysInDigits =
        ["yyyy-M-d", "yyyy/M/d", "M/d/yyyy", "d/M/yyyy", "M-d-yyyy", "d-M-yyyy", "M/d/yy", "d/M/yy", "d.M.yyyy"];
    private static readonly string[] DaysInWords =
        ["MMM d yyyy", "MMMM d yyyy", "d MMM yyyy", "d MMMM yyyy", "d-MMM-yyyy"];
    private static readonly string[] MonthsInDigits = ["yyyy-M", "M/yyyy"];
    private static readonly string[] MonthsInWords = ["MMM yyyy", "MMMM yyyy"];

    /// <param name="words">The text in lower case, split at spaces and commas.</param>
    public static CalendarSpan? Read(ReadOnlySpan<string> words) => words switch
    {
        [var only] => Exact(only, DaysInDigits, CalendarUnit.Day) ?? Exact(only, DaysInWords, CalendarUnit.Day)
            ?? Exact(only, MonthsInDigits, CalendarUnit.Month) ?? Exact(only, ["yyyy"], CalendarUnit.Year),
        [['q', >= '1' and <= '4' and var quarter], var year] =>
            Exact(year, ["yyyy"], CalendarUnit.Year) is { } whole
                ? new CalendarSpan(whole.Start.AddMonths(3 * (quarter - '1')), CalendarUnit.Quarter)
                : null,
        [_, _] => Exact(string.Join(' ', words), MonthsInWords, CalendarUnit.Month),
        [_, _, _] => Exact(OrdinalSuffix().Replace(string.Join(' ', words), ""), DaysInWords, CalendarUnit.Day),
        [var week, _, _, _] when WeekNumber().IsMatch(week) =>
            Read(words[1..]) is { } day ? day with { Unit = CalendarUnit.Week } : null,
        _ => null,
    };

    private static CalendarSpan? Exact(string text, string[] formats, CalendarUnit unit) =>
        DateTime.TryParseExact(text, formats, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime start)
            ? new CalendarSpan(start, unit)
            : null;

    [GeneratedRegex(@"(?<=[0-9])(?:st|nd|rd|th)\b")]
    private static partial Regex OrdinalSuffix();

    [GeneratedRegex("^w[0-9]{1,2}$")]
    private static partial Regex WeekNumber();
}
