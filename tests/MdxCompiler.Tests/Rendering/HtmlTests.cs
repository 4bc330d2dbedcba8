using AngleSharp.Dom;
using AngleSharp.Html.Parser;
using MdxCompiler.Rendering;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Rendering;

public class HtmlTests
{
    private static readonly string[] Hostile =
    [
        "<script>alert(1)</script>",
        "<img src=x onerror=alert(1)>",
        "<a href=' JaVaScRiPt:alert(1)'>x</a>",
        "<a href='java&#9;script:alert(1)'>x</a>",
        "[x](javascript:alert(1)) ![y](data:text/html,alert(1))",
        "<svg onload=alert(1)><style><img src=x onerror=alert(1)></style></svg>",
        "<math><mtext><table><mglyph><style><img src=x onerror=alert(1)>",
        "<noscript><p title='</noscript><img src=x onerror=alert(1)>'>",
        "<textarea><script>alert(1)</script></textarea><xmp><img src=x onerror=alert(1)></xmp>",
        "</td></tr></table><iframe srcdoc='<script>alert(1)</script>'></iframe><form action=x><input autofocus onfocus=alert(1)>",
        "<p style='background-color:url(javascript:alert(1));position:fixed'>x</p>",
        "\"><script>alert(1)</script>",
        "{\"labels\":[\"</title><script>alert(1)</script>\"],\"values\":[1]}",
    ];

    [Test]
    public void Outer_members_span_and_lower_members_are_indented() => Assert.That(Table(Demo.Engine.Execute(Results.CrossJoins)), Does.StartWith("""
        <table class="mdx-result">
        <thead>
        <tr><th scope="col" class="mdx-title" rowspan="2">Products</th><th scope="col" class="mdx-title" rowspan="2">Customers</th><th scope="col" colspan="2">2019</th><th scope="col" colspan="2">2020</th></tr>
        <tr><th scope="col">N</th><th scope="col">T</th><th scope="col">N</th><th scope="col">T</th></tr>
        </thead>
        <tbody>
        <tr><th scope="row" rowspan="2">Food</th><th scope="row">USA</th><td class="mdx-number">1,234.50</td><td>USA</td><td class="mdx-number">-2.00</td><td>USA</td></tr>
        <tr><th scope="row" class="mdx-indent-1">CA</th><td class="mdx-number">1,234.50</td><td>CA</td><td class="mdx-number">-2.00</td><td>CA</td></tr>
        """));

    [TestCase("<b>a</b> & *b*", "Plain", "&lt;b&gt;a&lt;/b&gt; &amp; *b*")]
    [TestCase("**a** *b* [c](https://example.com/)", "Markdown", """<strong>a</strong> <em>b</em> <a href="https://example.com/">c</a>""")]
    [TestCase("a\n\nb", "MarkdownFormatter", "<p>a</p>\n<p>b</p>")]
    [TestCase("<span class='fal fa-unicorn'></span> *a*", "Markdown", """<span class="fal fa-unicorn"></span> <em>a</em>""")]
    [TestCase("<span class='fal fa-unicorn'></span>", "HTML", """<span class="fal fa-unicorn"></span>""")]
    [TestCase("<blink><b title=t data-x=1>a</blink><script>b</script>", "HTML", "<b>a</b>")]
    [TestCase("<a href='mailto:a@example.com'>a</a><a href='ftp://example.com'>b</a>", "HTML", """<a href="mailto:a@example.com">a</a><a>b</a>""")]
    [TestCase("<a href='/x' target=_blank rel=opener>a</a>", "HTML", """<a href="/x" target="_blank" rel="noopener noreferrer">a</a>""")]
    [TestCase("<p style='position: fixed; text-align: right'>a</p>", "HTML", """<p style="text-align: right">a</p>""")]
    public void Text_is_escaped_unless_its_format_says_otherwise(string text, string format, string expected) => Assert.That(Results.HtmlOf(text, format), Is.EqualTo(expected));

