using System.Globalization;
using MdxCompiler.Model;

namespace MdxCompiler.Formatting;

/// <summary>The formats that are spelled out in VB's codes.</summary>
internal static class PatternFormat
{
    public static CellFormat Parse(string pattern)
    {
        (PatternKind kind, List<List<FormatToken>> sections) = FormatLexer.Split(pattern);
        if (sections[0].Count == 0)
        {
            return GeneralFormat.Plain;
        }

        // The comma in "Week", yyyy is no reason to take it for a number pattern.
        if (kind == PatternKind.Number && !sections.Exists(section => section.Exists(NumberLayoutParser.IsPlaceholder)))
        {
            (kind, sections) = FormatLexer.Split(pattern, PatternKind.Date);
        }

        return kind switch
        {
            PatternKind.Date => new DateFormat(sections[0], ForStrayNumbers(pattern)),
            PatternKind.Text => TextFormat.Of(sections, ForStrayNumbers(pattern)),
            _ => ForNumbers(sections, showsSign: true),
        };
    }

    // "Units 0" starts like a date pattern, yet has a place for a number. One that has none is printed, which shows
    // what went wrong.
    private static NumberFormat ForStrayNumbers(string pattern)
    {
        List<List<FormatToken>> sections = FormatLexer.Split(pattern, PatternKind.Number).Sections;
        return ForNumbers(
            sections, showsSign: sections.Count > 1 || sections[0].Exists(NumberLayoutParser.IsPlaceholder));
    }

    private static NumberFormat ForNumbers(List<List<FormatToken>> sections, bool showsSign)
    {
        return new NumberFormat(Section(0)!, Section(1), Section(2), Section(3), showsSign);

        NumberLayout? Section(int index) =>
            index < sections.Count && sections[index].Count > 0 ? NumberLayoutParser.Parse(sections[index]) : null;
    }

    /// <summary>Up to four sections: for positive numbers, negative ones, zero and empty.</summary>
    private sealed class NumberFormat(
        NumberLayout positive,
        NumberLayout? negative,
        NumberLayout? zero,
        NumberLayout? empty,
        bool showsSign) : CellFormat
    {
        public override void WriteNumber(ref Utf8Buffer text, double number, CultureInfo culture)
        {
            if (number is > 0 or double.NaN)
            {
                positive.Write(ref text, number, signed: false, culture);
            }
            else if (number < 0 && negative?.RoundsToZero(number) == false)
            {
                negative.Write(ref text, number, signed: false, culture);
            }
            else
            {
                // A number too small for the negative section goes where zero does, and keeps its sign if it shows
                // there.
                bool isLikeZero = number == 0 || negative is not null;
                NumberLayout layout = isLikeZero ? zero ?? positive : positive;
                bool isSigned = showsSign && (layout.HasDigits ? !layout.RoundsToZero(number) : !isLikeZero);
                layout.Write(ref text, number, isSigned, culture);
            }
        }

        public override void WriteDate(ref Utf8Buffer text, DateTime date, CultureInfo culture) =>
            WriteNumber(ref text, SerialDates.ToNumber(date), culture);

        public override void WriteEmpty(ref Utf8Buffer text, CultureInfo culture) =>
            empty?.Write(ref text, 0, signed: false, culture);
    }
}
