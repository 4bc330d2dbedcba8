using System.Globalization;

namespace MdxCompiler.Formatting;

/// <summary>Turns a value into the text that a format string asks for.</summary>
internal static class CellFormatter
{
    public static string Format(CellValue value, string? format, CultureInfo culture) => value.Number is double number
        ? number.ToString(format is null or "Standard" ? "#,##0" : format, culture)
        : value.ToString();
}
