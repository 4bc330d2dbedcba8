using MdxCompiler.Functions.EazyBi.DateText;
using MdxCompiler.Model;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.EazyBi;

internal sealed class DateTextTests
{
    private static readonly DateTime Wednesday = new(2025, 6, 18, 14, 35, 0);

    [TestCase("2023", "2023-01-01")]
    [TestCase("Q3 2023", "2023-07-01")]
    [TestCase("Sep 2023", "2023-09-01")]
    [TestCase("09/2023", "2023-09-01")]
    [TestCase("2023-09", "2023-09-01")]
    [TestCase("W99, Sep 04 2023", "2023-09-04")]
    [TestCase("  September 7,  2023 ", "2023-09-07")]
    [TestCase("Sep 7th 2023", "2023-09-07")]
    [TestCase("1st August 2023", "2023-08-01")]
    [TestCase("9/7/23", "2023-09-07")]
    [TestCase("25/09/2023", "2023-09-25")]
    [TestCase("07.09.2023", "2023-09-07")]
    [TestCase("07-Sep-2023", "2023-09-07")]
    [TestCase("2023-09-07T16:45", "2023-09-07 16:45:00")]
    [TestCase("2023-09-07T03:45:10", "2023-09-07 03:45:10")]
    [TestCase("2023-09-07T16:45:10.123", "2023-09-07 16:45:10.123")]
    [TestCase("2023-09-07 16:45:10.123", "2023-09-07 16:45:10.123")]
    [TestCase("2023-09-07T16:45:10Z", "2023-09-07 16:45:10")]
    [TestCase("2023-09-07T16:45:10.5+02:00", "2023-09-07 14:45:10.5")]
    [TestCase("2023-09-07T16:45:10.000-0500", "2023-09-07 21:45:10")]
    [TestCase("2023-09-07 03:15", "2023-09-07 03:15:00")]
    [TestCase("2023-09-07 3:15", "2023-09-07 15:15:00")]
    [TestCase("2023-09-07 3:15 am", "2023-09-07 03:15:00")]
    [TestCase("Sep 7 2023 12:05am", "2023-09-07 00:05:00")]
    [TestCase("07.09.2023 at 12 pm", "2023-09-07 12:00:00")]
    public void Absolute_text_is_the_start_of_what_it_names(string text, string expected) => Assert.That(Read(text, Wednesday), Is.EqualTo(expected));

    [TestCase("now", "2025-06-18 14:35:00")]
    [TestCase("TODAY", "2025-06-18")]
    [TestCase("30 days ago", "2025-05-19 14:35:00")]
    [TestCase("twenty-one days ago", "2025-05-28 14:35:00")]
    [TestCase("an hour ago", "2025-06-18 13:35:00")]
    [TestCase("1 week from now", "2025-06-25 14:35:00")]
    [TestCase("2 quarters ago", "2024-12-18 14:35:00")]
    [TestCase("3 days ago at 17:00", "2025-06-15 17:00:00")]
    [TestCase("7 days before tomorrow", "2025-06-12")]
    [TestCase("1 day before next month", "2025-06-30")]
    [TestCase("2 hours before tomorrow 9:00", "2025-06-19 07:00:00")]
    [TestCase("1 month before Mar 31 2025", "2025-02-28")]
    [TestCase("last week", "2025-06-09")]
    [TestCase("this week", "2025-06-16")]
    [TestCase("next week", "2025-06-23")]
    [TestCase("this month", "2025-06-01")]
    [TestCase("previous month", "2025-05-01")]
    [TestCase("this quarter", "2025-04-01")]
    [TestCase("next quarter", "2025-07-01")]
    [TestCase("this year", "2025-01-01")]
    [TestCase("first day of this week", "2025-06-16")]
    [TestCase("first day of this year", "2025-01-01")]
    [TestCase("last day of last month", "2025-05-31")]
    [TestCase("last day of previous quarter", "2025-03-31")]
    [TestCase("last day of Feb 2024", "2024-02-29")]
    [TestCase("beginning of last year", "2024-01-01")]
    [TestCase("end of last year", "2024-12-31 23:59:59")]
    [TestCase("end of Q1 2020", "2020-03-31 23:59:59")]
    [TestCase("3rd day of last month", "2025-05-03")]
    [TestCase("2nd monday in july", "2025-07-14")]
    [TestCase("last friday of this month", "2025-06-27")]
    [TestCase("first monday in january", "2026-01-05")]
    [TestCase("july 4", "2025-07-04")]
    [TestCase("last june", "2024-06-01")]
    [TestCase("monday", "2025-06-23")]
    [TestCase("wednesday", "2025-06-25")]
    [TestCase("last monday", "2025-06-16")]
    [TestCase("last wednesday", "2025-06-11")]
    [TestCase("monday last week", "2025-06-09")]
    [TestCase("monday this week", "2025-06-16")]
    [TestCase("sunday this week", "2025-06-22")]
    [TestCase("yesterday 17:00", "2025-06-17 17:00:00")]
    [TestCase("today at 9:00", "2025-06-18 09:00:00")]
    [TestCase("tomorrow noon", "2025-06-19 12:00:00")]
    public void Relative_text_counts_from_the_clock(string text, string expected) => Assert.That(Read(text, Wednesday), Is.EqualTo(expected));

