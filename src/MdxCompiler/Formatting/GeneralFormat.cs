using System.Globalization;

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

    public override string FormatNumber(double number, CultureInfo culture) =>
        Layout.Format(number, signed: true, culture);

    public override string FormatDate(DateTime date, CultureInfo culture) =>
        datesAreNumbers ? FormatNumber(SerialDates.ToNumber(date), culture) : base.FormatDate(date, culture);
}
