using System.Xml;
using System.Xml.Linq;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Sources.Tables;

namespace MdxCompiler.Sources.Mondrian;

/// <summary>
/// An element of a Mondrian schema that remembers what has been read from it, so that all the rest can be named in
/// warnings.
/// </summary>
internal sealed class SchemaElement(XElement element, LoadContext load)
{
    private readonly HashSet<string> read = [];
    private readonly Lazy<SchemaElement[]> children =
        new(() => [.. element.Elements().Select(child => new SchemaElement(child, load))]);
    private bool isUsed;
    private bool isAccepted;

    public string Tag => element.Name.LocalName;

    public string Name => Required("name");

    public string Text => element.Value.Trim();

    public Place Place => new(load.Path, ((IXmlLineInfo)element).LineNumber, ((IXmlLineInfo)element).LinePosition);

    /// <summary>
    /// The same for elements that say the same, whatever their layout, comments and order of attributes.
    /// </summary>
    public string Signature => SignatureOf(element);

    /// <summary>Where the schema's tables are.</summary>
    public ITableSource Tables => load.Tables;

    /// <summary>The description and the annotations.</summary>
    public Metadata Metadata => new(
        this["description"],
        ImmutableDictionary<string, string>.Empty.SetItems(
            from annotations in Children("Annotations")
            from annotation in annotations.Children("Annotation")
            where annotation["name"] is not null
            select KeyValuePair.Create(annotation.Name, annotation.Text)));

    /// <summary>
    /// Null where the attribute is absent or empty: Schema Workbench writes every one that it has a field for.
    /// </summary>
    public string? this[string attribute]
    {
        get
        {
            read.Add(attribute);
            return element.Attribute(attribute)?.Value is { Length: > 0 } text ? text : null;
        }
    }

    public string Required(string attribute) =>
        this[attribute] ?? throw Error($"<{Tag}> needs the attribute '{attribute}'.");

    public bool Flag(string attribute, bool otherwise) => this[attribute] is not { } text ? otherwise
        : bool.TryParse(text, out bool truth) ? truth
        : throw Error($"'{attribute}' must be true or false.");

    /// <summary>An attribute that must be one of some words; null where it is absent.</summary>
    public string? OneOf(string attribute, params string[] words) => this[attribute] is not { } text ? null
        : Array.Find(words, word => word.Equals(text, StringComparison.OrdinalIgnoreCase))
            ?? throw Error($"'{attribute}' must be one of {string.Join(", ", words)}.");

    /// <summary>Marks attributes that are hints to Mondrian's SQL or descriptions, and change no answer.</summary>
    public void Accept(params string[] attributes) => read.UnionWith(attributes);

    /// <summary>Marks the whole element, as one that is switched off or that repeats another.</summary>
    public void AcceptAll() => isAccepted = true;

    public IReadOnlyList<SchemaElement> Children(params string[] tags)
    {
        SchemaElement[] found = [.. children.Value.Where(child => tags.Contains(child.Tag))];
        Array.ForEach(found, child => child.isUsed = true);
        return found;
    }

    public SchemaElement? Child(params string[] tags) => Children(tags) is [var first, ..] ? first : null;

    public MdxException Error(string message) => Place.Error(message);

    public void Warn(Problem problem) => load.Monitor.Warn(Place with { Column = 0 }, problem);

    /// <summary>Warns once about each kind of element and attribute that nothing has read.</summary>
    public void WarnOfTheRest()
    {
        foreach ((string what, SchemaElement where) in Unread().DistinctBy(unread => unread.What))
        {
            where.Warn(Problems.NotHonoured(what, what switch
            {
                "<Role>" => "access is not enforced, so every query sees all the data.",
                "<AggName>" or "<AggPattern>" or "<AggExclude>" or "<Closure>" =>
                    "aggregates are worked out from the facts, so it is not needed.",
                "<UserDefinedFunction>" => "Java classes cannot run here; a host can add a function of that name.",
                _ => "it is ignored.",
            }));
        }
    }

    private static string SignatureOf(XElement element) => string.Join('\0', [
        element.Name.LocalName,
        .. AttributesOf(element).Select(attribute => attribute.ToString()).Order(StringComparer.Ordinal),
        .. element.HasElements ? element.Elements().Select(SignatureOf) : [element.Value.Trim()],
        ""]);

    // Those in a namespace, such as xsi:schemaLocation, are for other tools.
    private static IEnumerable<XAttribute> AttributesOf(XElement element) => element.Attributes().Where(attribute =>
        !attribute.IsNamespaceDeclaration && attribute.Name.Namespace == XNamespace.None && attribute.Value.Length > 0);

    // Schema Workbench writes visible="true" everywhere, and what describes a part changes no answer.
    private IEnumerable<(string What, SchemaElement Where)> Unread() => isAccepted ? [] : AttributesOf(element)
        .Where(attribute => attribute.Name.LocalName is not ("description" or "caption"))
        .Where(attribute => (attribute.Name.LocalName, attribute.Value) is not ("visible", "true"))
        .Where(attribute => !read.Contains(attribute.Name.LocalName))
        .Select(attribute => ($"The attribute '{attribute.Name.LocalName}' of <{Tag}>", this))
        .Concat(children.Value.Where(child => child.Tag is not ("Annotations" or "Hints"))
            .SelectMany(child => child.isUsed ? child.Unread() : [($"<{child.Tag}>", child)]));
}
