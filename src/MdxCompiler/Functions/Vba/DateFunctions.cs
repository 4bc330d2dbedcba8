using System.Globalization;
using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Formatting;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Vba;

/// <summary>VBA's functions that make dates and take them apart.</summary>
[FunctionFamily("Dates")]
internal static class DateFunctions
{
    public const string FirstDay = " `firstDayOfWeek` is 1 for Sunday, the default, to 7 for Saturday.";

    private const int LongestDateText = 64;

    // Mondrian puts a time without a date on this day.
    private static readonly DateTime DayOfTimes = new(1970, 1, 1);

    private static readonly string[] TimeForms = ["h:mm:ss tt"];

    private static readonly string[] WordedForms =
    [
        .. from month in new[] { "MMM", "MMMM" }
           from year in new[] { "yyyy", "yy" }
           from time in new[] { "", ", h:mm:ss tt", " h:mm:ss tt", " H:mm:ss" }
           select $"{month} d, {year}{time}",
    ];

    // CDate reads these as well, although Mondrian does not, and so IsDate has to deny them.
    private static readonly string[] OtherTimeForms = ["h:mm tt", "H:mm:ss", "H:mm"];

    private static readonly string[] NumericForms =
    [
        .. from date in new[] { "yyyy-M-d", "M/d/yyyy" }
           from time in new[] { "", " H:mm", " H:mm:ss.FFFFFFF", "'T'H:mm:ss.FFFFFFF", " h:mm:ss tt" }
           select date + time,
    ];

    [Function(
        "DateSerial",
        "The date with this year, month and day. A month or day out of range carries over, "
        + "so day 0 is the last of the month before.",
        "DateSerial(2020, 3, 0)")]
    public static DateTime DateSerial(int year, int month, int day) =>
        Shifted(
            "DateSerial",
            MonthsLater("DateSerial", DateTime.MinValue, ((year - 1.0) * 12) + month - 1),
            day - 1.0,
            TimeSpan.TicksPerDay);

    [Function(
        "TimeSerial",
        "This time of day, on 1 January 1970. A part out of range carries over.",
        "Format(TimeSerial(6, -15, 0), 'hh:nn')")]
    public static DateTime TimeSerial(int hour, int minute, int second) =>
        Shifted("TimeSerial", DayOfTimes, (hour * 3600.0) + (minute * 60.0) + second, TimeSpan.TicksPerSecond);

    [Function(
        "CDate",
        "A value as a date. It reads `Nov 24, 2019`, `2019-11-24` and `11/24/2019` with or without a time, "
        + "a time alone, and days since 30 December 1899.",
        "CDate('Nov 24, 2019')",
        Empty = ConversionFunctions.EmptyForEmpty)]
    public static Moment CDate(CellValue value) => DateOf("CDate", value);

    [Function(
        "DateValue",
        "The midnight that starts the day of a date, or of anything that `CDate` reads.",
        "DateValue(Now())",
        Empty = ConversionFunctions.EmptyForEmpty)]
    public static Moment DateValue(CellValue value) =>
        value.IsEmpty ? Moment.Empty : DateOf("DateValue", value).Value.Date;

    [Function(
        "TimeValue",
        "The time of day of a date, or of anything that `CDate` reads, on 1 January 1970.",
        "TimeValue(Now())",
        Empty = ConversionFunctions.EmptyForEmpty)]
    public static Moment TimeValue(CellValue value) =>
        value.IsEmpty ? Moment.Empty : DayOfTimes + DateOf("TimeValue", value).Value.TimeOfDay;

    [Function(
        "IsDate",
        "Whether a value is a date, or a text such as `Nov 24, 2019` or `3:04:09 PM`. As in Mondrian, "
        + "all-digit dates do not count.",
        "IsDate('March 7, 2019')",
        Empty = ConversionFunctions.EmptyForEmpty)]
    public static CellValue IsDate(CellValue value) =>
        value.IsEmpty
            ? value
            : CellValue.Of(
                value.Date is not null
                || (value.Text is string text && Read(text, WordedForms, TimeForms) is not null));

    [Function("Year", "The year of a date.", "Year(Now())", Traits = FunctionTraits.DeclaredInteger)]
    public static int Year(DateTime date) => date.Year;

    [Function("Month", "The month of a date, from 1 to 12.", "Month(Now())", Traits = FunctionTraits.DeclaredInteger)]
    public static int Month(DateTime date) => date.Month;

    [Function("Day", "The day of the month of a date.", "Day(Now())", Traits = FunctionTraits.DeclaredInteger)]
    public static int Day(DateTime date) => date.Day;

