using System.Globalization;
using MdxCompiler.Model;

namespace MdxCompiler.Formatting;

/// <summary>The format strings that are names and not patterns. Names mind case, as Mondrian's do.</summary>
internal static class NamedFormats
{
    public static CellFormat Default { get; } = new DefaultFormat();

    public static CellFormat? Find(string name) => name switch
    {
        "" or "Plain" => GeneralFormat.Plain,
        "General Number" => new GeneralFormat(CellKind.Plain, datesAreNumbers: true),
        "Standard" => PatternFormat.Parse("#,##0"),
        "Fixed" => PatternFormat.Parse("0"),
        "Percent" => PatternFormat.Parse("0.00%"),
        "Scientific" => PatternFormat.Parse("0.00e+00"),
        "Currency" => new CurrencyFormat(),
        "Yes/No" => Switch("Yes", "No"),
        "True/False" => Switch("True", "False"),
        "On/Off" => Switch("On", "Off"),
        "General Date" => PatternFormat.Parse("m/d/yy, h:mm:ss AM/PM"),
        "Long Date" => PatternFormat.Parse("dddd, mmmm dd, yyyy"),
        "Medium Date" => PatternFormat.Parse("dd-mmm-yy"),
        "Short Date" => PatternFormat.Parse("m/d/yy"),
        "Long Time" => PatternFormat.Parse("h:mm:ss AM/PM"),
        "Medium Time" => PatternFormat.Parse("h:mm AM/PM"),
        "Short Time" => PatternFormat.Parse("hh:mm"),
        "##d ##h ##m" => DurationFormat.DaysHoursMinutes,
        "##h ##m" => DurationFormat.HoursMinutes,
        "##h ##m ##s" or "SecondsFormatter" => DurationFormat.HoursMinutesSeconds,
        "Bytes" => new BytesFormat(),
        "Markdown" or "MarkdownFormatter" => new GeneralFormat(CellKind.Markdown),
        "HTML" => new GeneralFormat(CellKind.Html),
        "Sparkline - line" => new GeneralFormat(CellKind.SparklineLine),
        "Sparkline - area" => new GeneralFormat(CellKind.SparklineArea),
        "Sparkline - bar" => new GeneralFormat(CellKind.SparklineBar),
        "Sparkline - column" => new GeneralFormat(CellKind.SparklineColumn),
        _ => null,
    };

    private static CellFormat Switch(string on, string off) =>
        PatternFormat.Parse($"\"{on}\";\"{on}\";\"{off}\";\"{off}\"");

    /// <summary>Like <c>Standard</c>, except that a date stays a date.</summary>
    private sealed class DefaultFormat : CellFormat
    {
        private readonly CellFormat numbers = PatternFormat.Parse("#,##0");

        public override void WriteNumber(ref Utf8Buffer text, double number, CultureInfo culture) =>
            numbers.WriteNumber(ref text, number, culture);
    }

    /// <summary>
    /// Two decimals, with the currency sign where the culture puts it and a negative amount in parentheses.
    /// </summary>
    private sealed class CurrencyFormat : CellFormat
    {
        // In the order of NumberFormatInfo.CurrencyPositivePattern.
        private readonly CellFormat[] layouts =
            [Layout("¤#,##0.00"), Layout("#,##0.00¤"), Layout("¤ #,##0.00"), Layout("#,##0.00 ¤")];

        public override void WriteNumber(ref Utf8Buffer text, double number, CultureInfo culture) =>
            For(culture).WriteNumber(ref text, number, culture);

        public override void WriteDate(ref Utf8Buffer text, DateTime date, CultureInfo culture) =>
            For(culture).WriteDate(ref text, date, culture);

        private static CellFormat Layout(string amount) => PatternFormat.Parse($"{amount};({amount})");

        private CellFormat For(CultureInfo culture) => layouts[culture.NumberFormat.CurrencyPositivePattern];
    }
}
