namespace MdxCompiler.Model;

/// <summary>
/// The earliest and the latest date in each block of a column. Members mostly come in order of age, so a period rules
/// out most blocks.
/// </summary>
internal sealed class DateZones
{
    public const int Length = 1 << 10;

    private readonly (long Earliest, long Latest)[] zones;

    public DateZones(ReadOnlySpan<Moment> dates)
    {
        zones = new (long, long)[(dates.Length + Length - 1) / Length];
        for (int zone = 0; zone < zones.Length; zone++)
        {
            long earliest = long.MaxValue;
            long latest = long.MinValue;
            foreach (Moment date in dates[(zone * Length)..Math.Min(dates.Length, (zone + 1) * Length)])
            {
                (earliest, latest) = date.IsEmpty
                    ? (earliest, latest)
                    : (Math.Min(earliest, date.Order), Math.Max(latest, date.Order));
            }

            zones[zone] = (earliest, latest);
        }
    }

    /// <summary>
    /// Whether the block with that row may hold a date whose <see cref="Moment.Order"/> is at least the start and below
    /// the end.
    /// </summary>
    public bool MayHold(int row, long start, long end) =>
        zones[row / Length].Earliest < end && zones[row / Length].Latest >= start;
}
