using System.Globalization;
using MdxCompiler.Model;

namespace MdxCompiler.Formatting;

/// <summary>
/// Numbers with grouped thousands and up to three decimals; every other value as it stands, unless dates are to count
/// as numbers.
/// </summary>
internal sealed class GeneralFormat(CellKind kind, bool datesAreNumbers = false) : CellFormat
{
    private static readonly NumberLayout Layout =
        new() { WholeDigits = 1, MostDecimals = 3, Groups = [3], RoundsToEven = true, Infinity = "∞" };

    public static GeneralFormat Plain { get; } = new(CellKind.Plain);

    public override CellKind Kind => kind;

    public override void WriteNumber(ref Utf8Buffer text, double number, CultureInfo culture) =>
        Layout.Write(ref text, number, signed: true, culture);

    public override void WriteDate(ref Utf8Buffer text, DateTime date, CultureInfo culture)
    {
        if (datesAreNumbers)
        {
            WriteNumber(ref text, SerialDates.ToNumber(date), culture);
        }
        else
        {
            base.WriteDate(ref text, date, culture);
        }
    }
}
