using System.Globalization;
using MdxCompiler.Model;

namespace MdxCompiler.Formatting;

/// <summary>Dates that have no format string.</summary>
internal static class IsoDates
{
    private const int DateLength = 10;
    private const int FullLength = 19;

    /// <summary>Writes <c>2019-05-01T00:00:00</c>.</summary>
    public static void WriteFull(ref Utf8Buffer text, DateTime date)
    {
        date.TryFormat(text.Reserve(FullLength), out int length, "s", CultureInfo.InvariantCulture);
        text.Length += length;
    }

    /// <summary>
    /// Writes <c>2019-05-01 15:04:09</c>, or at midnight the date alone, as a <see cref="CellValue"/> prints.
    /// </summary>
    public static void WritePlain(ref Utf8Buffer text, DateTime date)
    {
        int endOfDate = text.Length + DateLength;
        WriteFull(ref text, date);
        text.Written[endOfDate] = (byte)' ';
        if (date.TimeOfDay == TimeSpan.Zero)
        {
            text.Length = endOfDate;
        }
    }
}
