using System.Globalization;
using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using MdxCompiler.Diagnostics;

namespace MdxCompiler.Sources.Files.Workbooks;

/// <summary>
/// A workbook of Excel 2003 or earlier, through ExcelDataReader. An encrypted one of any age comes here too.
/// </summary>
internal sealed class XlsWorkbook : Workbook
{
    private readonly List<SheetSummary> sheets = [];
    private readonly BiffRecords? records;

    public XlsWorkbook(string path, LoadMonitor monitor)
        : base(path, monitor)
    {
        // ExcelDataReader asks for Windows-1252 by number, whatever the workbook holds.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using IExcelDataReader reader = OpenReader();
        do
        {
            sheets.Add(new SheetSummary(reader.Name, reader.VisibleState == "visible" && reader.FieldCount > 0));
        }
        while (Step(reader.NextResult));

        records = BiffRecords.Read(path);
        if (records is null)
        {
            monitor.Warn(new Place(path), Problems.Assumed(
                "Errors such as #DIV/0! cannot be told from empty cells in this workbook."
                + " Save it as .xlsx, unprotected."));
        }
    }

    protected override IReadOnlyList<SheetSummary> Sheets => sheets;

    protected override SheetReader OpenSheet(int index)
    {
        IExcelDataReader reader = OpenReader();
        try
        {
            for (int skipped = 0; skipped < index; skipped++)
            {
                Step(reader.NextResult);
            }

            return new Reader(this, reader, records?.ErrorsOf(index) ?? []);
        }
        catch
        {
            reader.Dispose();
            throw;
        }
    }

    private IExcelDataReader OpenReader()
    {
        FileStream stream = TextFile.OpenBytes(Path);
        try
        {
            return Step(() => ExcelReaderFactory.CreateReader(stream));
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    private T Step<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (InvalidPasswordException failure)
        {
            throw Unreadable(Path, "It is protected by a password. Save a copy without one.", failure);
        }
        catch (Exception failure) when (failure is ExcelReaderException or NullReferenceException)
        {
            throw Damaged(Path, failure);
        }
    }

    private sealed class Reader(
        XlsWorkbook workbook, IExcelDataReader rows, Dictionary<(int Line, int Column), string> errors)
        : SheetReader(workbook.Path, MergedCellsOf(rows))
    {
        private readonly Dictionary<int, CellFormat> formats = [];
        private readonly bool startsIn1904 = workbook.records?.StartsIn1904 == true;

        public override void Dispose() => rows.Dispose();

        protected override bool ReadRow()
        {
            if (!workbook.Step(rows.Read))
            {
                return false;
            }

            for (int column = 0; column < rows.FieldCount; column++)
            {
                object? value = rows.GetValue(column);
                Set(column, TextOf(value, column), value is double or int && FormatOf(column).IsNumber);
            }

            return true;
        }

        private static IEnumerable<MergedCell> MergedCellsOf(IExcelDataReader rows) =>
            (rows.MergeCells ?? [])
                .Select(range => new MergedCell(range.FromColumn, range.FromRow + 1, range.ToRow + 1));

        private string TextOf(object? value, int column) => value switch
        {
            null => errors.GetValueOrDefault((Line, column), ""),
            double number => FormatOf(column).TextOf(number, startsIn1904),
            int number => FormatOf(column).TextOf(number, startsIn1904),

            // ExcelDataReader makes a date of a time of day as well.
            DateTime date => FormatOf(column).TextOf(CellFormat.DaysOf(date, startsIn1904), startsIn1904),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!.Trim(),
        };

        private CellFormat FormatOf(int column)
        {
            int id = rows.GetNumberFormatIndex(column);
            if (!formats.TryGetValue(id, out CellFormat? format))
            {
                formats[id] = format = CellFormat.Of(id, rows.GetNumberFormatString(column));
            }

            return format;
        }
    }
}
