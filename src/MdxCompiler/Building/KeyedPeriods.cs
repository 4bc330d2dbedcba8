using System.Globalization;
using MdxCompiler.Model;

namespace MdxCompiler.Building;

/// <summary>
/// Works out the periods of a schema's own time members from their keys: a year's number, a quarter from 1 to 4, a
/// calendar month, a day of the month or a date. A member whose key says nothing of the kind gets no period.
/// </summary>
internal sealed class KeyedPeriods
{
    private const string StartDateProperty = "START_DATE";

    private static readonly string[] DayFormats = ["yyyy-MM-dd", "yyyy-MM-dd HH:mm:ss", "yyyyMMdd", "MMM dd yyyy"];
    private static readonly string[] MonthFormats = ["MMM yyyy", "MMM", "MMMM", "yyyyMM", "yyyy-MM"];

    private readonly MemberTable table;
    private readonly Period[] periods;

    // The first date that a member or one of its descendants states outright.
    private readonly DateTime?[] firstDates;
    private readonly int openingMonth;

    private KeyedPeriods(MemberTable table)
    {
        this.table = table;
        periods = new Period[table.Length];
        firstDates = new DateTime?[table.Length];
        for (int index = table.Length - 1; index > 0; index--)
        {
            firstDates[index] = StatedDate(index) ?? firstDates[index];
            firstDates[table.Parents[index]] = firstDates[index] ?? firstDates[table.Parents[index]];
        }

        openingMonth = FindOpeningMonth();
    }

    /// <summary>The period of each member by index, or null for a hierarchy without time levels.</summary>
    public static Period[]? Of(MemberTable table) =>
        table.Levels.Any(level => level.Kind is >= LevelKind.Year and <= LevelKind.Day)
            ? new KeyedPeriods(table).Derive()
            : null;

    private static DateTime? Read(object? value, string[] formats) =>
        value is DateTime typed ? typed
        : DateTime.TryParseExact(
            Hierarchy.KeyText(value),
            formats,
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out DateTime date) ? date
        : null;

    // The margin keeps every step from a date inside the calendar.
    private static bool IsUsableYear(int? year) => year is >= 3 and <= 9997;

    private static Period Days(DateTime start, int count) => new(start, start.AddDays(count));

    private Period[] Derive()
    {
        for (int index = 1; index < table.Length; index++)
        {
            Period outer = periods[table.Parents[index]];
            periods[index] = KindOf(index) switch
            {
                LevelKind.Year => Year(index),
                LevelKind.HalfYear => PartOfYear(index, months: 6),
                LevelKind.Quarter => PartOfYear(index, months: 3),
                LevelKind.Month => Month(index),
                LevelKind.Week => Week(index),
                LevelKind.Day => firstDates[index] is DateTime day ? Days(day, 1) : DayOfMonth(NumberIn(index), outer),
                _ => default,
            };
        }

        FitToChildren(LevelKind.Week);
        FitToChildren(LevelKind.Year);
        return periods;
    }

    private LevelDefinition? LevelOf(int index)
    {
        foreach (Tier tier in table.Tiers)
        {
            if (tier.Contains(index))
            {
                return table.Levels[tier.Level];
            }
        }

        return null;
    }

    private LevelKind KindOf(int index) => LevelOf(index)?.Kind ?? LevelKind.Regular;

    private int AncestorOf(int index, LevelKind kind) =>
        index == 0 || KindOf(index) == kind ? index : AncestorOf(table.Parents[index], kind);

    // The first run of digits in the key, so that Q3 and FY2025 count as numbers.
    private int? NumberIn(int index) => int.TryParse(
        string.Concat(
            Hierarchy.KeyText(table.Keys[index])
                .SkipWhile(letter => !char.IsAsciiDigit(letter))
                .TakeWhile(char.IsAsciiDigit)),
        CultureInfo.InvariantCulture,
        out int number) ? number : null;

    private int? MonthNumber(int index) =>
        NumberIn(index) is >= 1 and <= 12 and int month ? month : Read(table.Keys[index], MonthFormats)?.Month;

    private object? StartDateOf(int index) =>
        LevelOf(index)!.Properties.FirstOrDefault(property =>
            property.Name == StartDateProperty)?.ValueAt(index).ToObject();

    private DateTime? StatedDate(int index)
    {
        DateTime? date = KindOf(index) switch
        {
            LevelKind.Day => Read(table.Keys[index], DayFormats) ?? Read(table.Names[index], DayFormats),
            LevelKind.Week =>
                Read(StartDateOf(index), DayFormats) ?? Read(table.Names[index].Split(", ")[^1], DayFormats),
            _ => null,
        };
        return (date ?? table.Keys[index] as DateTime?) is DateTime found && IsUsableYear(found.Year)
            ? found.Date
            : null;
    }