    [Test]
    public void Today_is_still_today_late_at_night() => Assert.That(Read("today", new DateTime(2025, 6, 18, 23, 30, 0)), Is.EqualTo("2025-06-18"));

    [Test]
    public void Sunday_ends_its_week() => Assert.That(Read("this week", new DateTime(2025, 6, 22, 8, 0, 0)), Is.EqualTo("2025-06-16"));

    [Test]
    public void Impossible_dates_and_unknown_words_are_empty([Values(
        "", " ", "2023-02-30", "Sep 31 2023", "2023-13-01", "2023-09-07 24:00", "2023-09-07 13:00 pm", "Q5 2023", "0000", "07/Sep/23", "20230907",
        "FY2023", "-3 days", "today+1", "30days ago", "1.5 days ago", "last 7 days", "3 workdays ago", "about 3 days ago", "yesterday please", "day",
        "this", "31st day of this month", "5th tuesday in june", "first month of today", "today 9:00 10:00", "last month 9:00", "9999 years ago",
        "2147483647 years hence",
        "99999999999 days ago", "1 day after 9999-12-31")] string text) => Assert.That(Read(text, Wednesday), Is.Null);

    [Test]
    public void Any_sequence_of_words_is_a_date_or_empty()
    {
        string[] words =
        [
            "now", "today", "tomorrow", "last", "next", "this", "first", "2nd", "2147483647th", "day", "weeks", "fortnight", "month", "quarter",
            "years", "hour", "second", "of", "in", "at", "the", "end", "beginning", "ago", "hence", "before", "after", "from", "0", "1", "31",
            "2147483647", "a", "sunday", "dec", "q4", "w52", "9999", "0001", "9999-12-31", "0001-01-01", "0001-01-01T00:00:00+14:00",
            "9999-12-31T23:59:59-12:00", "23:59:59.999999999", "12", "pm", "noon", "-", ",", "٣", "\uD800", "",
        ];
        var random = new Random(20250618);
        TimeZoneInfo zone = TimeZoneInfo.FindSystemTimeZoneById("Europe/Riga");
        int dates = 0;
        for (int iteration = 0; iteration < 100 * Fuzzing.Iterations(quick: 300); iteration++)
        {
            string text = string.Join(' ', random.GetItems(words, random.Next(1, 7)));
            DateTime now = random.GetItems([Wednesday, DateTime.MinValue, DateTime.MaxValue], 1)[0];
            try
            {
                dates += new DateTextParser(now, zone).Parse(text).IsEmpty ? 0 : 1;
            }
            catch (SystemException failure)
            {
                Assert.Fail($"'{text}' at {now:O}: {failure}");
            }
        }

        Assert.That(dates, Is.Positive);
    }

    private static object Read(string text, DateTime now) =>
        new DateTextParser(now, TimeZoneInfo.Utc).Parse(text) is { IsEmpty: false } and Moment date ? Fixtures.Plain(date.Value) : null;
}
