using MdxCompiler.Rendering;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Rendering;

/// <summary>Lines run from x = 2 to 98, and from y = 22 at the bottom to 2 at the top.</summary>
public class SparklineTests
{
    [TestCase("line", "[10, 20, 15]", """<path d="M2,22L50,2L98,12" """)]
    [TestCase("line", "[5, 5]", """<path d="M2,12L98,12" """)]
    [TestCase("line", "[0, null, 1, 2, null]", """<path d="M2,22h0M50,12L74,2" """)]
    [TestCase("line", "[-1e308, 1e308]", """<path d="M2,22L98,2" """)]
    [TestCase("area", "[10, 20, 15]", """<path d="M2,22L2,12L50,2L98,7L98,22Z" """)]
    [TestCase("column", "[30, -10]", """<rect x="5" y="2" width="40" height="15" fill="currentColor"/><rect x="55" y="17" width="40" height="5" class="mdx-negative" fill="#d1242f"/>""")]
    [TestCase("line", """{"labels": ["a", "b"], "values": [1.5, null]}""", "<title>a: 1.5, b: empty</title>")]
    public void Shapes_follow_the_values_without_styles(string kind, string json, string expected) =>
        Assert.That(Results.HtmlOf(json, $"Sparkline - {kind}"), Does.StartWith("<svg ").And.Contain(expected).And.Not.Contain("style"));

    [TestCase("[]", "")]
    [TestCase("[null]", "")]
    [TestCase("<n/a>", "&lt;n/a&gt;")]
    [TestCase("[[1]]", "[[1]]")]
    [TestCase("{}", "{}")]
    public void What_cannot_be_drawn_is_shown_as_text(string text, string expected) => Assert.That(Results.HtmlOf(text, "Sparkline - line"), Is.EqualTo(expected));

    [Test]
    public void The_result_of_SparklineData_is_drawn() => Assert.That(
        new HtmlCells(Results.OneCell("SparklineData({[Time].[2018], [Time].[2020]}, Val([Time].CurrentMember.Name))", "Sparkline - line")).Render(0),
        Does.Contain("""<title>2018: 2018, 2020: 2020</title><path d="M2,22L98,2" """));

    [Test]
    public void Bars_share_the_scale_of_their_column()
    {
        var cells = new HtmlCells(Demo.Engine.Execute("""
            WITH MEMBER [Measures].[A] AS CASE [Time].CurrentMember.Name WHEN '2018' THEN 30 WHEN '2019' THEN 15 ELSE -10 END, FORMAT_STRING = 'Sparkline - bar'
              MEMBER [Measures].[B] AS 1000, FORMAT_STRING = 'Sparkline - bar'
            SELECT {[Measures].[A], [Measures].[B]} ON 0, [Time].[2018] : [Time].[2020] ON 1 FROM [Sales]
            """));
        Assert.That(cells.Render(0), Does.Contain("""<rect x="25" y="6" width="75" """));
        Assert.That(cells.Render(2), Does.Contain("""<rect x="25" y="6" width="37.5" """));
        Assert.That(cells.Render(4), Does.Contain("""<rect x="0" y="6" width="25" height="12" class="mdx-negative" """));
        Assert.That(cells.Render(1), Does.Contain("""<rect x="0" y="6" width="100" """));
    }
}
