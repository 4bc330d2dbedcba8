using System.Globalization;
using System.Runtime.CompilerServices;

namespace MdxCompiler.Formatting;

/// <summary>A pattern of VB's date and time codes.</summary>
internal sealed class DateFormat(List<FormatToken> tokens, CellFormat others) : CellFormat
{
    private readonly Field[] fields = [.. Fields(tokens)];

    private delegate string Field(DateTime date, DateTimeFormatInfo names);

    public override string FormatDate(DateTime date, CultureInfo culture)
    {
        DateTimeFormatInfo names = culture.DateTimeFormat;
        var text = new DefaultInterpolatedStringHandler(0, 0, culture, stackalloc char[64]);
        foreach (Field field in fields)
        {
            text.AppendLiteral(field(date, names));
        }

        return text.ToStringAndClear();
    }

    public override string FormatNumber(double number, CultureInfo culture) => others.FormatNumber(number, culture);

    public override string FormatEmpty(CultureInfo culture) => others.FormatEmpty(culture);

    private static IEnumerable<Field> Fields(List<FormatToken> tokens)
    {
        bool isTwelveHour =
            tokens.Exists(token => token is { IsCode: true, Text: "AM/PM" or "am/pm" or "A/P" or "a/p" or "AMPM" });
        bool followsHour = false;
        for (int i = 0; i < tokens.Count; i++)
        {
            (string text, bool isCode) = tokens[i];
            if (!isCode)
            {
                yield return (_, _) => text;
                continue;
            }

            // After an hour, "m" and "mm" are minutes, and so is eazyBI's "mi".
            if (followsHour && text is "m" or "mm")
            {
                bool isMi = text == "m" && i + 1 < tokens.Count && tokens[i + 1].Text == "i";
                text = isMi || text == "mm" ? "nn" : "n";
                i += isMi ? 1 : 0;
            }

            followsHour = text is "h" or "hh" or "HH" || (followsHour && text is ":" or "/");
            yield return FieldFor(text, isTwelveHour);
        }
    }

    private static Field FieldFor(string code, bool isTwelveHour) => code switch
    {
        "d" => (date, _) => Digits(date.Day),
        "dd" => (date, _) => TwoDigits(date.Day),
        "ddd" or "Ddd" => (date, names) => names.GetAbbreviatedDayName(date.DayOfWeek),
        "dddd" => (date, names) => names.GetDayName(date.DayOfWeek),
        "ddddd" => ShortDate,
        "dddddd" => (date, names) => $"{names.GetMonthName(date.Month)} {TwoDigits(date.Day)}, {Digits(date.Year)}",
        "w" => (date, _) => Digits((int)date.DayOfWeek + 1),
        "ww" => (date, _) => Digits(CalendarWeeks.WeekOfYear(date)),
        "m" or "M" => (date, _) => Digits(date.Month),
        "mm" or "MM" => (date, _) => TwoDigits(date.Month),
        "mmm" or "MMM" => (date, names) => names.GetAbbreviatedMonthName(date.Month),
        "mmmm" or "MMMM" => (date, names) => names.GetMonthName(date.Month),
        "q" => (date, _) => Digits((date.Month + 2) / 3),
        "y" => (date, _) => Digits(date.DayOfYear),
        "yy" => (date, _) => TwoDigits(date.Year % 100),
        "yyyy" => (date, _) => Digits(date.Year),
        "h" => (date, _) => Digits(Hour(date, isTwelveHour)),
        "hh" => (date, _) => TwoDigits(Hour(date, isTwelveHour)),
        "HH" => (date, _) => TwoDigits(date.Hour),
        "n" => (date, _) => Digits(date.Minute),
        "nn" => (date, _) => TwoDigits(date.Minute),
        "s" => (date, _) => Digits(date.Second),
        "ss" => (date, _) => TwoDigits(date.Second),
        "ttttt" => Time,
        "C" => DateAndTime,
        "AM/PM" or "AMPM" => (date, _) => date.Hour < 12 ? "AM" : "PM",
        "am/pm" => (date, _) => date.Hour < 12 ? "am" : "pm",
        "A/P" => (date, _) => date.Hour < 12 ? "A" : "P",
        "a/p" => (date, _) => date.Hour < 12 ? "a" : "p",
        "/" => (_, names) => names.DateSeparator,
        _ => (_, names) => names.TimeSeparator,
    };

    private static string ShortDate(DateTime date, DateTimeFormatInfo names) =>
        string.Join(names.DateSeparator, Digits(date.Month), Digits(date.Day), TwoDigits(date.Year % 100));

    private static string Time(DateTime date, DateTimeFormatInfo names) =>
        string.Join(names.TimeSeparator, Digits(date.Hour), TwoDigits(date.Minute), TwoDigits(date.Second));

    private static string DateAndTime(DateTime date, DateTimeFormatInfo names) =>
        date.TimeOfDay == TimeSpan.Zero ? ShortDate(date, names) : $"{ShortDate(date, names)} {Time(date, names)}";

    private static int Hour(DateTime date, bool isTwelveHour) => isTwelveHour ? ((date.Hour + 11) % 12) + 1 : date.Hour;

    private static string Digits(int number) => number.ToString(CultureInfo.InvariantCulture);

    private static string TwoDigits(int number) =>
        number < 10 ? number.ToString("D2", CultureInfo.InvariantCulture) : Digits(number);
}
