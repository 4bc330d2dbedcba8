using System.IO.Compression;

namespace MdxCompiler.Tests.Sources;

internal sealed class BinaryFileTests : FolderFixture
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    [TestCase("t.parquet", "MDX5007 t.parquet: The file cannot be read as Parquet.")]
    [TestCase("t.xlsx", "MDX5009 t.xlsx: The workbook cannot be read.")]
    public void RefusesADamagedFile(string name, string message) => Assert.That(Refusal(Write(name, "PK and then nothing of the kind, at some length")), Does.StartWith(message));

    [Test]
    public void ReadsAWorkbookWithATitleCodesAndMergedCells()
    {
        string path = WriteWorkbook(
            Row(1, Text("A1", "Sales")) + Row(3, Text("A3", "Day"), Text("B3", "Zip"), Text("C3", "Shop"), Text("D3", "N"))
            + Row(4, Number("A4", "43832", style: 1), Number("B4", "501", style: 2), Text("C4", "x"), Number("D4", "1.234"))
            + Row(5, Number("A5", "43833", style: 1), Number("B5", "502", style: 2), Number("D5", "0.30000000000000004")),
            """<mergeCells><mergeCell ref="C4:C5"/></mergeCells>""");
        MdxEngine engine = Load(path);
        Assert.That(Report(engine, "[Time].[Day].Members"), Is.EqualTo("Jan 02 2020=1.234 Jan 03 2020=0.3"));
        Assert.That(Report(engine, "[Zip].Children"), Is.EqualTo("00501=1.234 00502=0.3"));
        Assert.That(Report(engine, "[Shop].Children"), Is.EqualTo("x=1.534"));
    }

    [Test]
    public void ReportsAnErrorCell()
    {
        WriteWorkbook(Row(1, Text("A1", "K"), Text("B1", "N")) + Row(2, Text("A2", "a"), """<c r="B2" t="e"><v>#DIV/0!</v></c>"""));
        Assert.That(Refusal(Write("m.yaml", "cubes: [{ name: C, source: t.xlsx, measures: [N] }]")), Does.StartWith("MDX5003 t.xlsx (2,2): Column 'N' holds '#DIV/0!'"));
    }

    [Test]
    public void NamesTheSheetsForAnUnknownOne()
    {
        string path = WriteWorkbook(Row(1, Text("A1", "K")));
        Write("t.xlsx.read.yaml", "sheet: Other");
        Assert.That(Refusal(path), Does.EndWith("There is no sheet 'Other'. The sheets are 'Data'."));
    }

    private static string Row(int line, params string[] cells) => $"""<row r="{line}">{string.Concat(cells)}</row>""";

    private static string Text(string cell, string text) => $"""<c r="{cell}" t="inlineStr"><is><t>{text}</t></is></c>""";

    private static string Number(string cell, string number, int style = 0) => $"""<c r="{cell}" s="{style}"><v>{number}</v></c>""";

    private string WriteWorkbook(string rows, string after = "")
    {
        using ZipArchive archive = ZipFile.Open(PathOf("t.xlsx"), ZipArchiveMode.Create);
        Add("xl/workbook.xml", $"""<workbook xmlns="{Main}" xmlns:r="{Relationships}"><sheets><sheet name="Data" sheetId="1" r:id="one"/></sheets></workbook>""");
        Add("xl/_rels/workbook.xml.rels", $"""
            <Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
            <Relationship Id="one" Type="{Relationships}/worksheet" Target="worksheets/sheet1.xml"/><Relationship Id="two" Type="{Relationships}/styles" Target="styles.xml"/>
            </Relationships>
            """);
        Add("xl/styles.xml", $"""
            <styleSheet xmlns="{Main}"><numFmts><numFmt numFmtId="164" formatCode="00000"/></numFmts>
            <cellXfs><xf numFmtId="0"/><xf numFmtId="14" applyNumberFormat="1"/><xf numFmtId="164" applyNumberFormat="1"/></cellXfs></styleSheet>
            """);
        Add("xl/worksheets/sheet1.xml", $"""<worksheet xmlns="{Main}"><sheetData>{rows}</sheetData>{after}</worksheet>""");
        return PathOf("t.xlsx");

        void Add(string part, string xml)
        {
            using var writer = new StreamWriter(archive.CreateEntry(part).Open());
            writer.Write(xml);
        }
    }
}
