using System.Globalization;
using MdxCompiler.Formatting;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Formatting;

public class CellFormatterTests
{
    private static readonly DateTime Afternoon = new(2020, 7, 28, 16, 5, 9);

    [TestCase(1234.5678, null, "1,235")]
    [TestCase(1234.5678, "", "1,234.568")]
    [TestCase(0.0625, "General Number", "0.062")]
    [TestCase(0.1875, "General Number", "0.188")]
    [TestCase(0.0005, "General Number", "0.001")]
    [TestCase(-1234.5, "Currency", "($1,234.50)")]
    [TestCase(0.4163, "Percent", "41.63%")]
    [TestCase(0.00789, "Scientific", "7.89e-03")]
    [TestCase(-3, "On/Off", "On")]
    [TestCase(0, "Yes/No", "No")]
    public void A_named_format_prints_as_in_Mondrian(double number, string? format, string expected) =>
        Assert.That(Format(number, format), Is.EqualTo(expected));

    [TestCase(1.005, "0.00", "1.01")]
    [TestCase(2.5, "0", "3")]
    [TestCase(-2.5, "0", "-3")]
    [TestCase(999.995, "#,##0.00", "1,000.00")]
    [TestCase(0.285, "0%", "29%")]
    [TestCase(0.5, "#", "1")]
    [TestCase(0.05, "0", "0")]
    [TestCase(1e21, "0", "1000000000000000000000")]
    [TestCase(5e-324, "0.0E+0", "5.0E-324")]
    public void A_number_is_rounded_as_it_reads(double number, string format, string expected) => Assert.That(Format(number, format), Is.EqualTo(expected));

    [TestCase(0, "#.##", ".")]
    [TestCase(7, "000", "007")]
    [TestCase(1234567, "#,##,###", "12,34,567")]
    [TestCase(1234567, "#,##0,", "1,235")]
    [TestCase(1234567, "0.0,,", "1.2")]
    [TestCase(1234567, "0.0,,\"M\"", "1.2M")]
    [TestCase(5551234, "000-0000", "555-1234")]
    [TestCase(-5, "$0", "-$5")]
    [TestCase(-0.004, "0.00", "0.00")]
    [TestCase(-0.05, "0.00;(0)", "-0.05")]
    [TestCase(5, "0 days", "5 days")]
    [TestCase(-5, "CHF 0.00", "-CHF 5.00")]
    [TestCase(5, "Rs. 0", "Rs. 5")]
    [TestCase(5, "0 kr.", "5 kr.")]
    [TestCase(5, "0\\%", "5%")]
    [TestCase(5, "0 \"open", "5 open")]
    [TestCase(-6, "|0|color=#f00", "|-6|color=#f00")]
    [TestCase(-5, "yyyy-mm-dd", "yyyy-mm-dd")]
    [TestCase(double.NegativeInfinity, "0.0%", "-Infinity%")]
    public void A_pattern_places_digits_and_text(double number, string format, string expected) => Assert.That(Format(number, format), Is.EqualTo(expected));

    [TestCase(1.26, "1.3")]
    [TestCase(-1.26, "(1.3)")]
    [TestCase(0.0, "zero")]
    [TestCase(0.01, "0.0")]
    [TestCase(-0.01, "zero")]
    [TestCase(null, "none")]
    public void The_value_chooses_the_section(double? number, string expected) => Assert.That(Format(number, "0.0;(0.0);zero;none"), Is.EqualTo(expected));

    [TestCase(null, "2020-07-28 16:05:09")]
    [TestCase("mmm dd yyyy", "Jul 28 2020")]
    [TestCase("mmmm yyyy", "July 2020")]
    [TestCase("yyyy-mm-dd hh:mi:ss", "2020-07-28 16:05:09")]
    [TestCase("h:m:s", "16:5:9")]
    [TestCase("mm:ss", "07:09")]
    [TestCase("ddd, d.m.yy", "Tue, 28.7.20")]
    [TestCase("\"Q\"q, \"day\" y, \"week\" ww", "Q3, day 210, week 31")]
    [TestCase("Long Date", "Tuesday, July 28, 2020")]
    [TestCase("Medium Time", "4:05 PM")]
    [TestCase("\"Season\", yyyy", "Season, 2020")]
    [TestCase("0.00", "44040.67")]
    [TestCase("General Number", "44,040.67")]
    public void A_date_prints_by_its_codes(string? format, string expected) => Assert.That(Format(Afternoon, format), Is.EqualTo(expected));

    [TestCase(0, "12:30 AM")]
    [TestCase(11, "11:30 AM")]
    [TestCase(12, "12:30 PM")]
    [TestCase(23, "11:30 PM")]
    public void The_twelve_hour_clock_follows_VBA(int hour, string expected) =>
        Assert.That(Format(new DateTime(2020, 1, 1, hour, 30, 0), "h:nn AM/PM"), Is.EqualTo(expected));

    [Test]
    public void A_character_of_two_units_survives_in_any_kind_of_format() => Assert.That(
        new[] { Format(Afternoon, "😀yyyy"), Format(12, "😀0😀0😀"), Format(12, "😀>") },
        Is.EqualTo(new[] { "😀2020", "😀1😀2😀", "😀12" }));

    [Test]
    public void A_date_without_a_format_has_no_time_at_midnight() =>
        Assert.That(Demo.Engine.Evaluate("DateSerial(2020, 7, 28)").FormattedValue, Is.EqualTo("2020-07-28"));

