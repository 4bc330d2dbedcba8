using System.Globalization;
using MdxCompiler.Model;

namespace MdxCompiler.Formatting;

/// <summary>
/// A parsed format string: immutable, and good for any culture. A value of a kind that it does not cover prints
/// plainly. Numbers and dates are written as UTF-8, which is what nearly every reader of many cells wants.
/// </summary>
internal abstract class CellFormat
{
    /// <summary>The bytes to set aside for one formatted value; few need more.</summary>
    public const int UsualLength = 128;

    public virtual CellKind Kind => CellKind.Plain;

    public string Format(CellValue value, CultureInfo culture)
    {
        if (value.Text is { } given)
        {
            return FormatText(given, culture);
        }

        var text = new Utf8Buffer(stackalloc byte[UsualLength]);
        Write(ref text, value, culture);
        return text.ToStringAndDispose();
    }

    public void Write(ref Utf8Buffer text, CellValue value, CultureInfo culture)
    {
        if (value.Number is double number)
        {
            WriteNumber(ref text, number, culture);
        }
        else if (value.IsEmpty)
        {
            WriteEmpty(ref text, culture);
        }
        else if (value.Date is DateTime date)
        {
            WriteDate(ref text, date, culture);
        }
        else
        {
            text.Append(value.Text is { } given ? FormatText(given, culture) : value.ToString());
        }
    }

    public abstract void WriteNumber(ref Utf8Buffer text, double number, CultureInfo culture);

    public virtual void WriteDate(ref Utf8Buffer text, DateTime date, CultureInfo culture) =>
        IsoDates.WritePlain(ref text, date);

    public virtual void WriteEmpty(ref Utf8Buffer text, CultureInfo culture)
    {
    }

    public virtual string FormatText(string text, CultureInfo culture) => text;
}
