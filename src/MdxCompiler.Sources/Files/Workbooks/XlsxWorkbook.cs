using System.Xml;
using System.Xml.Linq;

namespace MdxCompiler.Sources.Files.Workbooks;

/// <summary>
/// An xlsx or xlsm file, streamed with the framework's zip and XML readers. The Open XML SDK gives the same raw cells
/// five times more slowly, and NPOI holds a whole sheet in memory and refuses strict workbooks.
/// </summary>
internal sealed class XlsxWorkbook : Workbook
{
    private readonly List<SheetSummary> sheets = [];
    private readonly List<string> sheetParts = [];
    private readonly Dictionary<int, List<MergedCell>> mergedOfSheet = [];
    private readonly CellFormat[] formats;

    public XlsxWorkbook(string path, LoadMonitor monitor)
        : base(path, monitor)
    {
        using var package = new XlsxPackage(path);
        string main = PartOf(package.LinksOf(""), "officeDocument") ?? "xl/workbook.xml";
        if (main.EndsWith(".bin", StringComparison.OrdinalIgnoreCase))
        {
            throw Unreadable(path, "Binary workbooks (.xlsb) are not supported. Save it as .xlsx or .csv.");
        }

        ILookup<string, XElement> elements = package.ElementsOf(main);
        StartsIn1904 = IsSet(elements["workbookPr"], "date1904");
        AwaitsCalculation = IsSet(elements["calcPr"], "fullCalcOnLoad");

        PartLink[] links = package.LinksOf(main);
        formats = PartOf(links, "styles") is { } styles ? FormatsOf(package.ElementsOf(styles)) : [];
        SharedTexts = PartOf(links, "sharedStrings") is { } texts ? ReadSharedTexts(package, texts) : [];
        foreach (XElement sheet in elements["sheet"])
        {
            string? id = sheet.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == "id")?.Value;
            if (Array.Find(links, link => link.Id == id && link.Kind == "worksheet") is { Part: var part })
            {
                bool isVisible = (string?)sheet.Attribute("state") is null or "visible";
                sheets.Add(
                    new SheetSummary((string?)sheet.Attribute("name") ?? "", isVisible && HasValues(package, part)));
                sheetParts.Add(part);
            }
        }
    }

    public bool StartsIn1904 { get; }

    /// <summary>Whether the program that wrote the file left it to Excel to work out the formulas.</summary>
    public bool AwaitsCalculation { get; }

    public List<string> SharedTexts { get; }

    protected override IReadOnlyList<SheetSummary> Sheets => sheets;

    public CellFormat FormatOf(int style) => (uint)style < formats.Length ? formats[style] : CellFormat.General;

    protected override SheetReader OpenSheet(int index)
    {
        var package = new XlsxPackage(Path);
        try
        {
            if (!mergedOfSheet.TryGetValue(index, out List<MergedCell>? merged))
            {
                mergedOfSheet[index] = merged = ReadMergedCells(package, sheetParts[index]);
            }

            return new XlsxSheetReader(this, package, sheetParts[index], merged);
        }
        catch
        {
            package.Dispose();
            throw;
        }
    }

    private static string? PartOf(PartLink[] links, string kind) => Array.Find(links, link => link.Kind == kind)?.Part;

    private static bool IsSet(IEnumerable<XElement> elements, string attribute) =>
        elements.Any(element => (string?)element.Attribute(attribute) is "1" or "true");

    private static CellFormat[] FormatsOf(ILookup<string, XElement> styles)
    {
        Dictionary<int, string?> codes = [];
        foreach (XElement format in styles["numFmts"].Elements())
        {
            codes[IdOf(format)] = (string?)format.Attribute("formatCode");
        }

        IEnumerable<int> ids = styles["cellXfs"].Elements().Select(IdOf);
        return [.. ids.Select(id => CellFormat.Of(id, codes.GetValueOrDefault(id)))];

        static int IdOf(XElement element) => (int?)element.Attribute("numFmtId") ?? 0;
    }

    private static bool HasValues(XlsxPackage package, string part)
    {
        using XmlReader xml = package.Read(part);
        while (xml.Read())
        {
            if (xml.LocalName is "v" or "is")
            {
                return true;
            }
        }

        return false;
    }

    private List<string> ReadSharedTexts(XlsxPackage package, string part)
    {
        List<string> texts = [];
        using XmlReader xml = package.Read(part);
        while (!xml.EOF)
        {
            Monitor.Cancellation.ThrowIfCancellationRequested();
            if (xml.IsStartElement() && xml.LocalName == "si")
            {
                texts.Add(XlsxPackage.ReadRichText(xml));
            }
            else
            {
                xml.Read();
            }
        }

        return texts;
    }

    // They are listed after the rows that need them.
    private List<MergedCell> ReadMergedCells(XlsxPackage package, string part)
    {
        List<MergedCell> merged = [];
        if (!package.Mentions(part, "mergeCell"))
        {
            return merged;
        }

        using XmlReader xml = package.Read(part);
        while (xml.Read())
        {
            Monitor.Cancellation.ThrowIfCancellationRequested();
            if (xml.LocalName == "mergeCell" && xml.GetAttribute("ref")?.Split(':') is [var first, var last])
            {
                merged.Add(new(CellReference.ColumnOf(first), CellReference.LineOf(first), CellReference.LineOf(last)));
            }
        }

        return merged;
    }
}