    [TestCase("aBc", "|<|style=red", "|abc|style=red")]
    [TestCase("aBc", "|>|style=red", "|ABC|style=red")]
    [TestCase(1234.5, "|<|style=red", "|1,234.5|style=red")]
    [TestCase(-1234.5, "|>|style=red", "|-1,234.5|style=red")]
    [TestCase(null, "|>|style=red", "")]
    [TestCase("aBc", ">|style=red", "ABC|style=red")]
    [TestCase("aBc", "x >", "x ABC")]
    [TestCase(0, "> x", "0 x")]
    [TestCase(-1234.5, "|>|style=Red;|<|style=x", "|1,234.5|style=x")]
    [TestCase("aBc", "|>|style=Red;|<|style=x", "aBc")]
    [TestCase(1234.5, "|#|style=<red>", "|1235|style=<red>")]
    public void A_case_code_stands_for_the_value_as_in_Mondrian(object? value, string format, string expected) =>
        Assert.That(Format(value, format), Is.EqualTo(expected));

    [TestCase(5, "<0", "<5")]
    [TestCase(1234.5, "|<#,##0>|style=red", "|<1,235>|style=red")]
    [TestCase(5, "|<|style=#f00 arrow=>", "|5|style=#f00 arrow=>")]
    [TestCase("aBc", ">@", "ABC")]
    public void A_case_code_never_adds_to_a_number_or_to_a_style(object value, string format, string expected) =>
        Assert.That(Format(value, format), Is.EqualTo(expected));

    [TestCase("MiXed", ">", "MIXED")]
    [TestCase("MiXed", "<", "mixed")]
    [TestCase("MiXed", "0.00", "MiXed")]
    [TestCase(true, "Yes/No", "true")]
    public void Only_case_codes_change_a_text_or_truth_value(object value, string format, string expected) =>
        Assert.That(Format(value, format), Is.EqualTo(expected));

    [TestCase(16594, "##d ##h ##m", "11d 12h 34m")]
    [TestCase(754, "##d ##h ##m", "12h 34m")]
    [TestCase(1440, "##d ##h ##m", "1d 0h 0m")]
    [TestCase(0, "##d ##h ##m", "0m")]
    [TestCase(16594, "##h ##m", "276h 34m")]
    [TestCase(-754, "##h ##m", "-12h 34m")]
    [TestCase(59.6, "##h ##m", "1h 0m")]
    [TestCase(42, "##h ##m ##s", "42s")]
    [TestCase(7.125, "##h ##m ##s", "7.125s")]
    [TestCase(754.4, "##h ##m ##s", "12m 34s")]
    [TestCase(45296, "SecondsFormatter", "12h 34m 56s")]
    [TestCase(512, "Bytes", "512B")]
    [TestCase(-1536, "Bytes", "-1.5KB")]
    [TestCase(2359296, "Bytes", "2.25MB")]
    [TestCase(1048575, "Bytes", "1MB")]
    public void A_duration_or_size_prints_in_units(double number, string format, string expected) => Assert.That(Format(number, format), Is.EqualTo(expected));

    [TestCase(null, CellKind.Plain)]
    [TestCase("Plain", CellKind.Plain)]
    [TestCase("Markdown", CellKind.Markdown)]
    [TestCase("MarkdownFormatter", CellKind.Markdown)]
    [TestCase("HTML", CellKind.Html)]
    [TestCase("Sparkline - line", CellKind.SparklineLine)]
    [TestCase("Sparkline - area", CellKind.SparklineArea)]
    [TestCase("Sparkline - bar", CellKind.SparklineBar)]
    [TestCase("Sparkline - column", CellKind.SparklineColumn)]
    public void A_kind_leaves_the_text_for_the_renderer(string? format, CellKind expected) =>
        Assert.That((CellFormatter.KindOf(format), Format("**<b>", format)), Is.EqualTo((expected, "**<b>")));

    [TestCase("[Measures].[Unit Sales] * 0 - 1234.5", "Currency", "(1.234,50 €)")]
    [TestCase("1234.5", "#,##0.00", "1.234,50")]
    [TestCase("DateSerial(2020, 3, 7)", "d/mmmm", "7.März")]
    [TestCase("FormatCurrency(1234.5) || MonthName(3)", "", "1.234,50 €März")]
    public void The_culture_gives_separators_names_and_currency(string formula, string format, string expected)
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        culture.NumberFormat =
            new NumberFormatInfo { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", CurrencySymbol = "€", CurrencyPositivePattern = 3 };
        culture.DateTimeFormat.DateSeparator = ".";
        culture.DateTimeFormat.MonthNames = [.. culture.DateTimeFormat.MonthNames.Select(name => name == "March" ? "März" : name)];

        CellSet cells = Demo.NewEngine(Demo.Options with { Culture = culture })
            .Execute($"WITH MEMBER [Measures].[It] AS {formula}, FORMAT_STRING = \"{format}\" SELECT [Measures].[It] ON 0 FROM [Sales]");

        Assert.That(cells.GetCell(0).FormattedValue, Is.EqualTo(expected));
    }

    [Test]
    public void Formats_that_share_a_cache_slot_stay_apart()
    {
        int[] labels = [.. Enumerable.Range(0, 3000), .. Enumerable.Range(0, 3000)];

        Assert.That(labels.AsParallel().AsOrdered().Select(label => Format(1, $"0\":{label}\"")), Is.EqualTo(labels.Select(label => $"1:{label}")));
    }

    private static string Format(object? value, string? format) => CellFormatter.Format(CellValue.OfObject(value), format, CultureInfo.InvariantCulture);
}
