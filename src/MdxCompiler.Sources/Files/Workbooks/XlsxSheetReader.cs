using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using MdxCompiler.Diagnostics;

namespace MdxCompiler.Sources.Files.Workbooks;

/// <summary>Streams the rows of a sheet out of its XML. It owns the package.</summary>
internal sealed partial class XlsxSheetReader(
    XlsxWorkbook workbook, XlsxPackage package, string part, List<MergedCell> merged)
    : SheetReader(workbook.Path, merged)
{
    // Excel's own limit is a sixteenth of this.
    private const int MaxLine = 1 << 24;

    private readonly XmlReader xml = package.Read(part);
    private int nextLine;
    private bool hasWarnedOfFormulas;

    public override void Dispose()
    {
        xml.Dispose();
        package.Dispose();
    }

    protected override bool ReadRow()
    {
        if (nextLine < Line && !MoveToRow())
        {
            return false;
        }

        // The file leaves out the rows that are blank.
        if (nextLine > Line || xml.IsEmptyElement)
        {
            return true;
        }

        int depth = xml.Depth;
        int column = -1;
        xml.Read();
        while (xml.Depth > depth)
        {
            if (xml.NodeType == XmlNodeType.Element && xml.LocalName == "c" && !xml.IsEmptyElement)
            {
                column = NextColumn(column);
                ReadCell(column);
            }
            else
            {
                column = xml.LocalName == "c" ? NextColumn(column) : column;
                xml.Skip();
            }
        }

        return true;
    }

    // What AutoSum and the Subtotal command write, and the totals row of a table.
    [GeneratedRegex("""
        ^\+?(?: (?:SUM\(|SUBTOTAL\(\d+,) \$?(?<column>[A-Z]{1,3})\$?\d+ : \$?\k<column>\$?\d+
              | SUBTOTAL\(1\d\d, [\w.]* \[ [^\[@\#] [^\]]* \] ) \)$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.CultureInvariant)]
    private static partial Regex TotalFormula();

    private static bool IsTotalOf(int column, string formula) =>
        TotalFormula().Match(formula) is { Success: true } match
        && match.Groups["column"] is var summed
        && (!summed.Success || CellReference.ColumnOf(summed.ValueSpan) == column);

    private static int Integer(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    // Strict workbooks write dates and times as ISO 8601 does.
    private static string IsoDate(string text) =>
        text is [_, _, _, _, '-', ..]
        && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var date)
            ? date.Year < 1900 ? date.TimeOfDay.ToString() : CellFormat.TextOf(date.DateTime)
            : text.TrimStart('T');

    // A row or a cell need not say where it is.
    private int NextColumn(int column) => xml.GetAttribute("r") is { } name ? CellReference.ColumnOf(name) : column + 1;

    private bool MoveToRow()
    {
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element && xml.LocalName == "row")
            {
                nextLine = xml.GetAttribute("r") is { } number ? Math.Max(Line, Integer(number)) : Line;
                return nextLine <= MaxLine ? true : throw new InvalidDataException($"No sheet has a row {nextLine}.");
            }
        }

        return false;
    }

    private void ReadCell(int column)
    {
        string? type = xml.GetAttribute("t");
        string? style = xml.GetAttribute("s");
        string? value = null;
        string? formula = null;
        int depth = xml.Depth;
        xml.Read();
        while (xml.Depth > depth)
        {
            switch (xml.LocalName)
            {
                case "v":
                    value = xml.ReadElementContentAsString();
                    break;
                case "is":
                    value = XlsxPackage.ReadRichText(xml);
                    type = "inlineStr";
                    break;
                case "f":
                    formula = xml.ReadElementContentAsString();
                    break;
                default:
                    xml.Skip();
                    break;
            }
        }

        xml.Read();
        if (formula is not null)
        {
            SumsItsColumn |= IsTotalOf(column, formula);
            if (value is null || (value.Length == 0 && type is null or "n"))
            {
                WarnOfFormula(column, $"This formula has no saved result, and is read as {CellText.UnsavedFormula}.");
                Set(column, CellText.UnsavedFormula);
            }
            else if (value == "0" && workbook.AwaitsCalculation)
            {
                WarnOfFormula(column, "This formula's saved result is 0, and was probably never worked out.");
            }
        }

        if (value is { Length: > 0 })
        {
            SetValue(column, value, type, style);
        }
    }

    private void SetValue(int column, string value, string? type, string? style)
    {
        if (type is null or "n"
            && double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
        {
            CellFormat format = workbook.FormatOf(style is null ? 0 : Integer(style));
            Set(column, format.TextOf(number, workbook.StartsIn1904), format.IsNumber);
            return;
        }

        Set(column, type switch
        {
            "s" => workbook.SharedTexts[Integer(value)],
            "b" => value is "1" or "true" ? bool.TrueString : bool.FalseString,
            "d" => IsoDate(value),
            "inlineStr" => value,
            _ => XlsxPackage.Unescape(value),
        });
    }

    private void WarnOfFormula(int column, string problem)
    {
        if (!hasWarnedOfFormulas)
        {
            hasWarnedOfFormulas = true;
            var place = new Place(workbook.Path, Line, column + 1);
            workbook.Monitor.Warn(place, Problems.Assumed($"{problem} {CellText.RecalculateAdvice}"));
        }
    }
}
