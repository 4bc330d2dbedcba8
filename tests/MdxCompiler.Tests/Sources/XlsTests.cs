using System.Text;
using OpenMcdf;

namespace MdxCompiler.Tests.Sources;

/// <summary>Workbooks of Excel 97, written record by record as [MS-XLS] describes them.</summary>
internal sealed class XlsTests : FolderFixture
{
    private const byte DivisionByZero = 0x07;
    private const byte NotAvailable = 0x2A;

    // The built-in formats of styles 0 to 3: general, a date, an East Asian date and a time.
    private static readonly byte[] FormatIds = [0, 14, 31, 20];

    [Test]
    public void ReportsAnErrorCell([Values] bool isFormula)
    {
        byte[] error = isFormula
            ? Cell(0x0006, 2, 1, 0, [2, 0, DivisionByZero, 0, 0, 0, 0xFF, 0xFF, .. new byte[8]])
            : Cell(0x0205, 2, 1, 0, [DivisionByZero, 1]);
        string path =
            WriteWorkbook(Text(0, 0, "K"), Text(0, 1, "N"), Text(1, 0, "a"), Number(1, 1, 1), Text(2, 0, "b"), error);
        Assert.That(Refusal(path), Does.StartWith("MDX5003 t.xls (3,2): Column 'N' holds '#DIV/0!'"));
    }

    [Test]
    public void ReadsNotAvailableAsNoValue()
    {
        string path = WriteWorkbook(
            Text(0, 0, "K"), Text(0, 1, "N"), Text(1, 0, "a"), Number(1, 1, 1),
            Text(2, 0, "a"), Cell(0x0205, 2, 1, 0, [NotAvailable, 1]));
        Assert.That(Report(Load(path), "[K].Children"), Is.EqualTo("a=1"));
        Assert.That(WarningText(), Does.Contain("t.xls (3,2): '#N/A' in column 'N' is read as no value."));
    }

    [Test]
    public void TellsDatesFromTimes([Values(1, 2)] byte dateStyle, [Values] bool startsIn1904)
    {
        string path = WriteWorkbook(
            startsIn1904,
            Text(0, 0, "Start"), Text(0, 1, "Day"), Text(0, 2, "N"),
            Number(1, 0, 0.5, style: 3), Number(1, 1, startsIn1904 ? 43830 : 45292, dateStyle), Number(1, 2, 1));
        MdxEngine engine = Load(path);
        Assert.That(Report(engine, "[Time].[Day].Members"), Is.EqualTo("Jan 01 2024=1"));
        Assert.That(Report(engine, "[Start].Children"), Is.EqualTo("12:00:00=1"));
        Assert.That(Warnings, Is.Empty);
    }

    private static byte[] Record(ushort id, byte[] body) =>
        [.. BitConverter.GetBytes(id), .. BitConverter.GetBytes((ushort)body.Length), .. body];

    private static byte[] Begin(byte kind) => Record(0x0809, [0, 6, kind, 0, .. new byte[12]]);

    private static byte[] Cell(ushort id, byte row, byte column, byte style, byte[] value) =>
        Record(id, [row, 0, column, 0, style, 0, .. value]);

    private static byte[] Text(byte row, byte column, string text) =>
        Cell(0x0204, row, column, 0, [(byte)text.Length, 0, 0, .. Encoding.ASCII.GetBytes(text)]);

    private static byte[] Number(byte row, byte column, double number, byte style = 0) =>
        Cell(0x0203, row, column, style, BitConverter.GetBytes(number));

    private string WriteWorkbook(params byte[][] cells) => WriteWorkbook(startsIn1904: false, cells);

    private string WriteWorkbook(bool startsIn1904, params byte[][] cells)
    {
        byte[] end = Record(0x000A, []);
        byte[] styles =
            [.. FormatIds.SelectMany(id => Record(0x00E0, [0, 0, id, 0, 0, 0, 0, 0, 0, 4, .. new byte[10]]))];
        byte[] start = [.. Begin(0x05), .. Record(0x0022, [Convert.ToByte(startsIn1904), 0]), .. styles];
        int sheetStart = start.Length + SheetEntry(0).Length + end.Length;
        using var root = RootStorage.Create(PathOf("t.xls"));
        using CfbStream stream = root.CreateStream("Workbook");
        stream.Write(
            [.. start, .. SheetEntry(sheetStart), .. end, .. Begin(0x10), .. cells.SelectMany(cell => cell), .. end]);
        return PathOf("t.xls");

        static byte[] SheetEntry(int position) =>
            Record(0x0085, [.. BitConverter.GetBytes(position), 0, 0, 1, 0, (byte)'S']);
    }
}
