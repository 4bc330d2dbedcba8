using MdxCompiler.Functions.EazyBi;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.EazyBi;

internal sealed class DateArithmeticTests
{
    // Riga went from +02:00 to +03:00 at 03:00 on 28 March 2021, and back at 04:00 on 31 October.
    private static readonly MdxEngine InRiga = Demo.NewEngine(Demo.Options with { TimeZone = TimeZoneInfo.FindSystemTimeZoneById("Europe/Riga") });

    [TestCase("DateDiffDays('2021-03-28', '2021-03-29')", 1)]
    [TestCase("DateDiffHours('2021-03-28', '2021-03-29')", 23)]
    [TestCase("DateDiffHours('2021-10-31', '2021-11-01')", 25)]
    [TestCase("DateDiffMinutes('2021-03-28 02:30', '2021-03-28 04:30')", 60)]
    [TestCase("DateDiffWorkdays('2021-03-26', '2021-03-30', '')", 4)]
    [TestCase("DateAddDays('2021-03-28', 1)", "2021-03-29 01:00:00")]
    [TestCase("DateAddDays('2021-10-31', 1)", "2021-10-31 23:00:00")]
    [TestCase("DateAddWorkdays('2021-03-26 09:00', 1)", "2021-03-29 09:00:00")]
    [TestCase("DateToTimestamp('2021-01-01 02:00')", 1_609_459_200)]
    [TestCase("DateToTimestamp('2021-07-01 03:00')", 1_625_097_600)]
    [TestCase("TimestampToDate(1625097600)", "2021-07-01 03:00:00")]
    [TestCase("DateParse('now')", "2021-03-17 12:30:00")]
    [TestCase("DateParse('2 weeks from now')", "2021-03-31 12:30:00")]
    [TestCase("DateParse('24 hours after 2021-03-28')", "2021-03-29 01:00:00")]
    [TestCase("DateParse('2021-07-01T00:00:00Z')", "2021-07-01 03:00:00")]
    public void Daylight_saving_moves_elapsed_time_but_not_the_wall_clock(string formula, object? expected) =>
        Assert.That(InRiga.ValueOf(formula), Is.EqualTo(expected));

    // 5 March 2021 is a Friday.
    [TestCase("'2021-03-05 16:00', '2021-03-08 10:30'", 2.5)]
    [TestCase("'2021-03-08 10:30', '2021-03-05 16:00'", -2.5)]
    [TestCase("'2021-03-01', '2021-03-08'", 40)]
    [TestCase("'2021-03-05 18:00', '2021-03-08 08:00'", 0)]
    [TestCase("'2021-03-05 16:00', '2021-03-08 10:30', '7'", 10.5)]
    [TestCase("'2021-03-05 16:00', '2021-03-08 10:30', '67', '08:30-16:15'", 2.25)]
    [TestCase("'2021-03-05 16:00', '2021-03-08 10:30', '', '00:00-24:00'", 66.5)]
    [TestCase("'2021-03-05', NULL", null)]
    [TestCase("'2021-03-05', '2021-03-08', '1234567'", null)]
    [TestCase("'2021-03-05', '2021-03-08', '67', '17:00-09:00'", "MDX3142")]
    [TestCase("'2021-03-05', '2021-03-08', '67', 'office hours'", "MDX3142")]
    public void Work_hours_lie_inside_the_daily_window(string arguments, object? expected) =>
        Assert.That(Demo.Engine.ValueOf($"DateDiffWorkhours({arguments})"), Is.EqualTo(expected));

    [TestCase("DateAddDays('2021-03-05', NULL)")]
    [TestCase("DateAddDays('2021-03-05', 1e9)")]
    [TestCase("DateAddDays('2021-03-05', 0 / 0)")]
    [TestCase("DateAddWorkdays('2021-03-05', 3000000)")]
    [TestCase("DateAddWorkdays('2021-03-05', -1e300)")]
    [TestCase("TimestampToDate(1e15)")]
    [TestCase("DateParse(20210305)")]
    public void What_is_no_date_is_empty(string formula) => Assert.That(Demo.Value(formula), Is.Null);

    [Test]
    public void Workdays_agree_with_counting_day_by_day()
    {
        var random = new Random(67);
        for (int iteration = 0; iteration < 500; iteration++)
        {
            string off = string.Concat("1234567".Where(_ => random.Next(3) == 0).Take(6));
            DateTime from = new DateTime(2020, 1, 1).AddDays(random.Next(800));
            int length = random.Next(60);
            int counted = Enumerable.Range(0, length).Count(offset => IsWorked(from.AddDays(offset)));
            DateTime nextWorkday = Enumerable.Range(length, 7).Select(offset => from.AddDays(offset)).First(IsWorked);
            WorkWeek week = WorkWeek.Of(CellValue.Of(off));

            Assert.That(WorkdayFunctions.DateDiffWorkdays(new(from), new(from.AddDays(length)), week).Value, Is.EqualTo(counted));
            Assert.That(WorkdayFunctions.DateAddWorkdays(new(from), counted, week).Value, Is.EqualTo(nextWorkday));

            bool IsWorked(DateTime day) => !off.Contains("7123456"[(int)day.DayOfWeek], StringComparison.Ordinal);
        }
    }
}
