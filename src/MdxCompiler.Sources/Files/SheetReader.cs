using System.Globalization;
using System.Text;
using System.Xml;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using MdxCompiler.Diagnostics;

namespace MdxCompiler.Sources.Files;

/// <summary>Reads one sheet of a workbook. Numbers and dates come out as invariant text, to be typed like cells that were entered as text.</summary>
internal sealed class SheetReader : RecordReader
{
    private readonly string path;
    private readonly IExcelDataReader workbook;
    private readonly ILookup<int, CellRange> mergedByTop;
    private readonly Dictionary<int, (string Text, int LastLine)> mergedAbove = [];
    private readonly Dictionary<string, string> errors;
    private string[] cells = [];

    public SheetReader(string path, string? sheet, LoadMonitor monitor)
    {
        // ExcelDataReader asks for Windows-1252 by number, whatever the workbook holds.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        this.path = path;
        FileStream stream = TextFile.OpenBytes(path);
        try
        {
            workbook = Guard(() => ExcelReaderFactory.CreateReader(stream));
            mergedByTop = Guard(() => GoTo(sheet, monitor)).ToLookup(range => range.FromRow + 1);
            errors = Guard(() => ErrorCells.Of(path, workbook.Name));
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public override int Count => cells.Length;

    public override ReadOnlySpan<char> this[int cell] => cell < Count ? cells[cell] : default;

    public static bool IsWorkbook(string path) => Path.GetExtension(path).ToUpperInvariant() is ".XLSX" or ".XLSM" or ".XLSB" or ".XLS";

    public override bool Read() => Guard(() =>
    {
        if (!workbook.Read())
        {
            return false;
        }

        Line++;
        cells = [.. Enumerable.Range(0, workbook.FieldCount).Select(TextOf)];

        // A label merged over several rows stands for each of them; a number does not, or it would count twice.
        foreach (CellRange range in mergedByTop[Line].Where(range => range.FromColumn < Count && workbook.GetValue(range.FromColumn) is string or DateTime))
        {
            mergedAbove[range.FromColumn] = (cells[range.FromColumn], range.ToRow + 1);
        }

        return true;
    });

    public override void Dispose() => workbook.Dispose();

    private CellRange[] GoTo(string? wanted, LoadMonitor monitor)
    {
        List<(string Name, bool HasData)> sheets = [];
        do
        {
            sheets.Add((workbook.Name, workbook.VisibleState == "visible" && workbook.FieldCount > 0));
        }
        while (workbook.NextResult());

        string names = string.Join(", ", sheets.Select(sheet => $"'{sheet.Name}'"));
        int index = wanted is null ? Math.Max(0, sheets.FindIndex(sheet => sheet.HasData))
            : sheets.FindIndex(sheet => sheet.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase));
        if (index < 0)
        {
            throw new Place(path).Error(Problems.SourceFailed($"There is no sheet '{wanted}'. The sheets are {names}."));
        }

        if (wanted is null && sheets.Count(sheet => sheet.HasData) > 1)
        {
            monitor.Warn(
                new Place(path), Problems.Assumed($"Of the sheets {names}, only '{sheets[index].Name}' is read.{ReadSettings.Advice(path, "'sheet: NAME'")}"));
        }

        workbook.Reset();
        for (int skipped = 0; skipped < index; skipped++)
        {
            workbook.NextResult();
        }

        return workbook.MergeCells ?? [];
    }

    private string TextOf(int cell) => workbook.GetValue(cell) switch
    {
        null when errors.Count > 0 && errors.TryGetValue(ErrorCells.ReferenceOf(Line, cell), out string? error) => error,
        null => mergedAbove.TryGetValue(cell, out (string Text, int LastLine) merged) && Line <= merged.LastLine ? merged.Text : "",

        // A code that is shown with its leading zeros.
        double number when workbook.GetNumberFormatString(cell) is { Length: > 1 } format && format.All(digit => digit == '0') && double.IsInteger(number) =>
            number.ToString(format, CultureInfo.InvariantCulture),

        // Excel keeps 15 digits; more are the noise of binary arithmetic.
        double number => number.ToString("G15", CultureInfo.InvariantCulture),
        DateTime date => date.ToString("yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture),
        var other => Convert.ToString(other, CultureInfo.InvariantCulture)!.Trim(),
    };

    private T Guard<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception failure) when (failure is ExcelReaderException or InvalidDataException or XmlException or FormatException or ArgumentException
            or InvalidOperationException or NotSupportedException or OverflowException or IndexOutOfRangeException or NullReferenceException)
        {
            string reason = failure is InvalidPasswordException ? "It is protected by a password." : "It is damaged, or is not an Excel file.";
            throw new MdxException([new Place(path).Report(Problems.MalformedFile($"The workbook cannot be read. {reason}"))], failure);
        }
    }
}
