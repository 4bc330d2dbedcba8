using System.IO.Compression;

namespace MdxCompiler.Tests.Sources;

internal sealed class XlsxTests : WorkbookFixture
{
    private const string Days = "[Time].[Day].Members";

    [Test]
    public void ReadsATitleCodesAndMergedCells()
    {
        FormatId = 164;
        FormatCode = "00000";
        string path = WriteWorkbook(
            Header("Sales") + Row() + Header("Day", "Zip", "Shop", "N", "M")
            + Row(Number("43832", style: 2), Number("501", style: 1), Text("x"), Number("1.234"), Number("7"))
            + Row(Number("43833", style: 2), Number("502", style: 1), "<c/>", Number("0.30000000000000004")),
            """<mergeCells><mergeCell ref="C4:C5"/><mergeCell ref="E4:E5"/></mergeCells>""");
        MdxEngine engine = Load(path);
        Assert.That(Report(engine, Days), Is.EqualTo("Jan 02 2020=1.234/7 Jan 03 2020=0.3/"));
        Assert.That(Report(engine, "[Zip].Children"), Is.EqualTo("00501=1.234/7 00502=0.3/"));
        Assert.That(Report(engine, "[Shop].Children"), Is.EqualTo("x=1.534/7"));
    }

    [TestCase(14, null)]
    [TestCase(22, null)]
    [TestCase(31, null)]
    [TestCase(57, null)]
    [TestCase(20, null, TestName = "ADateShownAsItsTime")]
    [TestCase(164, @"[$-407]dd\.\ mmmm\ yyyy;@")]
    [TestCase(164, "yyyy\"年\"m\"月\"")]
    [TestCase(164, "mmm")]
    [TestCase(164, "yyyy-mm-dd hh:mm:ss.000")]
    public void KnowsADateByItsFormat(int id, string? code)
    {
        FormatId = id;
        FormatCode = code;
        string path = WriteWorkbook(Header("K", "N") + Row(Number("45292.5", style: 1), Number("1")));
        Assert.That(Report(Load(path), Days), Is.EqualTo("Jan 01 2024=1"));
    }

    [TestCase("0.00 \"days\"")]
    [TestCase(@"#,##0\ [$USD];[Red]\-#,##0\ [$USD]")]
    [TestCase("[Red]General")]
    [TestCase(@"0\d")]
    [TestCase("0.00E+00")]
    public void TakesNoOtherFormatForADate(string code)
    {
        FormatId = 164;
        FormatCode = code;
        string path = WriteWorkbook(Header("K", "N") + Row(Text("a"), Number("45292", style: 1)));
        Assert.That(Report(Load(path), "[K].Children"), Is.EqualTo("a=45292"));
    }

    [TestCase(20, null, "0.5", "12:00:00")]
    [TestCase(164, "h:mm AM/PM", "0.25", "06:00:00")]
    [TestCase(164, "[h]:mm", "1.5", "1.12:00:00")]
    public void TakesATimeForNoDate(int id, string? code, string days, string text)
    {
        FormatId = id;
        FormatCode = code;
        MdxEngine engine = Load(WriteWorkbook(
            Header("Start", "Day", "N") + Row(Number(days, style: 1), Number("45292", style: 2), Number("1"))));
        Assert.That(Report(engine, Days), Is.EqualTo("Jan 01 2024=1"));
        Assert.That(Report(engine, "[Start].Children"), Is.EqualTo($"{text}=1"));
    }

    [Test]
    public void CountsDaysFrom1904WhereTheWorkbookDoes([Values("1", "true")] string flag)
    {
        WorkbookProperties = $"<workbookPr date1904='{flag}'/>";
        string path = WriteWorkbook(Header("Day", "N") + Row(Number("43830", style: 1), Number("1")));
        Assert.That(Report(Load(path), Days), Is.EqualTo("Jan 01 2024=1"));
    }

    [Test]
    public void ReadsAStrictWorkbook([Values("2024-01-01", "2024-01-01T23:30:00.000Z")] string date)
    {
        IsStrict = true;
        string path = WriteWorkbook(Header("Day", "N") + Row($"<c s='1' t='d'><v>{date}</v></c>", Number("1")));
        Assert.That(Report(Load(path), Days), Is.EqualTo("Jan 01 2024=1"));
    }

    [Test]
    public void ReadsSharedTextsInRunsAndCellsByTheirNames()
    {
        SharedStrings = """
            <si><t/></si><si/>
            <si><r><rPr><b/></rPr><t xml:space="preserve">a </t></r><r><t>b_x0021_</t></r><rPh><t>sound</t></rPh></si>
            """;
        string path = WriteWorkbook(Header("K", "Paid", "N") + """
            <row r="7">
              <c r="A7" t="s"> <v>2</v> </c> <c r="B7" t="b"><v>1</v></c> <c r="C7"><f>1+1</f><v>2</v></c>
            </row>
            <row r="8"><c r="A8" t="str"><f>""</f><v></v></c><c r="C8"><v>3</v></c></row>
            """);
        Assert.That(Report(Load(path), "[K].Children"), Is.EqualTo("(none)=3 a b!=2"));
        Assert.That(Warnings, Is.Empty);
    }

