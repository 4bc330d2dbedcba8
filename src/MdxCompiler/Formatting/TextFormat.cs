using System.Globalization;
using MdxCompiler.Model;

namespace MdxCompiler.Formatting;

/// <summary>
/// A pattern in which <c>&lt;</c> stands for the value in lower case and <c>&gt;</c> for the value in upper case, as in
/// <c>|&gt;|style=red</c>. Numbers print plainly, and have the usual sections.
/// </summary>
internal sealed class TextFormat : CellFormat
{
    private readonly FormatToken[][] sections;
    private readonly CellFormat others;

    private TextFormat(FormatToken[][] sections, CellFormat others)
    {
        this.sections = sections;
        this.others = others;
    }

    /// <param name="sections">The tokens of a text pattern.</param>
    /// <param name="others">The same pattern read as one for numbers.</param>
    public static CellFormat Of(List<List<FormatToken>> sections, CellFormat others)
    {
        // Mondrian prints 5 under "<0" as 50. A pattern with digits is meant for numbers, and its signs are text.
        List<FormatToken> shown = sections[0][..EndOfValuePart(sections[0])];
        string? caseCode = shown.FindLast(IsCaseCode).Text;
        return caseCode is null || sections.Exists(HasDigits)
            ? new CaseOnly(caseCode, others)
            : new TextFormat([.. sections.Select(PartsOf)], others);
    }

    // As in Mondrian, sections are for numbers, and leave a text alone.
    public override string FormatText(string text, CultureInfo culture) => sections switch
    {
        [[var only]] => ChangeCase(text, only.Text, culture),
        [var parts] =>
            string.Concat(parts.Select(part => part.IsCode ? ChangeCase(text, part.Text, culture) : part.Text)),
        _ => text,
    };

    public override void WriteNumber(ref Utf8Buffer text, double number, CultureInfo culture)
    {
        int index = number < 0 ? 1 : number == 0 ? 2 : 0;
        bool hasOwnSection = index > 0 && index < sections.Length && sections[index].Length > 0;
        CellValue shown = CellValue.Of(hasOwnSection ? Math.Abs(number) : number);
        WriteSection(ref text, sections[hasOwnSection ? index : 0], shown, culture);
    }

    public override void WriteDate(ref Utf8Buffer text, DateTime date, CultureInfo culture) =>
        WriteSection(ref text, sections[0], CellValue.Of(date), culture);

    public override void WriteEmpty(ref Utf8Buffer text, CultureInfo culture) => others.WriteEmpty(ref text, culture);

    private static void WriteSection(ref Utf8Buffer text, FormatToken[] parts, CellValue value, CultureInfo culture)
    {
        foreach (FormatToken part in parts)
        {
            if (part.IsCode)
            {
                GeneralFormat.Plain.Write(ref text, value, culture);
            }
            else
            {
                text.Append(part.Text);
            }
        }
    }

    // The value is written once, in the case of the last code. VB's placeholders "@", "&" and "!" do nothing.
    private static FormatToken[] PartsOf(List<FormatToken> section)
    {
        int end = EndOfValuePart(section);
        int value = section[..end].FindLastIndex(IsCaseCode);
        return
        [
            .. FormatLexer.JoinTexts(section.Select((token, index) =>
                index >= end ? token with { IsCode = false }
                : token.IsCode && index != value ? new FormatToken("", IsCode: false)
                : token))
        ];
    }

    // What follows the value's closing bar is for a front end, and holds no codes.
    private static int EndOfValuePart(List<FormatToken> section) =>
        section.FindIndex(Math.Min(1, section.Count), token => token.Text == "|") is >= 0 and int bar
            ? bar
            : section.Count;

    private static bool HasDigits(List<FormatToken> section) =>
        section[..EndOfValuePart(section)].Exists(token => token.Text is "0" or "#");

    private static bool IsCaseCode(FormatToken token) => token.Is("<") || token.Is(">");

    private static string ChangeCase(string text, string? code, CultureInfo culture) => code switch
    {
        ">" => text.ToUpper(culture),
        "<" => text.ToLower(culture),
        _ => text,
    };

    /// <summary>A pattern that starts like one for texts, but has no place of its own for them.</summary>
    private sealed class CaseOnly(string? caseCode, CellFormat others) : CellFormat
    {
        public override string FormatText(string text, CultureInfo culture) => ChangeCase(text, caseCode, culture);

        public override void WriteNumber(ref Utf8Buffer text, double number, CultureInfo culture) =>
            others.WriteNumber(ref text, number, culture);

        public override void WriteEmpty(ref Utf8Buffer text, CultureInfo culture) =>
            others.WriteEmpty(ref text, culture);
    }
}
