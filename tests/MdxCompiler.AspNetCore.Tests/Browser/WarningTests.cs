using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace MdxCompiler.AspNetCore.Tests.Browser;

internal sealed class WarningTests : BrowserFixture
{
    private ILocator Warnings => Find(AriaRole.List, "Warnings");

    [Test]
    public async Task A_warning_stands_above_its_result_as_text_and_goes_with_it()
    {
        await Serve(Shop.Build());
        await Visit();
        await Expect(Warnings).ToBeHiddenAsync();
        await Find(AriaRole.Tab, "MDX").ClickAsync();
        await Expect(Find(AriaRole.Textbox, "MDX query")).ToContainTextAsync("FROM [Shop]");

        await Run("IIf([Measures].[Amount] = NULL, '<b>a</b>', 'b')");
        await Expect(Page.GetByRole(AriaRole.Gridcell)).ToHaveTextAsync(["b", "b"]);
        await Expect(Warnings.GetByRole(AriaRole.Listitem)).ToContainTextAsync(["MDX7007"]);
        await Expect(Warnings).ToContainTextAsync("'<b>a</b>'");

        await Run("[Measures].[Amount]");
        await Expect(Page.GetByRole(AriaRole.Gridcell)).ToHaveTextAsync(["35.0", "40.0"]);
        await Expect(Warnings).ToBeHiddenAsync();

        await Run("IIf([Measures].[Amount] = NULL, 1, NULL)");
        await Expect(Find(AriaRole.Heading, "No data")).ToBeVisibleAsync();
        await Expect(Warnings).ToContainTextAsync("MDX7007");

        await Run("[Measures].[Nothing]");
        await Expect(Find(AriaRole.Heading, "This cannot be shown")).ToBeVisibleAsync();
        await Expect(Warnings).ToBeHiddenAsync();
    }

    private async Task Run(string formula)
    {
        await Replace(
            Find(AriaRole.Textbox, "MDX query"),
            $"WITH MEMBER [Measures].[M] AS {formula} SELECT [Measures].[M] ON 0, NON EMPTY [Place].[Country].Members ON 1 FROM [Shop]");
        await Press("Control+Enter");
    }
}
