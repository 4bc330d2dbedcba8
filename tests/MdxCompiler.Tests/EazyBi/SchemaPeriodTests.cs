using System.Globalization;

namespace MdxCompiler.Tests.EazyBi;

/// <summary>The periods of a Mondrian schema's own time levels, which come from their keys.</summary>
internal sealed class SchemaPeriodTests
{
    private const string Schema = """
        <Schema name="Days">
          <Cube name="Sales">
            <Table name="days"/>
            <Dimension name="Time" type="TimeDimension">
              <Hierarchy>
                <Level name="Year" column="y" levelType="TimeYears"/>
                <Level name="Quarter" column="q" levelType="TimeQuarters"/>
                <Level name="Month" column="m" levelType="TimeMonths"/>
                <Level name="Day" column="d" levelType="TimeDays"/>
              </Hierarchy>
              <Hierarchy name="Fiscal">
                <Level name="Year" column="fy" levelType="TimeYears"/>
                <Level name="Quarter" column="fq" levelType="TimeQuarters"/>
                <Level name="Month" column="m" levelType="TimeMonths"/>
                <Level name="Day" column="d" levelType="TimeDays"/>
              </Hierarchy>
              <Hierarchy name="Weekly">
                <Level name="Year" column="wy" levelType="TimeYears"/>
                <Level name="Week" column="w" levelType="TimeWeeks"/>
                <Level name="Day" column="d" levelType="TimeDays"/>
              </Hierarchy>
              <Hierarchy name="Named">
                <Level name="Year" column="wy" levelType="TimeYears"/>
                <Level name="Week" column="w" nameColumn="wname" levelType="TimeWeeks"/>
                <Level name="Day" column="stamp" levelType="TimeDays"/>
              </Hierarchy>
              <Hierarchy name="Sundays">
                <Level name="Week" column="sunday_number" levelType="TimeWeeks"><Property name="START_DATE" column="sunday" type="Date"/></Level>
              </Hierarchy>
              <Hierarchy name="Alphabetic">
                <Level name="Year" column="y" levelType="TimeYears"/>
                <Level name="Month" column="mname" levelType="TimeMonths"/>
              </Hierarchy>
            </Dimension>
            <Measure name="Days" column="d" aggregator="count"/>
          </Cube>
        </Schema>
        """;

    private static readonly Lazy<MdxEngine> Engine = new(() => Fixtures.Load(("schema.xml", Schema), ("days.csv", Days())));

    [TestCase("[Time].[2020]", "2020-01-01", "2021-01-01")]
    [TestCase("[Time].[2020].[Q3]", "2020-07-01", "2020-10-01")]
    [TestCase("[Time].[2020].[Q1].[2]", "2020-02-01", "2020-03-01")]
    [TestCase("[Time].[2020].[Q1].[1].[31]", "2020-01-31", "2020-02-01")]
    [TestCase("[Time].[2020].[Q1].[1].[1]", "2020-01-01", "2020-01-02")]
    [TestCase("[Time.Fiscal].[2020]", "2019-04-01", "2020-04-01")]
    [TestCase("[Time.Fiscal].[2021].[3]", "2020-10-01", "2021-01-01")]
    [TestCase("[Time.Fiscal].[2021].[3].[12]", "2020-12-01", "2021-01-01")]
    [TestCase("[Time.Fiscal].[2021].[4].[1].[5]", "2021-01-05", "2021-01-06")]
    [TestCase("[Time.Weekly].[2020]", "2019-12-30", "2021-01-04")]
    [TestCase("[Time.Weekly].[2020].[53]", "2020-12-28", "2021-01-04")]
    [TestCase("[Time.Weekly].[2020].[53].[2]", "2021-01-02", "2021-01-03")]
    [TestCase("[Time.Weekly].[2020].[1].[30]", "2019-12-30", "2019-12-31")]
    [TestCase("[Time.Named].[2020].[W10, Mar 02 2020]", "2020-03-02", "2020-03-09")]
    [TestCase("[Time.Named].[2020].[W10, Mar 02 2020].LastChild", "2020-03-08", "2020-03-09")]
    [TestCase("[Time.Sundays].[Week].DateMember('2020-03-04')", "2020-03-01", "2020-03-08")]
    [TestCase("[Time.Alphabetic].[2020].[April]", "2020-04-01", "2020-05-01")]
    [TestCase("[Time.Alphabetic].[Month].DateMember('2020-08-15')", "2020-08-01", "2020-09-01")]
    [TestCase("[Time.Fiscal].[Month].DateMember('2020-02-10')", "2020-02-01", "2020-03-01")]
    [TestCase("[Time].[Day].CurrentDateMember", "2021-01-31", "2021-02-01")]
    [TestCase("[Time].[Day].DateMember('2020-06-15')", "2020-05-31", "2020-06-01")]
    public void A_member_has_the_period_that_its_keys_spell(string member, string start, string end) =>
        Assert.That(new[] { Engine.Value.ValueOf($"{member}.StartDate"), Engine.Value.ValueOf($"{member}.NextStartDate") }, Is.EqualTo(new[] { start, end }));

    // From December 2019 to January 2021, with June left out.
    private static string Days() => string.Join('\n', Enumerable.Range(0, 428).Select(new DateOnly(2019, 12, 1).AddDays).Where(day => day.Month != 6).Select(Row)
        .Prepend("y,q,m,mname,d,fy,fq,wy,w,wname,stamp,sunday,sunday_number"));

    private static string Row(DateOnly day)
    {
        (int weekYear, int week, DateOnly sunday) = (ISOWeek.GetYear(day), ISOWeek.GetWeekOfYear(day), day.AddDays(-(int)day.DayOfWeek));
        DateOnly fiscal = day.AddMonths(9);
        return string.Create(
            CultureInfo.InvariantCulture,
            $"{day.Year},Q{(day.Month + 2) / 3},{day.Month},{day:MMMM},{day.Day},{fiscal.Year},{(fiscal.Month + 2) / 3},{weekYear},{week},"
            + $"\"W{week:00}, {ISOWeek.ToDateTime(weekYear, week, DayOfWeek.Monday):MMM dd yyyy}\","
            + $"{day:yyyy-MM-dd},{sunday:yyyy-MM-dd},{(sunday.Year * 1000) + sunday.DayOfYear}");
    }
}
