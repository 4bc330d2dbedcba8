using System.IO.Compression;
using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace MdxCompiler.Sources.Files.Workbooks;

/// <summary>A link from one part of a package to another. The kind is the last word of its type.</summary>
internal sealed record PartLink(string? Id, string Kind, string Part);

/// <summary>
/// The zip file of an xlsx workbook. Elements are matched by their local names, so that strict and transitional
/// workbooks, which differ in their namespaces, read alike.
/// </summary>
internal sealed class XlsxPackage : IDisposable
{
    private readonly ZipArchive archive;

    public XlsxPackage(string path)
    {
        FileStream stream = TextFile.OpenBytes(path);
        try
        {
            archive = new ZipArchive(stream);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>
    /// The text of the current element, from all its runs and without its phonetic guides. Reads past it.
    /// </summary>
    public static string ReadRichText(XmlReader xml)
    {
        string text = "";
        int depth = xml.Depth;
        bool isEmpty = xml.IsEmptyElement;
        xml.Read();
        if (isEmpty)
        {
            return text;
        }

        while (xml.Depth > depth)
        {
            switch (xml.NodeType == XmlNodeType.Element ? xml.LocalName : null)
            {
                case "t":
                    text += xml.ReadElementContentAsString();
                    break;
                case "r":
                    xml.Read();
                    break;
                default:
                    xml.Skip();
                    break;
            }
        }

        xml.Read();
        return Unescape(text);
    }

    /// <summary>
    /// Trims a text, and restores the characters that XML cannot hold, which are written as <c>_x000D_</c>.
    /// </summary>
    public static string Unescape(string text) => XmlConvert.DecodeName(text).Trim();

    public XmlReader Read(string part) =>
        XmlReader.Create(Open(part), new XmlReaderSettings { CloseInput = true, CheckCharacters = false });

    /// <summary>All the elements of a small part, by their local names.</summary>
    public ILookup<string, XElement> ElementsOf(string part)
    {
        using XmlReader xml = Read(part);
        return XElement.Load(xml).Descendants().ToLookup(element => element.Name.LocalName);
    }

    /// <summary>The links of a part, or with an empty name those of the package, to the parts that are there.</summary>
    public PartLink[] LinksOf(string part)
    {
        string folder = part[..(part.LastIndexOf('/') + 1)];
        string list = $"{folder}_rels/{part[folder.Length..]}.rels";
        IEnumerable<XElement> links = Find(list) is null ? [] : ElementsOf(list)["Relationship"];
        return [.. links.Select(link => LinkOf(link, folder)).Where(link => Find(link.Part) is not null)];
    }

    /// <summary>
    /// Whether a part has a word anywhere, which is told several times sooner than the part is parsed.
    /// </summary>
    public bool Mentions(string part, string word)
    {
        using var text = new StreamReader(Open(part), Encoding.UTF8, bufferSize: 1 << 16);
        char[] buffer = new char[1 << 15];
        while (text.ReadBlock(buffer.AsSpan(word.Length)) is > 0 and int length)
        {
            if (buffer.AsSpan(0, word.Length + length).Contains(word, StringComparison.Ordinal))
            {
                return true;
            }

            // The word may lie across two blocks.
            buffer.AsSpan(length, word.Length).CopyTo(buffer);
        }

        return false;
    }

    public void Dispose() => archive.Dispose();

    private static PartLink LinkOf(XElement link, string folder)
    {
        string type = (string?)link.Attribute("Type") ?? "";
        string target = Uri.UnescapeDataString((string?)link.Attribute("Target") ?? "").Replace('\\', '/');
        List<string> steps = [];
        foreach (string step in (target.StartsWith('/') ? target : folder + target).Split('/'))
        {
            if (step == ".." && steps.Count > 0)
            {
                steps.RemoveAt(steps.Count - 1);
            }
            else if (step is not ("" or "."))
            {
                steps.Add(step);
            }
        }

        return new PartLink(
            (string?)link.Attribute("Id"), type[(type.LastIndexOf('/') + 1)..], string.Join('/', steps));
    }

    private Stream Open(string part) => (Find(part) ?? throw new InvalidDataException($"There is no {part}.")).Open();

    private ZipArchiveEntry? Find(string part) => archive.GetEntry(part) ?? archive.Entries.FirstOrDefault(
        entry => entry.FullName.Replace('\\', '/').Equals(part, StringComparison.OrdinalIgnoreCase));
}
