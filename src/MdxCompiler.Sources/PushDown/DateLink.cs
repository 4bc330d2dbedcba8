using System.Globalization;
using MdxCompiler.Model;
using MdxCompiler.Sources.Databases;

namespace MdxCompiler.Sources.PushDown;

/// <summary>
/// Ties facts to a hierarchy of the automatic Time dimension by a date column. The database numbers the periods by
/// arithmetic.
/// </summary>
internal sealed class DateLink(RemoteTable table, MemberTable members, SqlColumn date) : IRemoteLink
{
    public MemberTable Members => members;

    public int LowestTier => members.Tiers.Length - 1;

    public Func<int[]> GroupBy(SelectStatement statement, int tier)
    {
        Tier periods = members.Tiers[tier];
        (string sql, int firstNumber) =
            Numbering(members.Levels[periods.Level].Kind, members.Periods![periods.First].Start.Value);
        NumberSink numbers = statement.GroupBy(sql, new NumberSink("period"));
        return () => [.. numbers.Values.Select(number => new Number(number).IsEmpty ? 0
            : periods.First + (int)number - firstNumber is var member && periods.Contains(member) ? member
            : throw table.Changed("it has new dates"))];
    }

    public string Under(IEnumerable<int> wanted)
    {
        List<(DateTime First, DateTime End)> ranges = [];
        foreach ((DateTime first, DateTime end) in wanted.Select(DaysOf).Order())
        {
            if (ranges.Count > 0 && first <= ranges[^1].End)
            {
                ranges[^1] = (ranges[^1].First, end > ranges[^1].End ? end : ranges[^1].End);
            }
            else
            {
                ranges.Add((first, end));
            }
        }

        return Conditions.Any(ranges.Select(range => table.Dialect.Between(date, range.First, range.End)));
    }

    private (DateTime First, DateTime End) DaysOf(int member) =>
        (members.Periods![member].Start.Value, members.Periods[member].End.Value);

    // SQL that gives consecutive periods consecutive numbers, and the number of the period that starts on the given
    // day.
    private (string Sql, int Number) Numbering(LevelKind kind, DateTime start)
    {
        GroupingDialect sql = table.Dialect;
        int day = DateOnly.FromDateTime(start).DayNumber;
        int month = (start.Year * 12) + start.Month - 1;
        return kind switch
        {
            LevelKind.Day => (sql.DayNumber(date), day),
            LevelKind.Week => (sql.Quotient(sql.DayNumber(date), 7), day / 7),
            LevelKind.Month => (sql.MonthNumber(date), month),
            LevelKind.Quarter => Months(3),
            _ when members.Levels.Any(level => level.Kind == LevelKind.Week) =>
                (sql.IsoYear(date), ISOWeek.GetYear(start)),
            _ => Months(12),
        };

        // A fiscal year's quarters may start in any month.
        (string, int) Months(int length) =>
            (sql.Quotient($"{sql.MonthNumber(date)} - {month % length}", length), month / length);
    }
}
