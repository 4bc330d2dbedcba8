using System.Globalization;
using MdxCompiler.Model;

namespace MdxCompiler.Formatting;

/// <summary>A pattern of VB's date and time codes.</summary>
internal sealed class DateFormat(List<FormatToken> tokens, CellFormat others) : CellFormat
{
    private readonly Field[] fields = [.. Fields(tokens)];

    private delegate void Field(ref Utf8Buffer text, DateTime date, DateTimeFormatInfo names);

    public override void WriteDate(ref Utf8Buffer text, DateTime date, CultureInfo culture) =>
        WriteAll(fields, ref text, date, culture.DateTimeFormat);

    public override void WriteNumber(ref Utf8Buffer text, double number, CultureInfo culture) =>
        others.WriteNumber(ref text, number, culture);

    public override void WriteEmpty(ref Utf8Buffer text, CultureInfo culture) => others.WriteEmpty(ref text, culture);

    private static void WriteAll(Field[] fields, ref Utf8Buffer text, DateTime date, DateTimeFormatInfo names)
    {
        foreach (Field field in fields)
        {
            field(ref text, date, names);
        }
    }

    private static IEnumerable<Field> Fields(List<FormatToken> tokens)
    {
        bool isTwelveHour =
            tokens.Exists(token => token is { IsCode: true, Text: "AM/PM" or "am/pm" or "A/P" or "a/p" or "AMPM" });
        return FormatLexer.JoinTexts(WithMinutes(tokens))
            .Select(token => token.IsCode ? FieldFor(token.Text, isTwelveHour) : Word((_, _) => token.Text));
    }

    // After an hour, "m" and "mm" are minutes, and so is eazyBI's "mi".
    private static IEnumerable<FormatToken> WithMinutes(List<FormatToken> tokens)
    {
        bool followsHour = false;
        for (int i = 0; i < tokens.Count; i++)
        {
            (string text, bool isCode) = tokens[i];
            if (isCode && followsHour && text is "m" or "mm")
            {
                bool isMi = text == "m" && i + 1 < tokens.Count && tokens[i + 1].Text == "i";
                text = isMi || text == "mm" ? "nn" : "n";
                i += isMi ? 1 : 0;
            }

            if (isCode)
            {
                followsHour = text is "h" or "hh" or "HH" || (followsHour && text is ":" or "/");
            }

            yield return new FormatToken(text, isCode);
        }
    }

    private static Field FieldFor(string code, bool isTwelveHour) => code switch
    {
        "d" => Digits(date => date.Day),
        "dd" => TwoDigits(date => date.Day),
        "ddd" or "Ddd" => Word((date, names) => names.GetAbbreviatedDayName(date.DayOfWeek)),
        "dddd" => Word((date, names) => names.GetDayName(date.DayOfWeek)),
        "ddddd" => Spelled("m/d/yy"),
        "dddddd" => Spelled("mmmm dd, yyyy"),
        "w" => Digits(date => (int)date.DayOfWeek + 1),
        "ww" => Digits(date => CalendarWeeks.WeekOfYear(date)),
        "m" or "M" => Digits(date => date.Month),
        "mm" or "MM" => TwoDigits(date => date.Month),
        "mmm" or "MMM" => Word((date, names) => names.GetAbbreviatedMonthName(date.Month)),
        "mmmm" or "MMMM" => Word((date, names) => names.GetMonthName(date.Month)),
        "q" => Digits(date => (date.Month + 2) / 3),
        "y" => Digits(date => date.DayOfYear),
        "yy" => TwoDigits(date => date.Year % 100),
        "yyyy" => Digits(date => date.Year),
        "h" => Digits(date => Hour(date, isTwelveHour)),
        "hh" => TwoDigits(date => Hour(date, isTwelveHour)),
        "HH" => TwoDigits(date => date.Hour),
        "n" => Digits(date => date.Minute),
        "nn" => TwoDigits(date => date.Minute),
        "s" => Digits(date => date.Second),
        "ss" => TwoDigits(date => date.Second),
        "ttttt" => Spelled("h:nn:ss"),
        "C" => DateAndTime(Spelled("ddddd"), Spelled("ddddd ttttt")),
        "AM/PM" or "AMPM" => Word((date, _) => date.Hour < 12 ? "AM" : "PM"),
        "am/pm" => Word((date, _) => date.Hour < 12 ? "am" : "pm"),
        "A/P" => Word((date, _) => date.Hour < 12 ? "A" : "P"),
        "a/p" => Word((date, _) => date.Hour < 12 ? "a" : "p"),
        "/" => Word((_, names) => names.DateSeparator),
        _ => Word((_, names) => names.TimeSeparator),
    };

    private static Field Word(Func<DateTime, DateTimeFormatInfo, string> word) =>
        (ref text, date, names) => text.Append(word(date, names));

    private static Field Digits(Func<DateTime, int> part) =>
        (ref text, date, _) => text.AppendDigits((ulong)part(date));

    private static Field TwoDigits(Func<DateTime, int> part) =>
        (ref text, date, _) => text.AppendDigits((ulong)part(date), leastDigits: 2);

    // A code that stands for a whole pattern.
    private static Field Spelled(string pattern)
    {
        Field[] parts = [.. Fields(FormatLexer.Split(pattern, PatternKind.Date).Sections[0])];
        return (ref text, date, names) => WriteAll(parts, ref text, date, names);
    }

    private static Field DateAndTime(Field atMidnight, Field otherwise) =>
        (ref text, date, names) => (date.TimeOfDay == TimeSpan.Zero ? atMidnight : otherwise)(ref text, date, names);

    private static int Hour(DateTime date, bool isTwelveHour) => isTwelveHour ? ((date.Hour + 11) % 12) + 1 : date.Hour;
}
