using System.Globalization;
using System.Text.RegularExpressions;

namespace MdxCompiler.Sources.Files;

/// <summary>
/// Reads dates as people and programs write them. A time zone is dropped: the date is the one on the writer's clock.
/// </summary>
internal static partial class DateText
{
    // Day numbers from 1927 to 2146; a smaller or larger number in a date column is more likely a mistake.
    private const double FirstSerial = 10_000;
    private const double LastSerial = 90_000;

    private static readonly string[] BareForms = ["yyyyMMdd", "yyyyMMddHHmmss", "yyyyMMddTHHmmss", "yyyy-MM"];

    public static bool IsDate(string text) =>
        Parse(text, DateOrder.Dmy) is not null || Parse(text, DateOrder.Mdy) is not null;

    public static bool IsTimeOfDay(string text) => text is [_, _, ':', _, _, ':', _, _, ..];

    /// <summary>Whether a date names its month or its weekday in another language than English.</summary>
    public static bool HasForeignWord(string text)
    {
        foreach (ValueMatch word in Word().EnumerateMatches(text))
        {
            if (!MonthNames.IsEnglish(text.AsSpan(word.Index, word.Length)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Reads a date. <paramref name="order"/> matters only where the year does not come first and the month is a
    /// number.
    /// </summary>
    public static DateTime? Parse(string text, DateOrder order)
    {
        if (text.Length is < 6 or > 60 || !text.AsSpan().ContainsAnyInRange('0', '9')
            || Shape().Match(text) is not { Success: true } match)
        {
            return null;
        }

        if (match.Groups["weekday"] is { Success: true } weekday && !MonthNames.IsWeekday(weekday.Value))
        {
            return null;
        }

        string first = match.Groups["first"].Value;
        string second = match.Groups["second"].Value;
        string third = match.Groups["third"].Value;
        (string year, string month, string day) =
            first.Length == 4 && char.IsAsciiDigit(first[0]) ? (first, second, third)
            : char.IsLetter(first[0]) ? (third, first, second)
            : order == DateOrder.Ymd && third.Length <= 2 ? (first, second, third)
            : char.IsLetter(second[0]) || order != DateOrder.Mdy ? (third, second, first)
            : (third, first, second);

        // 1.2.10 is a version.
        bool isVersion = year.Length == 2 && match.Groups["mark"].Value == "." && char.IsAsciiDigit(month[0])
            && (day.Length < 2 || month.Length < 2);
        return isVersion ? null : DayOf(year, month, day) + TimeOf(match);
    }

    /// <summary>
    /// Reads the forms that only a column known to hold dates tells from numbers: 20200131, 2020-01, Jan 2020 and
    /// Excel's day numbers.
    /// </summary>
    public static DateTime? ParseBare(string text)
    {
        if (DateTime.TryParseExact(
            text, BareForms, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime date))
        {
            return date;
        }

        if (MonthAndYear().Match(text) is { Success: true } match)
        {
            return DayOf(match.Groups["year"].Value, match.Groups["month"].Value, "1");
        }

        bool isNumber = double.TryParse(
            text.Replace(',', '.'), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double serial);
        return isNumber && serial is >= FirstSerial and < LastSerial ? DateTime.FromOADate(serial) : null;
    }

    [GeneratedRegex(@"\p{L}{3,}")]
    private static partial Regex Word();

    [GeneratedRegex(@"^(?<month>\p{L}[\p{L}\p{M}]{2,14})\.?(?:\sde\s|[-/\s])(?<year>[0-9]{4})$")]
    private static partial Regex MonthAndYear();

    // The three forms are 31.01.2020, 31 January 2020 (or 31 de enero de 2020) and January 31, 2020.
    [GeneratedRegex(
        """
        ^(?: (?<weekday>\p{L}[\p{L}\p{M}-]+) \.?,? \s+ (?:den\s)? )??
        (?: (?<first>[0-9]{4}|[0-9]{1,2}) (?<mark>[-/.]) \s? (?<second>[0-9]{1,2}) \k<mark> \s?
            (?<third>[0-9]{4}|[0-9]{1,2}) \.?
          | (?<first>[0-9]{4}|[0-9]{1,2}) (?:st|nd|rd|th|er|\.?[º°]|\.)? (?:\sde\s|[-/\s])?
            (?<second>\p{L}[\p{L}\p{M}]{2,14}) \.?,? (?:\sdel?\s|[-/\s])?
            (?<third>[0-9]{4}|[0-9]{1,2}) (?:\s?[гр]\.|\sr\.|\.)?
          | (?<first>\p{L}[\p{L}\p{M}]{2,14}) \.? [-/\s] (?<second>[0-9]{1,2}) (?:st|nd|rd|th)? (?:,\s*|[-/\s])
            (?<third>[0-9]{4}|[0-9]{2}) )
        (?: (?:T|,?\s+(?:(?:at|um|à|às|om|kl\.?)\s)?)
            (?<hour>[0-9]{1,2}) : (?<minute>[0-5][0-9]) (?: : (?<seconds>[0-5][0-9](?:[.,][0-9]+)?) )?
            \s* (?:(?<half>[ap])\.?\s?m\.?|Uhr)? \s* (?:Z|UTC|GMT)? (?:[-+][0-9]{2}(?::?[0-9]{2})?)? )?$
        """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Shape();

    private static DateTime? DayOf(string yearText, string monthText, string dayText)
    {
        int month = char.IsAsciiDigit(monthText[0])
            ? Integer(monthText)
            : MonthNames.MonthOf(monthText);
        int year = yearText.Length == 2 ? CultureInfo.InvariantCulture.Calendar.ToFourDigitYear(Integer(yearText))
            : yearText.Length == 4 ? Integer(yearText)
            : 0;
        int day = Integer(dayText);
        return year > 0 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day)
            : null;
    }

    private static TimeSpan? TimeOf(Match match)
    {
        if (!match.Groups["hour"].Success)
        {
            return TimeSpan.Zero;
        }

        int hour = Integer(match.Groups["hour"].Value);
        if (match.Groups["half"] is { Success: true } half && hour <= 12)
        {
            hour = (hour % 12) + (half.Value is "p" or "P" ? 12 : 0);
        }

        decimal seconds = match.Groups["seconds"] is { Success: true } text
            ? decimal.Parse(text.Value.Replace(',', '.'), CultureInfo.InvariantCulture)
            : 0;
        long ticks = Math.Min((long)(seconds * TimeSpan.TicksPerSecond), TimeSpan.TicksPerMinute - 1);
        return hour < 24
            ? new TimeSpan(hour, Integer(match.Groups["minute"].Value), 0) + TimeSpan.FromTicks(ticks)
            : null;
    }

    private static int Integer(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);
}