    [Test]
    public void ReportsAnErrorCell([Values("t.xlsx", "m.yaml")] string model)
    {
        WriteWorkbook(Header("K", "N") + Row(Text("a"), Number("1")) + Row(Text("b"), "<c t='e'><v>#DIV/0!</v></c>"));
        Write("m.yaml", AmountModel);
        Assert.That(Refusal(PathOf(model)), Does.StartWith("MDX5003 t.xlsx (3,2): Column 'N' holds '#DIV/0!'"));
    }

    [Test]
    public void ReportsAFormulaWithoutAResult([Values("", "<v/>")] string result)
    {
        WriteWorkbook(Header("K", "N") + Row(Text("a"), Number("1")) + Row(Text("b"), $"<c><f>2*3</f>{result}</c>"));
        Assert.That(
            Refusal(Write("m.yaml", AmountModel)),
            Does.StartWith("MDX5003 t.xlsx (3,2)").And.EndWith("save it, so that its formulas have results."));
    }

    [Test]
    public void WarnsOfAZeroThatWasNeverWorkedOut()
    {
        WorkbookProperties = "<calcPr fullCalcOnLoad='1'/>";
        Load(WriteWorkbook(Header("K", "N") + Row(Text("a"), "<c><f>2*3</f><v>0</v></c>")));
        Assert.That(WarningText(), Does.Contain("t.xlsx (2,2): This formula's saved result is 0"));
    }

    [TestCase("SUM(B2:B3)", "a=1 b=2")]
    [TestCase("SUBTOTAL(9,$B$2:$B$3)", "a=1 b=2")]
    [TestCase("SUBTOTAL(109,Table1[N])", "a=1 b=2")]
    [TestCase("SUM(C2:C3)", "a=1 b=2 Jumlah=3")]
    [TestCase("SUBTOTAL(103,Table1[[#This Row],[K]])", "a=1 b=2 Jumlah=3")]
    public void KnowsATotalInAnyLanguageByItsFormula(string formula, string expected)
    {
        string path = WriteWorkbook(
            Header("K", "N") + Row(Text("a"), Number("1")) + Row(Text("b"), Number("2"))
            + Row(Text("Jumlah"), $"<c><f>{formula}</f><v>3</v></c>"));
        Write("t.xlsx.read.yaml", "totalsRow: skip");
        Assert.That(Report(Load(path), "[K].Children"), Is.EqualTo(expected));
    }

    [Test]
    public void LeavesOutANoteUnderABlankRowThatTheFileOmits()
    {
        string path =
            WriteWorkbook(Header("K", "N") + Row(Text("a"), Number("1")) + $"<row r='4'>{Text("Draft")}</row>");
        Assert.That(Report(Load(path), "[K].Children", "[Measures].[Fact Count]"), Is.EqualTo("a=1"));
        Assert.That(WarningText(), Does.Contain("t.xlsx (4): Lines under the table that are taken for notes"));
    }

    [Test]
    public void ReadsTheFirstVisibleSheetWithDataOrTheNamedOne()
    {
        string path = WriteSheets(
            ("Hidden", "hidden", Table("h"), ""), ("Empty", "visible", "", ""),
            ("First", "visible", Table("a"), ""), ("Second", "visible", Table("b"), ""));
        Assert.That(Report(Load(path), "[K].Children"), Is.EqualTo("a=1"));
        Assert.That(WarningText(), Does.Contain("only 'First' is read"));
        Write("t.xlsx.read.yaml", "sheet: second");
        Assert.That(Report(Load(path), "[K].Children"), Is.EqualTo("b=1"));
        Write("t.xlsx.read.yaml", "sheet: Other");
        Assert.That(
            Refusal(path),
            Does.EndWith("no sheet 'Other'. The sheets are 'Hidden', 'Empty', 'First', 'Second'."));

        static string Table(string key) => Header("K", "N") + Row(Text(key), Number("1"));
    }

    [TestCase("t.xlsx", "PK and then nothing of the kind, at some length", "It is damaged")]
    [TestCase("t.xlsx", "", "The file is empty.")]
    [TestCase("t.xls", "K\tN\na\t1\n", "give it the extension .csv")]
    [TestCase("t.xls", "<html><table></table></html>", "It is a web page")]
    public void SaysWhyAFileIsNoWorkbook(string name, string text, string reason) => Assert.That(
        Refusal(Write(name, text)),
        Does.StartWith($"MDX5009 {name}: The workbook cannot be read.").And.Contain(reason));

    [TestCase("<c t='s'><v>9</v></c>")]
    [TestCase("<c r='ZZZZZZ2'><v>9</v></c>")]
    [TestCase("<c><v>9</c>")]
    public void RefusesADamagedSheet(string cell) =>
        Assert.That(Refusal(WriteWorkbook(Header("K") + Row(cell))), Does.Contain("It is damaged"));

    [Test]
    public void SaysThatABinaryWorkbookIsNotSupported()
    {
        using (ZipArchive archive = ZipFile.Open(PathOf("t.xlsb"), ZipArchiveMode.Create))
        {
            archive.CreateEntry("xl/workbook.bin");
            using var links = new StreamWriter(archive.CreateEntry("_rels/.rels").Open());
            links.Write(
                "<Relationships><Relationship Type='a/officeDocument' Target='xl/workbook.bin'/></Relationships>");
        }

        Assert.That(Refusal(PathOf("t.xlsb")), Does.EndWith("(.xlsb) are not supported. Save it as .xlsx or .csv."));
    }
}
