using System.Globalization;
using MdxCompiler.Formatting;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Vba;

/// <summary>VBA's functions that turn a value into text for people, in the engine's culture.</summary>
[FunctionFamily("Formatting")]
internal static class FormatFunctions
{
    private const string Switches =
        " A half goes to the even digit. The switches are -1 for yes, 0 for no and -2 for the usual.";

    // The values of VBA's three-way switches; any other means yes.
    private const int No = 0;
    private const int Usual = -2;

    // Enough for the smallest double; Java's formats stop there too.
    private const int MostDecimals = 340;

    private static readonly NumberLayout Numbers =
        new() { WholeDigits = 1, MostDecimals = 3, Groups = [3], RoundsToEven = true, Infinity = "∞" };
    private static readonly NumberLayout Percentages = Numbers with { MostDecimals = 0, Suffix = "%" };
    private static readonly NumberLayout Amounts = Numbers with { LeastDecimals = 2, MostDecimals = 2 };

    [Function(
        "Format",
        "A value as text, by a [format string](formats.md).",
        "Format([Measures].[Store Sales], '$#,##0')",
            Empty = "An empty `value` gives the format's fourth section, or a text of no characters.")]
    public static string Format(EvaluationContext context, CellValue value, string? format)
    {
        context.Settings.Budget.RequireFormat(format);
        context.Spend(16 * (format?.Length ?? 0));
        string text = CellFormatter.Format(value, format ?? "", context.Settings.Engine.Culture);
        context.RequireTextLength(text.Length);
        return text;
    }

    [Function(
        "FormatNumber",
        "A number as text with so many decimals, or up to three." + Switches,
        "FormatNumber(4321.987, 1)")]
    public static string FormatNumber(
        EvaluationContext context,
        double number,
        int decimals = -1,
        int leadingZero = Usual,
        int parentheses = Usual,
        int grouping = Usual) =>
        Write(context, Numbers, number, decimals, leadingZero, parentheses, grouping);

    [Function(
        "FormatPercent",
        "A fraction as a percentage with so many decimals, or none." + Switches,
        "FormatPercent(0.4567, 1)")]
    public static string FormatPercent(
        EvaluationContext context,
        double number,
        int decimals = -1,
        int leadingZero = Usual,
        int parentheses = Usual,
        int grouping = Usual) =>
        Write(context, Percentages, number * 100, decimals, leadingZero, parentheses, grouping);

    [Function(
        "FormatCurrency",
        "An amount with the currency sign and so many decimals, or two." + Switches,
        "FormatCurrency(4321.987)")]
    public static string FormatCurrency(
        EvaluationContext context,
        double number,
        int decimals = -1,
        int leadingZero = Usual,
        int parentheses = Usual,
        int grouping = Usual) =>
        Write(
            context, AmountsIn(context.Settings.Engine.Culture), number, decimals, leadingZero, parentheses, grouping);

    [Function(
        "FormatDateTime",
        "A date as text: in full if `style` is 0, as a long (1) or short (2) date, or as a long (3) or short (4) time.",
        "FormatDateTime(Now(), 1)")]
    public static string FormatDateTime(EvaluationContext context, DateTime date, int style = 0) =>
        Format(context, CellValue.Of(date), style switch
        {
            1 => "mmmm d, yyyy",
            2 => "Short Date",
            3 => "Long Time",
            4 => "Medium Time",
            _ => "mmm d, yyyy, h:mm:ss AM/PM",
        });

    private static NumberLayout AmountsIn(CultureInfo culture) =>
        Amounts.WithCurrencySign(culture.NumberFormat.CurrencyPositivePattern);

    private static string Write(
        EvaluationContext context,
        NumberLayout usual,
        double number,
        int decimals,
        int leadingZero,
        int parentheses,
        int grouping)
    {
        decimals = Math.Min(decimals, MostDecimals);
        NumberLayout layout = usual with
        {
            LeastDecimals = decimals < -1 ? 0 : decimals == -1 ? usual.LeastDecimals : decimals,
            MostDecimals = decimals == -1 ? usual.MostDecimals : Math.Max(decimals, 0),
            Groups = grouping == No ? [] : usual.Groups,
        };

        // With neither a leading zero nor a decimal, nothing at all would be written.
        bool dropsZero = leadingZero == No && (layout.LeastDecimals > 0 || !layout.RoundsToZero(number));
        layout = dropsZero ? layout with { WholeDigits = 0 } : layout;
        CultureInfo culture = context.Settings.Engine.Culture;
        string text = parentheses is not (No or Usual) && number < 0
            ? $"({layout.Format(number, signed: false, culture)})"
            : layout.Format(number, signed: true, culture);
        context.RequireTextLength(text.Length);
        return text;
    }
}
