using MdxCompiler.Model;

namespace MdxCompiler.Functions.EazyBi;

/// <summary>
/// Converts between the wall-clock times that dates hold and elapsed time. A result outside the years 1 to 9999 is
/// empty.
/// </summary>
internal static class WallClock
{
    /// <summary>A time that the clocks skip or repeat is taken as standard time.</summary>
    public static long UtcTicks(DateTime local, TimeZoneInfo zone) =>
        local.Ticks - (ReferenceEquals(zone, TimeZoneInfo.Utc) ? 0 : zone.GetUtcOffset(local).Ticks);

    public static Moment At(long utcTicks, TimeZoneInfo zone) =>
        FromTicks(
            utcTicks
            + zone.GetUtcOffset(
                new DateTime(Math.Clamp(utcTicks, 0, DateTime.MaxValue.Ticks), DateTimeKind.Utc)).Ticks);

    /// <summary>The time on the clock once that many ticks have passed.</summary>
    public static Moment After(DateTime local, double ticks, TimeZoneInfo zone) =>
        WholeTicks(ticks) is long elapsed ? At(UtcTicks(local, zone) + elapsed, zone) : Moment.Empty;

    /// <summary>
    /// A distance rounded to milliseconds, which drops the noise in a fraction such as 1 / 24; null if no two dates are
    /// that far apart.
    /// </summary>
    public static long? WholeTicks(double ticks) =>
        Math.Abs(ticks) <= DateTime.MaxValue.Ticks
            ? (long)Math.Round(ticks / TimeSpan.TicksPerMillisecond) * TimeSpan.TicksPerMillisecond
            : null;

    public static Moment FromTicks(long ticks) =>
        (ulong)ticks <= (ulong)DateTime.MaxValue.Ticks ? new DateTime(ticks) : Moment.Empty;
}
