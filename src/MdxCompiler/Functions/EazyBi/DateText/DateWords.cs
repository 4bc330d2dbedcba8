using System.Globalization;

namespace MdxCompiler.Functions.EazyBi.DateText;

/// <summary>
/// The vocabulary of date text, in lower case. Each method gives null for a word that is not of its kind.
/// </summary>
internal static class DateWords
{
    private static readonly string[] Cardinals =
    [
        "zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten",
        "eleven", "twelve", "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen",
    ];

    private static readonly string[] Tens =
        ["twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"];
    private static readonly string[] Ordinals =
        ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"];

    /// <summary>A count such as <c>30</c>, <c>a</c>, <c>three</c> or <c>twenty-one</c>.</summary>
    public static int? Count(string word) => word.Split('-') switch
    {
        ["a" or "an"] => 1,
        [var only] => Digits(only) ?? PlaceIn(Cardinals, only) ?? (PlaceIn(Tens, only) + 2) * 10,
        [var tens, var ones] when PlaceIn(Cardinals, ones) is > 0 and < 10 and int digit =>
            ((PlaceIn(Tens, tens) + 2) * 10) + digit,
        _ => null,
    };

    /// <summary>A place from 1, such as <c>first</c> or <c>23rd</c>.</summary>
    public static int? Ordinal(string word) =>
        word.Length > 2 && word[^2..] is "st" or "nd" or "rd" or "th" && Digits(word[..^2]) is > 0 and int place
            ? place
            : PlaceIn(Ordinals, word) + 1;

    /// <summary>-1, 0 or 1 for the words that choose the span before, around or after now.</summary>
    public static int? Direction(string word) => word switch
    {
        "last" or "previous" => -1,
        "this" or "current" => 0,
        "next" => 1,
        _ => null,
    };

    public static CalendarUnit? Unit(string word) => (word.EndsWith('s') ? word[..^1] : word) switch
    {
        "second" => CalendarUnit.Second,
        "minute" => CalendarUnit.Minute,
        "hour" => CalendarUnit.Hour,
        "day" => CalendarUnit.Day,
        "week" => CalendarUnit.Week,
        "fortnight" => CalendarUnit.Fortnight,
        "month" => CalendarUnit.Month,
        "quarter" => CalendarUnit.Quarter,
        "year" => CalendarUnit.Year,
        _ => null,
    };

    public static DayOfWeek? Weekday(string word) =>
        (DayOfWeek?)(PlaceIn(DateTimeFormatInfo.InvariantInfo.DayNames, word)
            ?? PlaceIn(DateTimeFormatInfo.InvariantInfo.AbbreviatedDayNames, word));

    /// <summary>The number, from 1, of a month's name.</summary>
    public static int? Month(string word) =>
        word.Length == 0
            ? null
            : (PlaceIn(DateTimeFormatInfo.InvariantInfo.MonthNames, word)
                ?? PlaceIn(DateTimeFormatInfo.InvariantInfo.AbbreviatedMonthNames, word))
                + 1;

    public static int? Digits(string word) =>
        int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;

    private static int? PlaceIn(string[] words, string word) =>
        Array.FindIndex(words, known => known.Equals(word, StringComparison.OrdinalIgnoreCase)) is >= 0 and int place
            ? place
            : null;
}
