using System.Globalization;
using System.Text.RegularExpressions;

namespace MdxCompiler.Sources.Files;

/// <summary>Reads dates as people and programs write them. A time zone is dropped: the date is the one on the writer's clock.</summary>
internal static partial class DateText
{
    // Day numbers from 1927 to 2146; a smaller or larger number in a date column is more likely a mistake.
    private const double FirstSerial = 10_000;
    private const double LastSerial = 90_000;

    private static readonly string[] BareForms = ["yyyyMMdd", "yyyyMMddHHmmss", "yyyyMMddTHHmmss", "yyyy-MM", "MMM yyyy", "MMMM yyyy"];

    public static bool IsDate(string text) => Parse(text, DateOrder.Dmy) is not null || Parse(text, DateOrder.Mdy) is not null;

    /// <summary>Reads a date. <paramref name="order"/> matters only where the year does not come first and the month is a number.</summary>
    public static DateTime? Parse(string text, DateOrder order)
    {
        if (text.Length is < 6 or > 60 || !text.AsSpan().ContainsAnyInRange('0', '9') || Shape().Match(text) is not { Success: true } match)
        {
            return null;
        }

        (string first, string second, string third) = (match.Groups["first"].Value, match.Groups["second"].Value, match.Groups["third"].Value);
        (string year, string month, string day) =
            first.Length == 4 && char.IsAsciiDigit(first[0]) ? (first, second, third)
            : char.IsLetter(first[0]) ? (third, first, second)
            : order == DateOrder.Ymd && third.Length <= 2 ? (first, second, third)
            : char.IsLetter(second[0]) || order != DateOrder.Mdy ? (third, second, first)
            : (third, first, second);

        // 1.2.10 is a version.
        bool isVersion = year.Length == 2 && match.Groups["mark"].Value == "." && char.IsAsciiDigit(month[0]) && (day.Length < 2 || month.Length < 2);
        return isVersion ? null : DayOf(year, month, day) + TimeOf(match);
    }

    /// <summary>Reads the forms that only a column known to hold dates tells from numbers: 20200131, 2020-01, Jan 2020 and Excel's day numbers.</summary>
    public static DateTime? ParseBare(string text)
    {
        if (DateTime.TryParseExact(text, BareForms, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime date))
        {
            return date;
        }

        bool isNumber = double.TryParse(text.Replace(',', '.'), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double serial);
        return isNumber && serial is >= FirstSerial and < LastSerial ? DateTime.FromOADate(serial) : null;
    }

    [GeneratedRegex(
        """
        ^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+)?
        (?: (?<first>[0-9]{4}|[0-9]{1,2}) (?<mark>[-/.]) \s? (?<second>[0-9]{1,2}) \k<mark> \s? (?<third>[0-9]{4}|[0-9]{1,2}) \.?
          | (?<first>[0-9]{4}|[0-9]{1,2}) (?:st|nd|rd|th|\.)? [-/\s]? (?<second>[a-z]{3,9}) \.?,? [-/\s]? (?<third>[0-9]{4}|[0-9]{1,2})
          | (?<first>[a-z]{3,9}) \.? [-/\s] (?<second>[0-9]{1,2}) (?:st|nd|rd|th)? (?:,\s*|[-/\s]) (?<third>[0-9]{4}|[0-9]{2}) )
        (?: (?:T|,?\s+(?:at\s)?) (?<hour>[0-9]{1,2}) : (?<minute>[0-5][0-9]) (?: : (?<seconds>[0-5][0-9](?:[.,][0-9]+)?) )? \s* (?:(?<half>[ap])\.?m\.?)?
            \s* (?:Z|UTC|GMT)? (?:[-+][0-9]{2}(?::?[0-9]{2})?)? )?$
        """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Shape();

    private static DateTime? DayOf(string yearText, string monthText, string dayText)
    {
        int month = char.IsAsciiDigit(monthText[0])
            ? Integer(monthText)
            : 1 + Array.FindIndex(DateTimeFormatInfo.InvariantInfo.MonthNames, name => name.StartsWith(monthText, StringComparison.OrdinalIgnoreCase));
        int year = yearText.Length == 2 ? CultureInfo.InvariantCulture.Calendar.ToFourDigitYear(Integer(yearText)) : yearText.Length == 4 ? Integer(yearText) : 0;
        int day = Integer(dayText);
        return year > 0 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month) ? new DateTime(year, month, day) : null;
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

        decimal seconds = match.Groups["seconds"] is { Success: true } text ? decimal.Parse(text.Value.Replace(',', '.'), CultureInfo.InvariantCulture) : 0;
        long ticks = Math.Min((long)(seconds * TimeSpan.TicksPerSecond), TimeSpan.TicksPerMinute - 1);
        return hour < 24 ? new TimeSpan(hour, Integer(match.Groups["minute"].Value), 0) + TimeSpan.FromTicks(ticks) : null;
    }

    private static int Integer(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);
}