    // A fiscal year shows in which months its quarters hold. Without quarters, a whole year's first month tells.
    private int FindOpeningMonth()
    {
        int[] months = [.. Enumerable.Range(1, table.Length - 1)
            .Where(index => KindOf(index) == LevelKind.Month && MonthNumber(index) is not null)];
        (int Month, int? Quarter)[] pairs = [.. months
            .Select(index => (MonthNumber(index)!.Value, NumberIn(AncestorOf(index, LevelKind.Quarter))))
            .Distinct()];
        if (pairs.Length > 0 && pairs.All(pair => pair.Quarter is >= 1 and <= 4))
        {
            return Enumerable.Range(1, 12)
                .FirstOrDefault(
                    opening => pairs.All(pair => ((pair.Month - opening + 12) % 12 / 3) + 1 == pair.Quarter), 1);
        }

        int[]? year = months.GroupBy(index => AncestorOf(index, LevelKind.Year))
            .Select(group => group.Select(index => MonthNumber(index)!.Value).ToArray())
            .FirstOrDefault(numbers =>
                numbers.Length == 12 && numbers.Zip(numbers.Skip(1)).All(pair => (pair.First % 12) + 1 == pair.Second));
        return year?[0] ?? 1;
    }

    private Period Year(int index)
    {
        int? number = table.Keys[index] is DateTime date ? date.Year : NumberIn(index);
        if (table.Levels.SkipWhile(level => level.Kind != LevelKind.Year).ElementAtOrDefault(1)?.Kind == LevelKind.Week)
        {
            return IsUsableYear(number)
                ? new Period(ISOWeek.GetYearStart(number!.Value), ISOWeek.GetYearStart(number.Value + 1))
                : default;
        }

        // A fiscal year carries the number of the year in which it ends, unless its dates say otherwise.
        DateTime? inside = firstDates[index] ?? (IsUsableYear(number) ? new DateTime(number!.Value, 1, 1) : null);
        return inside is DateTime day ? TimeDimensionBuilder.Months(day, openingMonth, 12) : default;
    }

    private Period PartOfYear(int index, int months)
    {
        Moment year = periods[AncestorOf(index, LevelKind.Year)].Start;
        DateTime? inside = firstDates[index]
            ?? (!year.IsEmpty && NumberIn(index) is > 0 and int part && part <= 12 / months
                ? year.Value.AddMonths((part - 1) * months)
                : null);
        return inside is DateTime day ? TimeDimensionBuilder.Months(day, openingMonth, months) : default;
    }

    private Period Month(int index)
    {
        Moment year = periods[AncestorOf(index, LevelKind.Year)].Start;
        DateTime? inside = !year.IsEmpty && MonthNumber(index) is int month
            ? year.Value.AddMonths((month - year.Value.Month + 12) % 12)
            : firstDates[index];
        return inside is DateTime day ? TimeDimensionBuilder.Months(day, 1, 1) : default;
    }

    private Period Week(int index)
    {
        int? year = NumberIn(AncestorOf(index, LevelKind.Year));
        return StatedDate(index) is DateTime start ? Days(start, 7)
            : firstDates[index] is DateTime day ? Days(TimeDimensionBuilder.MondayOf(day), 7)
            : IsUsableYear(year) && NumberIn(index) is >= 0 and <= 54 and int week
                ? Days(ISOWeek.GetYearStart(year!.Value).AddDays(7 * (week - 1)), 7)
            : default;
    }

    // The day of that number that is nearest to the middle of its month or week.
    private static Period DayOfMonth(int? number, Period outer)
    {
        if (outer.Start.IsEmpty || outer.End.Value - outer.Start.Value is not { Days: <= 31 } length)
        {
            return default;
        }

        DateTime middle = outer.Start.Value.AddDays((length.Days - 1) / 2);
        return Enumerable.Range(0, 31).Select(step => middle.AddDays(step % 2 == 0 ? -step / 2 : (step + 1) / 2))
            .Where(day => day.Day == number && (length.Days <= 7 || outer.Contains(day)))
            .Select(day => Days(day, 1))
            .FirstOrDefault();
    }

    // Weeks are taken to be ISO's. Where their days show that they are not, a week spans its days and a year its weeks.
    private void FitToChildren(LevelKind kind)
    {
        foreach (IGrouping<int, Period> children in Enumerable.Range(1, table.Length - 1)
            .Where(index => !periods[index].Start.IsEmpty && KindOf(table.Parents[index]) == kind)
            .GroupBy(index => table.Parents[index], index => periods[index]))
        {
            var span = new Period(children.Min(child => child.Start.Value), children.Max(child => child.End.Value));
            Period assumed = periods[children.Key];
            periods[children.Key] = assumed.Contains(span.Start) && span.End.Order <= assumed.End.Order
                ? assumed
                : span;
        }
    }
}
