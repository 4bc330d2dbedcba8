using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using MdxCompiler.Diagnostics;
using MdxCompiler.Sources.Files;

namespace MdxCompiler.Sources.Mondrian;

/// <summary>
/// Parses a schema file. Internal entities are common in schemas and expand up to a limit; nothing outside the file is
/// ever read.
/// </summary>
internal static partial class SchemaDocument
{
    private const int MaxDepth = 100;
    private const int MaxEntityCharacters = 10_000_000;

    public static XElement Read(LoadContext load)
    {
        string text = TextFile.ReadAll(load.Path, DeclaredEncoding(load.Path), load.Monitor);
        try
        {
            using (XmlReader scan = Open(text, load))
            {
                while (scan.Read())
                {
                    if (scan.Depth > MaxDepth)
                    {
                        throw new Place(load.Path, ((IXmlLineInfo)scan).LineNumber).Error(
                            $"The elements nest more than {MaxDepth} deep.");
                    }
                }
            }

            using XmlReader reader = Open(text, load);
            return XElement.Load(reader, System.Xml.Linq.LoadOptions.SetLineInfo);
        }
        catch (XmlException failure) when (failure.InnerException is MdxException refusal)
        {
            throw refusal;
        }
        catch (XmlException failure)
        {
            throw new Place(load.Path, failure.LineNumber, failure.LinePosition).Error(
                failure.Message.Contains(nameof(XmlReaderSettings.MaxCharactersFromEntities), StringComparison.Ordinal)
                    ? $"The entities expand to more than {MaxEntityCharacters} characters."
                    : $"This is not valid XML: {failure.Message}");
        }
    }

    [GeneratedRegex("""\A\s*<\?xml[^>]*\bencoding\s*=\s*["']([\w.:-]+)""")]
    private static partial Regex Declaration();

    // Editors change the encoding and leave the declaration, so one of Unicode is no evidence.
    private static Encoding? DeclaredEncoding(string path)
    {
        using StreamReader reader = TextFile.Open(path, Encoding.Latin1);
        char[] start = new char[200];
        Match match = Declaration().Match(new string(start, 0, reader.ReadBlock(start)));
        return match.Success
            && TextFile.EncodingNamed(match.Groups[1].Value) is { } named and not (UTF8Encoding or UnicodeEncoding or UTF32Encoding or ASCIIEncoding)
            ? named : null;
    }

    private static XmlReader Open(string text, LoadContext load)
    {
        var resolver = new RefusingResolver(load);
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Parse,
            XmlResolver = resolver,
            MaxCharactersFromEntities = MaxEntityCharacters
        };

        // Blank lines above the declaration do no harm.
        int blank = text.Length - text.AsSpan().TrimStart().Length;
        settings.LineNumberOffset = text.AsSpan(0, blank).Count('\n');
        var reader = XmlReader.Create(new StringReader(text[blank..]), settings);
        reader.MoveToContent();
        resolver.Content = (IXmlLineInfo)reader;
        return reader;
    }

    // Without a resolver, a reference to an external entity would quietly be empty.
    private sealed class RefusingResolver(LoadContext load) : XmlResolver
    {
        private string name = "";

        /// <summary>Where the reader is, once it has passed the DOCTYPE.</summary>
        public IXmlLineInfo? Content { get; set; }

        public override Uri ResolveUri(Uri? baseUri, string? relativeUri)
        {
            name = relativeUri ?? "";
            return new Uri("urn:unread");
        }

        public override object GetEntity(Uri absoluteUri, string? role, Type? ofObjectToReturn)
        {
            if (Content is not null)
            {
                throw new Place(load.Path, Content.LineNumber).Error(
                    $"The schema refers to the external entity '{name}', and those are never read. "
                    + "Put its text into the schema.");
            }

            load.Monitor.Warn(
                new Place(load.Path),
                Problems.NotHonoured($"The external DTD '{name}'", "nothing outside the schema is read."));
            return Stream.Null;
        }
    }
}
