using System.Globalization;

namespace MdxCompiler.Formatting;

/// <summary>
/// Turns a value into the text that a format string asks for. Every string is a format, so nothing here fails.
/// </summary>
internal static class CellFormatter
{
    private const int CacheSize = 512;
    private const int LongestCachedFormat = 256;

    // A format has one slot, chosen by its hash, and takes it from whatever was there. Entries are immutable, so no
    // lock is needed.
    private static readonly Entry?[] Cache = new Entry?[CacheSize];

    /// <summary>Formats a value. With no format, a number is rounded to a whole one and a date is ISO.</summary>
    public static string Format(CellValue value, string? format, CultureInfo culture) =>
        Parse(format).Format(value, culture);

    public static CellKind KindOf(string? format) => Parse(format).Kind;

    public static CellFormat Parse(string? format)
    {
        if (format is null)
        {
            return NamedFormats.Default;
        }

        ref Entry? slot = ref Cache[(uint)format.GetHashCode(StringComparison.Ordinal) % CacheSize];
        if (Volatile.Read(ref slot) is { } entry && entry.Text == format)
        {
            return entry.Format;
        }

        CellFormat parsed = NamedFormats.Find(format) ?? PatternFormat.Parse(format);
        if (format.Length <= LongestCachedFormat)
        {
            Volatile.Write(ref slot, new Entry(format, parsed));
        }

        return parsed;
    }

    private sealed record Entry(string Text, CellFormat Format);
}
