using System.Xml;
using System.Xml.Linq;
using MdxCompiler.Diagnostics;

namespace MdxCompiler.Sources.Mondrian;

/// <summary>An element of a Mondrian schema that remembers what has been read from it, so that all the rest can be named in warnings.</summary>
internal sealed class SchemaElement(XElement element, LoadContext load)
{
    private readonly HashSet<string> read = [];
    private readonly Lazy<SchemaElement[]> children = new(() => [.. element.Elements().Select(child => new SchemaElement(child, load))]);
    private bool isUsed;

    public string Tag => element.Name.LocalName;

    public string Name => Required("name");

    public string Text => element.Value.Trim();

    public int Line => ((IXmlLineInfo)element).LineNumber;

    public string? this[string attribute]
    {
        get
        {
            read.Add(attribute);
            return element.Attribute(attribute)?.Value;
        }
    }

    public static SchemaElement Load(LoadContext load)
    {
        try
        {
            // Internal entities are common in schemas; external ones are never fetched.
            using var reader = XmlReader.Create(File.OpenRead(load.Path), new XmlReaderSettings { DtdProcessing = DtdProcessing.Parse, XmlResolver = null, CloseInput = true });
            return new SchemaElement(XDocument.Load(reader, LoadOptions).Root!, load);
        }
        catch (XmlException failure)
        {
            throw load.Error($"This is not valid XML: {failure.Message}", failure.LineNumber, failure.LinePosition);
        }
    }

    private static System.Xml.Linq.LoadOptions LoadOptions => System.Xml.Linq.LoadOptions.SetLineInfo;

    public string Required(string attribute) => this[attribute] ?? throw Error($"<{Tag}> needs the attribute '{attribute}'.");

    public bool Flag(string attribute, bool otherwise) => this[attribute] is { } text ? text.Equals("true", StringComparison.OrdinalIgnoreCase) : otherwise;

    /// <summary>Marks attributes that are hints to Mondrian's SQL or descriptions, and change no answer.</summary>
    public void Accept(params string[] attributes) => read.UnionWith(attributes);

    public IReadOnlyList<SchemaElement> Children(params string[] tags)
    {
        SchemaElement[] found = [.. children.Value.Where(child => tags.Contains(child.Tag))];
        Array.ForEach(found, child => child.isUsed = true);
        return found;
    }

    public SchemaElement? Child(params string[] tags) => Children(tags) is [var first, ..] ? first : null;

    /// <summary>The text of the <c>SQL</c> child in the best dialect that the source takes.</summary>
    public string Sql()
    {
        ILookup<string, SchemaElement> byDialect = Children("SQL").ToLookup(sql => sql["dialect"] ?? "generic");
        return load.Tables.Dialects.SelectMany(dialect => byDialect[dialect]).FirstOrDefault()?.Text
            ?? throw Error($"<{Tag}> has no <SQL> for the dialect {string.Join(" or ", load.Tables.Dialects)}.");
    }

    public MdxException Error(string message) => load.Error(message, Line, ((IXmlLineInfo)element).LinePosition);

    /// <summary>Warns once about each kind of element and attribute that nothing has read.</summary>
    public void WarnOfTheRest()
    {
        foreach ((string what, int line) in Unread().DistinctBy(unread => unread.What))
        {
            load.Warn(Problems.NotHonoured(what, what switch
            {
                "<Role>" => "access is not enforced, so every query sees all the data.",
                "<AggName>" or "<AggPattern>" or "<AggExclude>" or "<Closure>" => "aggregates are worked out from the facts, so it is not needed.",
                _ => "it is ignored.",
            }), line);
        }
    }

    private IEnumerable<(string What, int Line)> Unread() => element.Attributes()
        .Where(attribute => !attribute.IsNamespaceDeclaration && attribute.Name.LocalName != "description" && !read.Contains(attribute.Name.LocalName))
        .Select(attribute => ($"The attribute '{attribute.Name.LocalName}' of <{Tag}>", Line))
        .Concat(children.Value.SelectMany(child => child.isUsed ? child.Unread() : [($"<{child.Tag}>", child.Line)]));
}
