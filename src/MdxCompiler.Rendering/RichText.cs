using System.Net;
using AngleSharp.Dom;
using Ganss.Xss;
using Markdig;

namespace MdxCompiler.Rendering;

/// <summary>
/// Turns the Markdown or HTML of a cell into HTML that holds only what the allow-lists name. Thread-safe.
/// </summary>
internal static class RichText
{
    // The parsers are recursive and, on crafted input, quadratic. Larger text is shown escaped.
    private const int MaxLength = 50_000;
    private const int MaxAngleBrackets = 2_000;

    // Nesting up to here fits any thread's stack.
    private const int ShallowAngleBrackets = 100;

    private const string Tags =
        "a abbr b br code dd div dl dt em h1 h2 h3 h4 h5 h6 hr i img li nav ol p pre s small span strong sub sup "
        + "table tbody td tfoot th thead tr u ul";

    private const string Attributes =
        "alt class colspan href id lang rel reversed rowspan scope span src start style target";

    private const string Styles =
        "color background-color font-size font-style font-weight text-transform text-decoration text-shadow "
        + "text-align word-break text-orientation";

    // The sanitizer sees text-decoration as these parts.
    private const string DecorationParts =
        "text-decoration-line text-decoration-style text-decoration-color text-decoration-thickness";

    private static readonly MarkdownPipeline Pipeline =
        new MarkdownPipelineBuilder().UsePipeTables().UseAutoLinks().Build();
    private static readonly HtmlSanitizer Sanitizer = CreateSanitizer();

    public static string FromHtml(string html) => Sanitize(html) ?? WebUtility.HtmlEncode(html);

    public static string FromMarkdown(string markdown) =>
        (markdown.Length <= MaxLength && ToHtml(markdown) is { } html ? Sanitize(html) : null)
        ?? WebUtility.HtmlEncode(markdown);

    private static string? ToHtml(string markdown)
    {
        try
        {
            // A lone paragraph loses its tags, so that it lines up with plain cells.
            string html = Markdown.ToHtml(markdown, Pipeline).TrimEnd();
            bool isOneParagraph = html.LastIndexOf("<p>", StringComparison.Ordinal) == 0
                && html.EndsWith("</p>", StringComparison.Ordinal);
            return isOneParagraph ? html["<p>".Length..^"</p>".Length] : html;
        }
        catch (ArgumentException)
        {
            // This is how Markdig refuses text that is nested too deeply.
            return null;
        }
    }

    private static string? Sanitize(string html) => html.AsSpan().Count('<') switch
    {
        _ when html.Length > MaxLength => null,
        <= ShallowAngleBrackets => Sanitizer.Sanitize(html),
        <= MaxAngleBrackets => DeepStack.Run(() => Sanitizer.Sanitize(html)),
        _ => null,
    };

    private static HtmlSanitizer CreateSanitizer()
    {
        var sanitizer = new HtmlSanitizer(new HtmlSanitizerOptions
        {
            AllowedTags = SetOf(Tags),
            AllowedAttributes = SetOf(Attributes),
            AllowedCssProperties = SetOf($"{Styles} {DecorationParts}"),
            AllowedSchemes = SetOf("http https mailto"),
            UriAttributes = SetOf("href src"),
        });

        // A tag that is not allowed leaves its content behind, unless that is not meant to be read.
        sanitizer.KeepChildNodes = true;
        sanitizer.RemovingTag += (_, removing) =>
        {
            if (removing.Tag.LocalName is "script" or "style" or "iframe" or "noscript" or "noembed" or "noframes" or "template" or "svg" or "math")
            {
                removing.Tag.TextContent = "";
            }
        };

        // A page opened in another window must not be able to steer this one.
        sanitizer.PostProcessNode += (_, processing) =>
        {
            if (processing.Node is IElement link && link.HasAttribute("target"))
            {
                link.SetAttribute("rel", "noopener noreferrer");
            }
        };
        return sanitizer;
    }

    private static HashSet<string> SetOf(string words) => new(words.Split(' '), StringComparer.OrdinalIgnoreCase);
}
