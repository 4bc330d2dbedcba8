using MdxCompiler.Catalog;
using MdxCompiler.Reports;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace MdxCompiler.AspNetCore.Tests.Browser;

/// <summary>The fixture fails on a policy violation too, so these show that nothing even reaches the policy.</summary>
internal sealed class InertContentTests : BrowserFixture
{
    private const string Attack = "<img src=x onerror=window.ran=1><script>window.ran=1</script>";

    [Test]
    public async Task Script_in_a_name_is_text_in_the_grid_the_tree_the_chips_and_the_completions()
    {
        await Serve(new CubeBuilder("Shop").AddDimension("Item").AddMeasure(new MeasureSpec("Amount"))
            .BuildFromArrays(new Dictionary<string, Array> { ["Item"] = new[] { Attack }, ["Amount"] = new[] { 1 } }));
        await Catalog.DefineAsync("Shop", new MemberFormula(Attack, $"-- annotations.group=in {Attack}\n\"{Attack}\""));
        await Visit();

        await Find(AriaRole.Treeitem, Attack).ClickAsync();
        await Expect(ColumnHeadings.Last).ToHaveTextAsync(Attack);
        await Expect(CellsOf(Attack)).ToHaveTextAsync(["1", Attack]);
        await Click("New measure");
        await Formula.PressSequentiallyAsync("[Measures].[<");
        await Expect(Page.Locator(".cm-completionLabel")).ToHaveTextAsync([Attack]);

        await Expect(Page.Locator("main img:not(.cm-widgetBuffer), main script, .cm-tooltip img")).ToHaveCountAsync(0);
        Assert.That(await Page.EvaluateAsync<bool>("'ran' in window"), Is.False);
    }

    [Test]
    public async Task A_rich_cell_keeps_its_colour_icon_and_sparkline_and_loses_its_script()
    {
        const string Html = "<b id='cm' class='toasts' style='color: rgb(1, 2, 3); position: fixed'>bold</b><span class='fal fa-star'></span><a href='javascript:window.ran=1'>link</a>";
        await Serve(Shop.Build());
        await Catalog.AddReportAsync(new ReportDefinition
        {
            Cube = "Shop",
            Name = "Rich",
            Columns = [new("[Measures].[Html]", "[Measures].[Markdown]", "[Measures].[Line]")],
            Members =
            [
                new("Html", $"\"{Html}{Attack}\"") { Format = "HTML" },
                new("Markdown", $"'*slanted* `style=\"x\"` [go](javascript:window.ran=1) {Attack}'") { Format = "Markdown" },
                new("Line", "SparklineData([Place].[City].Members, [Measures].[Amount])") { Format = "Sparkline - line" },
            ],
        });
        await Visit("?report=Rich");
        ILocator cells = Page.GetByRole(AriaRole.Gridcell);

        await Expect(cells.Locator("b")).ToHaveCSSAsync("color", "rgb(1, 2, 3)");
        await Expect(cells.Locator("b")).ToHaveCSSAsync("position", "static");
        await Expect(cells.Locator("em, code")).ToHaveTextAsync(["slanted", "style=\"x\""]);
        await Expect(cells.Locator("svg title")).ToHaveTextAsync("Cēsis: 5, Riga: 30, Oslo: 40");
        Assert.That(await cells.Locator(".fa-star").EvaluateAsync<string>("star => getComputedStyle(star, '::before').content"), Does.Contain("\uf005"));
        await cells.Locator("a").First.ClickAsync();

        await Expect(cells.Locator("script, [onerror], [href], [id]")).ToHaveCountAsync(0);
        Assert.That(await Page.EvaluateAsync<bool>("'ran' in window"), Is.False);
    }
}
