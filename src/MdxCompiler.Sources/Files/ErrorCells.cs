using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace MdxCompiler.Sources.Files;

/// <summary>Finds the cells of an xlsx sheet that hold an error such as #DIV/0!, which ExcelDataReader passes off as empty.</summary>
internal static class ErrorCells
{
    /// <returns>The errors by cell reference, such as <c>C7</c>.</returns>
    public static Dictionary<string, string> Of(string path, string sheet)
    {
        Dictionary<string, string> errors = [];
        using FileStream stream = TextFile.OpenBytes(path);
        if (stream.ReadByte() != 'P')
        {
            return errors;
        }

        using var archive = new ZipArchive(stream);
        string? id = Elements(archive, "xl/workbook.xml", "sheet").FirstOrDefault(element => (string?)element.Attribute("name") == sheet)
            ?.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == "id")?.Value;
        string? part = Elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
            .FirstOrDefault(element => (string?)element.Attribute("Id") == id)?.Attribute("Target")?.Value;
        foreach (XElement cell in part is null ? [] : Elements(archive, part.StartsWith('/') ? part[1..] : $"xl/{part}", "c", type: "e"))
        {
            errors[(string?)cell.Attribute("r") ?? ""] = cell.Elements().FirstOrDefault(child => child.Name.LocalName == "v")?.Value ?? "#ERROR!";
        }

        return errors;
    }

    /// <summary>The reference of a cell, from its one-based line and zero-based column.</summary>
    public static string ReferenceOf(int line, int column) => $"{Letters(column)}{line}";

    private static string Letters(int column) => $"{(column < 26 ? "" : Letters((column / 26) - 1))}{(char)('A' + (column % 26))}";

    private static IEnumerable<XElement> Elements(ZipArchive archive, string part, string tag, string? type = null)
    {
        if (archive.GetEntry(part) is not { } entry)
        {
            yield break;
        }

        using var reader = XmlReader.Create(entry.Open(), new XmlReaderSettings { CloseInput = true });
        while (reader.Read())
        {
            if (reader.NodeType == XmlNodeType.Element && reader.LocalName == tag && (type is null || reader.GetAttribute("t") == type))
            {
                using XmlReader subtree = reader.ReadSubtree();
                yield return XElement.Load(subtree);
            }
        }
    }
}
