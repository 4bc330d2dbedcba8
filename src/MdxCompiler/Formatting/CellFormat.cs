using System.Globalization;

namespace MdxCompiler.Formatting;

/// <summary>
/// A parsed format string: immutable, and good for any culture. A value of a kind that it does not cover prints
/// plainly.
/// </summary>
internal abstract class CellFormat
{
    public virtual CellKind Kind => CellKind.Plain;

    public string Format(CellValue value, CultureInfo culture) => value switch
    {
        { Number: double number } => FormatNumber(number, culture),
        { IsEmpty: true } => FormatEmpty(culture),
        { Text: string text } => FormatText(text, culture),
        { Date: DateTime date } => FormatDate(date, culture),
        _ => value.ToString(),
    };

    public abstract string FormatNumber(double number, CultureInfo culture);

    public virtual string FormatDate(DateTime date, CultureInfo culture) => CellValue.Of(date).ToString();

    public virtual string FormatText(string text, CultureInfo culture) => text;

    public virtual string FormatEmpty(CultureInfo culture) => "";
}
