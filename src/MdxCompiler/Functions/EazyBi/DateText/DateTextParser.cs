using System.Globalization;
using MdxCompiler.Model;

namespace MdxCompiler.Functions.EazyBi.DateText;

/// <summary>
/// Reads date text, absolute or relative; docs/dates.md lists the forms. Every word must fit the grammar, so an unknown
/// word or an impossible date gives empty and never a guess.
/// </summary>
internal readonly struct DateTextParser(DateTime now, TimeZoneInfo zone)
{
    // No date is longer, and the limit bounds the recursion.
    private const int MaxLength = 200;

    private static readonly char[] Separators = [' ', ',', '\t', '\r', '\n', '\u00A0'];
    private static readonly string[] Timestamps =
        ["yyyy-MM-dd", "yyyy-MM-dd HH:mm:ss", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFF", "yyyy-MM-dd'T'HH:mm"];
    private static readonly string[] ZonedTimestamps =
        ["yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd HH:mm:ss.FFFFFFFK"];

    public Moment Parse(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        if (text.Length > MaxLength)
        {
            return Moment.Empty;
        }

        return Timestamp(text)
            ?? ReadMoment(text.ToString().ToLowerInvariant().Split(Separators, StringSplitOptions.RemoveEmptyEntries))
            ?? Moment.Empty;
    }

    // The nth day, weekday, week or month that starts inside a span; a place of -1 is the last.
    private static CalendarSpan? PartOf(CalendarSpan? outer, int? place, string part)
    {
        DayOfWeek? weekday = DateWords.Weekday(part);
        if (outer is not { } whole
            || place is not int nth
            || (weekday is null ? DateWords.Unit(part) : CalendarUnit.Day) is not CalendarUnit unit)
        {
            return null;
        }

        CalendarSpan? edge = CalendarSpan.Around(nth < 0 ? whole.LastSecond : whole.Start, unit);
        edge = edge.Value.Start < whole.Start ? edge.Value.Step(1) : edge;
        CalendarSpan? found = (weekday, nth) switch
        {
            (DayOfWeek day, < 0) => edge?.Step(-CalendarSpan.DaysFrom(day, edge.Value.Start.DayOfWeek)),
            (DayOfWeek day, _) => edge?.Step(CalendarSpan.DaysFrom(edge.Value.Start.DayOfWeek, day) + (7L * (nth - 1))),
            _ => edge?.Step(Math.Max(0, nth - 1)),
        };
        return found is { } inner && unit <= whole.Unit && whole.Contains(inner.Start) ? inner : null;
    }

    // ISO text is what properties hold, so it is tried first and allocates nothing.
    private Moment? Timestamp(ReadOnlySpan<char> text)
    {
        if (text is not [_, _, _, _, '-', _, _, '-', ..])
        {
            return null;
        }

        if (DateTime.TryParseExact(
            text, Timestamps, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime local))
        {
            return local;
        }

        return text.Length > 16 && text[16..].ContainsAny("Z+-")
            && DateTimeOffset.TryParseExact(
                text,
                ZonedTimestamps,
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out DateTimeOffset instant)
                ? WallClock.At(instant.UtcTicks, zone)
                : null;
    }

    private DateTime? ReadMoment(ReadOnlySpan<string> words) => words switch
    {
        ["now"] => now,
        ["in", var count, var unit] => Shift(now, DateWords.Count(count), unit),
        [var count, var unit, "ago"] => Shift(now, -DateWords.Count(count), unit),
        [var count, var unit, "hence"] => Shift(now, DateWords.Count(count), unit),
        [var count, var unit, "before", .. var anchor] => Shift(ReadMoment(anchor), -DateWords.Count(count), unit),
        [var count, var unit, "after" or "from", .. var anchor] =>
            Shift(ReadMoment(anchor), DateWords.Count(count), unit),
        ["beginning" or "start", "of", .. var span] => ReadSpan(span)?.Start,
        ["end", "of", .. var span] => ReadSpan(span)?.LastSecond,
        _ when TimeOfDay.AtEndOf(words) is var (time, before) =>
            (before == 0 ? now : ReadDay(words[..before]))?.Date + time,
        _ => ReadSpan(words)?.Start,
    };

    // The date in front of a time: a day, or a distance such as "3 days ago".
    private DateTime? ReadDay(ReadOnlySpan<string> words) =>
        ReadSpan(words) is { } span ? (span.Unit == CalendarUnit.Day ? span.Start : null)
        : TimeOfDay.AtEndOf(words) is null ? ReadMoment(words)
        : null;

    private CalendarSpan? ReadSpan(ReadOnlySpan<string> words) => words switch
    {
        ["the", .. var rest] => ReadSpan(rest),
        ["today"] => Today,
        ["yesterday"] => Today.Step(-1),
        ["tomorrow"] => Today.Step(1),
        [var place, var part, "of" or "in", .. var whole] =>
            PartOf(ReadSpan(whole), place == "last" ? -1 : DateWords.Ordinal(place), part),
        [var direction, var name] when DateWords.Direction(direction) is int step => Nearest(name, step),
        [var name] when DateWords.Unit(name) is null && Nearest(name, 0) is { } coming => coming,
        [var weekday, _, "week"] when DateWords.Weekday(weekday) is not null =>
            PartOf(ReadSpan(words[1..]), 1, weekday),
        _ =>
            AbsoluteDates.Read(words)
            ?? (words is [var first, var second]
                ? DayOfComingMonth(first, second) ?? DayOfComingMonth(second, first)
                : null),
    };

    private CalendarSpan Today => CalendarSpan.Around(now, CalendarUnit.Day);

    // The last, the current or the next of a unit, a weekday or a month. A weekday is never today.
    private CalendarSpan? Nearest(string name, int step)
    {
        if (DateWords.Weekday(name) is DayOfWeek weekday)
        {
            return Today.Step(
                step < 0
                    ? CalendarSpan.DaysFrom(now.DayOfWeek, weekday) - 7
                    : 7 - CalendarSpan.DaysFrom(weekday, now.DayOfWeek));
        }

        if (DateWords.Month(name) is int month)
        {
            int ahead = (month - now.Month + 12) % 12;
            return CalendarSpan.Around(now, CalendarUnit.Month)
                .Step(step < 0 ? ahead - 12 : step > 0 && ahead == 0 ? 12 : ahead);
        }

        return DateWords.Unit(name) is CalendarUnit unit ? CalendarSpan.Around(now, unit).Step(step) : null;
    }

    private CalendarSpan? DayOfComingMonth(string month, string day) =>
        DateWords.Month(month) is not null && (DateWords.Digits(day) ?? DateWords.Ordinal(day)) is > 0 and int place
            ? PartOf(Nearest(month, 0), place, "day")
            : null;

    // Hours and less are elapsed time; days and more keep the time on the clock.
    private DateTime? Shift(DateTime? from, int? count, string unitName)
    {
        if (from is not DateTime start || count is not int steps || DateWords.Unit(unitName) is not CalendarUnit unit)
        {
            return null;
        }

        return unit >= CalendarUnit.Day ? CalendarSpan.Shift(start, steps, unit)
            : WallClock.After(start, (double)steps * CalendarSpan.TicksIn(unit), zone) is { IsEmpty: false } moved
                ? moved.Value
            : null;
    }
}
