using System.Globalization;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;

namespace MdxCompiler.Building;

/// <summary>
/// Builds the automatic Time dimension: every day from 1 January of the first year to the last date, without gaps.
/// </summary>
internal sealed class TimeDimensionBuilder
{
    // A longer span comes from a mistyped year, and would fill the dimension with empty days.
    private const int MaxYears = 150;

    private readonly DateTime firstDay;
    private readonly int dayCount;

    public TimeDimensionBuilder(string name, IEnumerable<DateTime> dates, int? fiscalYearStart)
    {
        DateTime[] days = [.. dates];
        if (days.Length > 0)
        {
            DateTime first = days.Min();
            DateTime last = days.Max();
            if (last.Year - first.Year > MaxYears || first.Year < 3 || last.Year > 9997)
            {
                throw new MdxException(Problems.StrayDates(name, first, last));
            }

            firstDay = new DateTime(first.Year, 1, 1);
            dayCount = (last.Date - firstDay).Days + 1;
        }

        string all = HierarchyBuilder.DefaultAllName(name);
        Unit year = new(LevelKind.Year, day => Months(day, 1, 12), start => (Text(start, "yyyy"), start.Year));
        Unit quarter = new(LevelKind.Quarter, day => Months(day, 1, 3), start =>
            ($"Q{QuarterOf(start, 1)} {Text(start, "yyyy")}", QuarterOf(start, 1)));
        Unit month = new(LevelKind.Month, day => Months(day, 1, 1), start => (Text(start, "MMM yyyy"), start.Month));
        Unit single = new(LevelKind.Day, day => new(day, day.AddDays(1)), start => (Text(start, "MMM dd yyyy"), start));
        List<HierarchyDefinition> hierarchies =
        [
            new(null, Build(all, year, quarter, month, single)),
            new("Weekly", Build(all, IsoYear(), IsoWeek(), single))
        ];
        if (fiscalYearStart is int opening)
        {
            hierarchies.Add(
                new("Fiscal", Build($"{all} (Fiscal)", FiscalYear(opening), FiscalQuarter(opening), month, single)));
        }

        Dimension = new DimensionDefinition(name, IsTime: true, [.. hierarchies]);
    }

    public DimensionDefinition Dimension { get; }

    /// <summary>The block of that many months around the day, counting blocks from the opening month.</summary>
    public static Period Months(DateTime day, int opening, int length)
    {
        DateTime start = new DateTime(day.Year, day.Month, 1).AddMonths(-((day.Month - opening + 12) % length));
        return new Period(start, start.AddMonths(length));
    }

    public static DateTime MondayOf(DateTime day) => day.AddDays(-(((int)day.DayOfWeek + 6) % 7));

    /// <summary>The index of a day in one of the dimension's hierarchies.</summary>
    public int MemberOf(MemberTable hierarchy, DateTime day) => hierarchy.Tiers[^1].First + (day.Date - firstDay).Days;

    private static string Text(DateTime date, string format) => date.ToString(format, CultureInfo.InvariantCulture);

    private static int QuarterOf(DateTime date, int opening) => ((date.Month - opening + 12) % 12 / 3) + 1;

    private static Unit IsoYear() => new(
        LevelKind.Year,
        day => new(ISOWeek.GetYearStart(ISOWeek.GetYear(day)), ISOWeek.GetYearStart(ISOWeek.GetYear(day) + 1)),
        start => (FormattableString.Invariant($"{ISOWeek.GetYear(start)}"), ISOWeek.GetYear(start)));

    private static Unit IsoWeek() => new(
        LevelKind.Week,
        day => new(MondayOf(day), MondayOf(day).AddDays(7)),
        start => ($"W{ISOWeek.GetWeekOfYear(start):00}, {Text(start, "MMM dd yyyy")}", ISOWeek.GetWeekOfYear(start)));

    // A fiscal year carries the number of the calendar year in which it ends.
    private static int FiscalYearOf(DateTime date, int opening) => Months(date, opening, 12).End.Value.AddDays(-1).Year;

    private static Unit FiscalYear(int opening) =>
        new(LevelKind.Year, day => Months(day, opening, 12), start =>
            ($"FY{FiscalYearOf(start, opening)}", FiscalYearOf(start, opening)));

    private static Unit FiscalQuarter(int opening) =>
        new(LevelKind.Quarter, day => Months(day, opening, 3), start =>
            ($"FQ{QuarterOf(start, opening)} {FiscalYearOf(start, opening)}", QuarterOf(start, opening)));

    private MemberTable Build(string allName, params Unit[] units)
    {
        List<(string Name, object? Key, int Parent, Period Period)> members =
            [(MemberTable.NullName, null, 0, default), (allName, null, 0, default)];
        List<Tier> tiers = [new Tier(1, 1, 0)];
        int[] memberOfDay = [.. Enumerable.Repeat(1, dayCount)];
        foreach (Unit unit in units)
        {
            int first = members.Count;
            for (int offset = 0; offset < dayCount; offset++)
            {
                DateTime day = firstDay.AddDays(offset);
                if (members.Count == first || !members[^1].Period.Contains(day))
                {
                    Period period = unit.PeriodOf(day);
                    (string name, object key) = unit.Describe(period.Start.Value);
                    members.Add((name, key is int number ? (long)number : key, memberOfDay[offset], period));
                }

                memberOfDay[offset] = members.Count - 1;
            }

            tiers.Add(new Tier(first, members.Count - first, tiers.Count));
        }

        return new MemberTable
        {
            Levels =
            [
                new LevelDefinition("(All)", LevelKind.All, []),
                .. units.Select(unit => new LevelDefinition(unit.Kind.ToString(), unit.Kind, []))
            ],
            Tiers = [.. tiers],
            Names = [.. members.Select(member => member.Name)],
            Keys = [.. members.Select(member => member.Key)],
            Parents = [.. members.Select(member => member.Parent)],
            Periods = [.. members.Select(member => member.Period)],
        };
    }

    private sealed record Unit(
        LevelKind Kind, Func<DateTime, Period> PeriodOf, Func<DateTime, (string Name, object Key)> Describe);
}
