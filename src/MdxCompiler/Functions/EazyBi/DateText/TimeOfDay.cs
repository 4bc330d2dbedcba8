using System.Globalization;
using System.Text.RegularExpressions;

namespace MdxCompiler.Functions.EazyBi.DateText;

/// <summary>Reads the time at the end of date text.</summary>
internal static partial class TimeOfDay
{
    /// <summary>The time that the words end in, and how many of them come before it; null if there is none.</summary>
    public static (TimeSpan Time, int WordsBefore)? AtEndOf(ReadOnlySpan<string> words)
    {
        int length = words is [.., _, "am" or "pm"] ? 2 : 1;
        if (words.IsEmpty || Read(string.Concat(words[^length..])) is not TimeSpan time)
        {
            return null;
        }

        return (time, words.Length - length - (words[..^length] is [.., "at"] ? 1 : 0));
    }

    private static TimeSpan? Read(string word)
    {
        if (word is "noon" or "midnight")
        {
            return TimeSpan.FromHours(word == "noon" ? 12 : 0);
        }

        GroupCollection parts = Clock().Match(word).Groups;
        Group hours = parts["hours"];
        Group minutes = parts["minutes"];
        Group seconds = parts["seconds"];
        Group half = parts["half"];
        if (!minutes.Success && !half.Success)
        {
            return null;
        }

        int written = int.Parse(hours.ValueSpan, CultureInfo.InvariantCulture);
        int? hour = (half.Value, written) switch
        {
            // As in eazyBI, an hour without its leading zero lies in the daytime: 3:15 is 15:15.
            ("", >= 1 and <= 5) when hours.Length == 1 => written + 12,
            ("", <= 23) => written,
            ("am", <= 12) => written % 12,
            ("pm", >= 1 and <= 12) => (written % 12) + 12,
            _ => null,
        };
        return hour is null
            ? null
            : new TimeSpan(hour.Value, (int)NumberIn(minutes), 0)
                + new TimeSpan((long)(NumberIn(seconds) * TimeSpan.TicksPerSecond));
    }

    private static decimal NumberIn(Group part) =>
        part.Success ? decimal.Parse(part.ValueSpan, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(
        @"^(?<hours>[0-9]{1,2})(?::(?<minutes>[0-5][0-9])(?::(?<seconds>[0-5][0-9](?:\.[0-9]{1,9})?))?)?(?<half>am|pm)?$")]
    private static partial Regex Clock();
}