    [Function("Hour", "The hour of a date, from 0 to 23.", "Hour(Now())", Traits = FunctionTraits.DeclaredInteger)]
    public static int Hour(DateTime date) => date.Hour;

    [Function(
        "Minute", "The minute of a date, from 0 to 59.", "Minute(Now())", Traits = FunctionTraits.DeclaredInteger)]
    public static int Minute(DateTime date) => date.Minute;

    [Function(
        "Second", "The second of a date, from 0 to 59.", "Second(Now())", Traits = FunctionTraits.DeclaredInteger)]
    public static int Second(DateTime date) => date.Second;

    [Function(
        "Weekday",
        "The day of the week of a date, from 1 to 7." + FirstDay,
        "Weekday(Now(), 2)",
        Traits = FunctionTraits.DeclaredInteger)]
    public static int Weekday(DateTime date, int firstDayOfWeek = 1) =>
        CalendarWeeks.DaysIntoWeek(date, FirstDayOf("Weekday", firstDayOfWeek)) + 1;

    [Function(
        "WeekdayName",
        "The name of a day of the week, from 1 to 7, in the engine's culture." + FirstDay,
        "WeekdayName(1, false, 2)")]
    public static string WeekdayName(
        EvaluationContext context, int weekday, bool abbreviate = false, int firstDayOfWeek = 1)
    {
        var day = (DayOfWeek)(((weekday % 7) + 13 + (int)FirstDayOf("WeekdayName", firstDayOfWeek)) % 7);
        DateTimeFormatInfo names = context.Settings.Engine.Culture.DateTimeFormat;
        return abbreviate ? names.GetAbbreviatedDayName(day) : names.GetDayName(day);
    }

    [Function("MonthName", "The name of a month, from 1 to 12, in the engine's culture.", "MonthName(9, true)")]
    public static string MonthName(EvaluationContext context, int month, bool abbreviate = false)
    {
        Require.Between("MonthName", nameof(month), month, 1, 12);
        DateTimeFormatInfo names = context.Settings.Engine.Culture.DateTimeFormat;
        return abbreviate ? names.GetAbbreviatedMonthName(month) : names.GetMonthName(month);
    }

    /// <summary>VBA's 0 asks for the system's first day, which here is Sunday.</summary>
    public static DayOfWeek FirstDayOf(string function, int firstDayOfWeek) =>
        (DayOfWeek)Math.Max(Require.Between(function, nameof(firstDayOfWeek), firstDayOfWeek, 0, 7) - 1, 0);

    /// <summary>A date so many units later, to the millisecond.</summary>
    public static DateTime Shifted(string function, DateTime date, double count, long ticksPerUnit)
    {
        double milliseconds = Math.Round(count * (ticksPerUnit / TimeSpan.TicksPerMillisecond));
        bool fitsInTicks = Math.Abs(milliseconds) <= DateTime.MaxValue.Ticks / TimeSpan.TicksPerMillisecond;
        long ticks = fitsInTicks ? date.Ticks + ((long)milliseconds * TimeSpan.TicksPerMillisecond) : -1;
        return ticks >= 0 && ticks <= DateTime.MaxValue.Ticks
            ? new DateTime(ticks)
            : throw new EvaluationException(Problems.DateOutsideCalendar(function));
    }

    /// <summary>A date a whole number of months later; a day that the month lacks becomes its last.</summary>
    public static DateTime MonthsLater(string function, DateTime date, double months) =>
        ((date.Year - 1) * 12) + date.Month - 1 + months is >= 0 and < 9999 * 12
        ? date.AddMonths((int)months)
        : throw new EvaluationException(Problems.DateOutsideCalendar(function));

    private static Moment DateOf(string function, CellValue value) => value switch
    {
        { Text: string text } => Read(text, WordedForms, TimeForms) ?? Read(text, NumericForms, OtherTimeForms)
            ?? throw new EvaluationException(
                Problems.CannotConvert(function, value.ToString(), "a date such as 'Nov 24, 2019' or '2019-11-24'")),
        { Number: double days } => Shifted(function, SerialDates.Zero, days, TimeSpan.TicksPerDay),
        _ => Values.ToDate(value),
    };

    private static DateTime? Read(string text, string[] dateForms, string[] timeForms) =>
        text.Length > LongestDateText ? null
            : DateTime.TryParseExact(
                text,
                dateForms,
                CultureInfo.InvariantCulture,
                DateTimeStyles.AllowWhiteSpaces,
                out DateTime date) ? date
            : TimeOnly.TryParseExact(
                text, timeForms, CultureInfo.InvariantCulture, DateTimeStyles.AllowWhiteSpaces, out TimeOnly time)
                ? DayOfTimes + time.ToTimeSpan()
            : null;
}
