using System.Buffers;
using System.Globalization;
using MdxCompiler.Formatting;
using MdxCompiler.Model;

namespace MdxCompiler.Rendering;

/// <summary>Writes fields and lines of CSV as UTF-8, and passes them on in batches of whole lines.</summary>
internal ref struct CsvLines(Action<ReadOnlySpan<byte>> output, string newLine)
{
    private const int BatchBytes = 8 << 10;

    // Semicolons and tabs too, because spreadsheets in many regions split lines at those.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");
    private static readonly SearchValues<char> FormulaStarts = SearchValues.Create("=+-@＝＋－＠");

    private Utf8Buffer text;
    private int startOfLine;
    private bool hasField;

    public void Add(string field)
    {
        StartField();
        bool isQuoted = field.AsSpan().ContainsAny(NeedQuotes);
        text.Append(isQuoted ? "\"" : "");
        text.Append(LooksLikeFormula(field) ? "'" : "");
        ReadOnlySpan<char> rest = field;
        while (isQuoted && rest.IndexOf('"') is >= 0 and int quote)
        {
            text.Append(rest[..quote]);
            text.Append("\"\""u8);
            rest = rest[(quote + 1)..];
        }

        text.Append(rest);
        text.Append(isQuoted ? "\"" : "");
    }

    public void Add(CellValue value)
    {
        if (value.IsEmpty)
        {
            StartField();
        }
        else if (value.Number is double number)
        {
            StartField();
            text.Append(double.IsNegativeInfinity(number) ? "'" : "");
            ShortestDecimal.Write(ref text, number);
        }
        else if (value.Date is DateTime date)
        {
            StartField();
            IsoDates.WritePlain(ref text, date);
        }
        else
        {
            Add(value.Kind == CellValueKind.Error ? Pivot.ErrorText : value.ToString());
        }
    }

    public void EndLine()
    {
        // Readers skip a blank line, and would lose the row.
        text.Append(text.Length == startOfLine ? "\"\"" : "");
        text.Append(newLine);
        if (text.Length >= BatchBytes)
        {
            output(text.Written);
            text.Length = 0;
        }

        startOfLine = text.Length;
        hasField = false;
    }

    public void End()
    {
        output(text.Written);
        text.Dispose();
    }

    private static bool LooksLikeFormula(string field) =>
        field is ['\t' or '\r' or '\n', ..]
        || (field.AsSpan().TrimStart() is [char first, ..]
            && FormulaStarts.Contains(first) && !IsNegativeNumber(field));

    private static bool IsNegativeNumber(string field) =>
        field is ['-', >= '0' and <= '9', ..]
        && double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    private void StartField()
    {
        if (hasField)
        {
            text.AppendAscii(',');
        }

        hasField = true;
    }
}
