namespace MdxCompiler.Formatting;

/// <summary>Dates as VB's numbers: days since 30 December 1899.</summary>
internal static class SerialDates
{
    public static DateTime Zero => new(1899, 12, 30);

    public static double ToNumber(DateTime date) => (date - Zero).TotalDays;
}