    [Test]
    public void Every_tag_of_the_allow_list_is_kept()
    {
        const string Tags = "a abbr b code dd div dl dt em h1 h2 h3 h4 h5 h6 i li nav ol p pre s small span strong sub sup u ul";
        string html = string.Concat(Tags.Split(' ').Select(tag => $"<{tag}>x</{tag}>"))
            + """<br><hr><img src="https://example.com/a.png" alt="a" id="b" lang="en"><ol reversed="" start="2"></ol>"""
            + """<table><thead><tr><th scope="col" colspan="2">x</th></tr></thead><tbody><tr><td rowspan="2" span="1">x</td></tr></tbody><tfoot></tfoot></table>""";
        Assert.That(Results.HtmlOf(html, "HTML"), Is.EqualTo(html));
    }

    [TestCase("color", "red")]
    [TestCase("background-color", "#eee")]
    [TestCase("font-size", "12px")]
    [TestCase("font-style", "italic")]
    [TestCase("font-weight", "bold")]
    [TestCase("text-transform", "uppercase")]
    [TestCase("text-decoration", "underline")]
    [TestCase("text-shadow", "1px 1px red")]
    [TestCase("word-break", "break-all")]
    [TestCase("text-orientation", "upright")]
    public void Every_style_of_the_allow_list_is_kept(string property, string value) =>
        Assert.That(Results.HtmlOf($"<p style='{property}: {value}; margin: 0'>x</p>", "HTML"), Does.Match($"^<p style=\"{property}: [^;]+\">x</p>$"));

    [Test]
    public void Hostile_names_and_values_stay_inert([ValueSource(nameof(Hostile))] string text, [Values("Plain", "Markdown", "HTML", "Sparkline - line")] string format)
    {
        IElement body = new HtmlParser().ParseDocument(Table(Results.OneCell(Results.Literal(text), format, name: text))).Body;
        IAttr[] attributes = [.. body.QuerySelectorAll("*").SelectMany(element => element.Attributes)];
        Assert.That(body.Children, Has.Length.EqualTo(1));
        Assert.That(body.QuerySelector("th").TextContent, Is.EqualTo(text));
        Assert.That(body.QuerySelectorAll("script, style, iframe, form, input, textarea, math, svg:not(.mdx-sparkline)"), Is.Empty);
        Assert.That(attributes.Select(attribute => attribute.Name), Has.None.StartsWith("on"));
        Assert.That(attributes.Where(attribute => attribute.Name is "href" or "src" or "style").Select(attribute => attribute.Value), Has.None.Match("alert|position"));
    }

    [TestCase("<div>", 900, "HTML", "<div><div>")]
    [TestCase("<div>", 9_000, "HTML", "&lt;div&gt;")]
    [TestCase(">", 9_000, "Markdown", "&gt;&gt;")]
    public void Endless_nesting_does_no_harm(string opener, int depth, string format, string start) =>
        Assert.That(Results.HtmlOf(string.Concat(Enumerable.Repeat(opener, depth)), format), Does.StartWith(start));

    [Test]
    public void A_failed_cell_carries_its_message_escaped() => Assert.That(
        new HtmlCells(Results.OneCell("[Time].[2020].Properties('\"><b>')", "HTML")).Render(0),
        Does.Match("""^<span class="mdx-error" title="MDX\d+ \(1,32\): [^"<]*&quot;&gt;&lt;b&gt;[^"<]*">#ERROR</span>$"""));

    [Test]
    public void A_page_forbids_scripts_and_escapes_its_title() => Assert.That(
        Results.Written(output => HtmlResults.WritePage(output, Results.OneCell("1"), "</title>")),
        Does.Contain("default-src 'none'").And.Contain("<title>&lt;/title&gt;</title>").And.Contain(".mdx-number {").And.EndWith("</table>\n</body>\n</html>\n"));

    private static string Table(CellSet cells) => Results.Written(output => HtmlResults.WriteTable(output, cells));
}
