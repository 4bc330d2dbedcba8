using System.Globalization;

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

        // A number under a date or text pattern prints the pattern, which shows the user what went wrong.
        NumberLayout? Section(int index) => index >= sections.Count || sections[index].Count == 0 ? null
            : NumberLayoutParser.Parse(kind == PatternKind.Number ? sections[index] : [.. sections[index].Select(token => token with { IsCode = false })]);

        bool showsSign = kind is PatternKind.Number or PatternKind.Undecided || sections.Count > 1;
        var numbers = new NumberFormat(Section(0)!, Section(1), Section(2), Section(3), showsSign);
        return kind switch
        {
            PatternKind.Date => new DateFormat(sections[0], numbers),
            PatternKind.Text => new TextFormat(sections[0], numbers),
            _ => numbers,
        };
    }

    /// <summary>Up to four sections: for positive numbers, negative ones, zero and empty.</summary>
    private sealed class NumberFormat(NumberLayout positive, NumberLayout? negative, NumberLayout? zero, NumberLayout? empty, bool showsSign) : CellFormat
    {
        private static readonly DateTime SerialZero = new(1899, 12, 30);

        public override string FormatNumber(double number, CultureInfo culture)
        {
            // A negative number too small to show counts as zero; a positive one does not.
            if (number == 0 || (number < 0 && (negative ?? positive).RoundsToZero(number)))
            {
                return ((number == 0 || negative is not null ? zero : null) ?? positive).Format(0, signed: false, culture);
            }

            return number < 0 && negative is not null ? negative.Format(number, signed: false, culture) : positive.Format(number, showsSign, culture);
        }

        public override string FormatDate(DateTime date, CultureInfo culture) => FormatNumber((date - SerialZero).TotalDays, culture);

        public override string FormatEmpty(CultureInfo culture) => empty?.Format(0, signed: false, culture) ?? "";
    }

    /// <summary>Changes the case of a text. VB's placeholders are accepted, and as in Mondrian do nothing.</summary>
    private sealed class TextFormat(List<FormatToken> tokens, CellFormat others) : CellFormat
    {
        private readonly string? caseCode = tokens.FindLast(token => token.Is("<") || token.Is(">")).Text;

        public override string FormatText(string text, CultureInfo culture) => caseCode switch
        {
            ">" => text.ToUpper(culture),
            "<" => text.ToLower(culture),
            _ => text,
        };

        public override string FormatNumber(double number, CultureInfo culture) => others.FormatNumber(number, culture);

        public override string FormatEmpty(CultureInfo culture) => others.FormatEmpty(culture);
    }
}
