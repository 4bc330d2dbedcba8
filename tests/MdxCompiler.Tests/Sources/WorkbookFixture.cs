using System.IO.Compression;

namespace MdxCompiler.Tests.Sources;

/// <summary>Writes small xlsx files by hand, so that a test can say exactly what a cell holds.</summary>
internal abstract class WorkbookFixture : FolderFixture
{
    protected const string AmountModel = "cubes: [{ name: C, source: t.xlsx, dimensions: [K], measures: [N] }]";

    /// <summary>The <c>numFmtId</c> of style 1.</summary>
    protected int FormatId { get; set; } = 14;

    /// <summary>The text of that format, if it is not built in.</summary>
    protected string? FormatCode { get; set; }

    protected string WorkbookProperties { get; set; } = "";

    protected string SharedStrings { get; set; } = "";

    protected bool IsStrict { get; set; }

    protected static string Row(params string[] cells) => $"<row>{string.Concat(cells)}</row>";

    protected static string Text(string text) => $"""<c t="inlineStr"><is><t>{text}</t></is></c>""";

    protected static string Number(string number, int style = 0) => $"""<c s="{style}"><v>{number}</v></c>""";

    protected static string Header(params string[] names) => Row([.. names.Select(Text)]);

    protected string WriteWorkbook(string rows, string after = "") => WriteSheets(("Data", "visible", rows, after));

    protected string WriteSheets(params (string Name, string State, string Rows, string After)[] sheets)
    {
        string main = IsStrict
            ? "http://purl.oclc.org/ooxml/spreadsheetml/main"
            : "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
        string links = IsStrict
            ? "http://purl.oclc.org/ooxml/officeDocument/relationships"
            : "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        using ZipArchive archive = ZipFile.Open(PathOf("t.xlsx"), ZipArchiveMode.Create);
        string list = string.Concat(
            sheets.Select(sheet => $"""<sheet name="{sheet.Name}" state="{sheet.State}" r:id="{sheet.Name}"/>"""));
        Add("xl/workbook.xml", $"""
            <workbook xmlns="{main}" xmlns:r="{links}">{WorkbookProperties}<sheets>{list}</sheets></workbook>
            """);
        Add("xl/_rels/workbook.xml.rels", $"""
            <Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
              {string.Concat(sheets.Select(sheet => Link(sheet.Name, "worksheet", $"/xl/worksheets/{sheet.Name}.xml")))}
              {Link("s", "styles", "styles.xml")}{Link("t", "sharedStrings", "../xl/SharedStrings.xml")}
            </Relationships>
            """);
        string format = FormatCode is null ? "" : $"<numFmt numFmtId='{FormatId}' formatCode='{FormatCode}'/>";
        Add("xl/styles.xml", $"""
            <styleSheet xmlns="{main}"><numFmts>{format}</numFmts>
              <cellXfs><xf numFmtId="0"/><xf numFmtId="{FormatId}"/><xf numFmtId="14"/></cellXfs></styleSheet>
            """);
        Add("xl/sharedStrings.xml", $"""<sst xmlns="{main}">{SharedStrings}</sst>""");
        foreach ((string name, _, string rows, string after) in sheets)
        {
            Add(
                $"xl/worksheets/{name}.xml",
                $"<worksheet xmlns='{main}'><sheetData>{rows}</sheetData>{after}</worksheet>");
        }

        return PathOf("t.xlsx");

        string Link(string id, string kind, string target) =>
            $"<Relationship Id='{id}' Type='{links}/{kind}' Target='{target}'/>";

        void Add(string part, string xml)
        {
            using var writer = new StreamWriter(archive.CreateEntry(part).Open());
            writer.Write(xml);
        }
    }
}
