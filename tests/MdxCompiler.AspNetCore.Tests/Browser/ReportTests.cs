using System.Globalization;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace MdxCompiler.AspNetCore.Tests.Browser;

internal sealed class ReportTests : BrowserFixture
{
    [Test]
    public async Task West_coast_opens_to_its_states_and_the_total_counts_them_once()
    {
        await Serve();
        await Visit();
        await Click("Customers Country");
        ILocator picker = Page.GetByRole(AriaRole.Dialog);
        await picker.GetByRole(AriaRole.Treeitem, new() { Name = "Country" }).ClickAsync();
        await picker.GetByRole(AriaRole.Treeitem, new() { Name = "West coast" }).ClickAsync();
        await Click("Apply");

        await Find(AriaRole.Rowheader, "West coast").ClickAsync();
        await Choose("Drill into");

        await Expect(RowHeadings).ToHaveTextAsync(["West coast", "CA", "OR", "WA", "Total"]);
        await Expect(CellsOf("OR").First).ToHaveTextAsync(Units("State", "OR"));
        await Expect(CellsOf("Total").First).ToHaveTextAsync(Units("State", "CA", "OR", "WA"));
    }

    [Test]
    public async Task The_hierarchy_of_the_rows_can_be_a_page_filter_too()
    {
        await Serve();
        await Visit();
        await Click("Add to pages");
        await Choose("Customers");
        await Page.GetByRole(AriaRole.Dialog).GetByRole(AriaRole.Treeitem, new() { Name = "West coast" }).ClickAsync();
        await Click("Apply");

        await Expect(RowHeadings).ToHaveTextAsync(["CA", "OR", "WA", "Total"]);
        await Expect(CellsOf("Total").First).ToHaveTextAsync(Units("State", "CA", "OR", "WA"));
    }

    [Test]
    public async Task A_report_is_drilled_across_and_through_and_each_step_can_be_undone()
    {
        await Serve(Shop.Build());
        await Visit();

        await Find(AriaRole.Rowheader, "Latvia").ClickAsync();
        await Choose("Drill across", "Item");
        await Expect(Page.GetByRole(AriaRole.Gridcell)).ToHaveTextAsync(["20.0", "15.0", "35.0"]);

        await CellsOf("Tea").ClickAsync();
        await Choose("Drill through", "Place", "City");
        await Expect(RowHeadings).ToHaveTextAsync(["Cēsis", "Riga"]);
        await Expect(Page.GetByRole(AriaRole.Gridcell)).ToHaveTextAsync(["5.0", "10.0"]);

        await Click("Undo");
        await Click("Undo");
        await Expect(RowHeadings).ToHaveTextAsync(["Latvia", "Norway", "Total"]);
    }

    [Test]
    public async Task A_page_filter_and_a_calculation_are_downloaded_and_saved()
    {
        await Serve(Shop.Build());
        await Visit();
        await Click("Add to pages");
        await Choose("Item");
        await Find(AriaRole.Searchbox, "Find by name").FillAsync("te");
        await Expect(Find(AriaRole.Treeitem, "Levels")).ToBeHiddenAsync();
        await Find(AriaRole.Treeitem, "Tea").ClickAsync();
        await Click("Apply");
        await Expect(CellsOf("Latvia")).ToHaveTextAsync(["15.0"]);
        await Find(AriaRole.Columnheader, "Amount").ClickAsync();
        await Choose("Add calculation", "Cumulative sum");
        await Expect(CellsOf("Norway")).ToHaveTextAsync(["40.0", "55.0"]);

        IDownload download = await Page.RunAndWaitForDownloadAsync(() => Click("Download CSV"));
        Assert.That((await File.ReadAllLinesAsync(await download.PathAsync()))[1..], Is.EqualTo(["Latvia,15,15", "Norway,40,55", "Total,55,55"]));

        await Click("Save report");
        await Page.Keyboard.TypeAsync("Tea so far\n");
        await Find(AriaRole.Button, "Report: Tea so far").WaitForAsync();
        await Page.ReloadAsync();
        await Expect(CellsOf("Norway")).ToHaveTextAsync(["40.0", "55.0"]);
    }

    [Test]
    public async Task Typed_mdx_with_a_large_result_is_paged_and_has_its_code()
    {
        int[] numbers = [.. Enumerable.Range(1, 50_000)];
        await Serve(new CubeBuilder("Big").AddDimension("N").AddMeasure(new MeasureSpec("V") { Format = "0" })
            .BuildFromArrays(new Dictionary<string, Array> { ["N"] = numbers, ["V"] = numbers }));
        await Visit();
        await Find(AriaRole.Tab, "MDX").ClickAsync();
        await Expect(Find(AriaRole.Textbox, "MDX query")).ToContainTextAsync("FROM [Big]");
        await Replace(Find(AriaRole.Textbox, "MDX query"), "WITH MEMBER [Measures].[W] AS [Measures].[V] * 2 SELECT [Measures].[W] ON 0, [N].[N].Members ON 1 FROM [Big]");
        await Press("Control+Enter");
        await Expect(ColumnHeadings.Last).ToHaveTextAsync("W");

        await Click("Last rows");
        await Expect(CellsOf("50000")).ToHaveTextAsync(["100000"]);
        await Expect(RowHeadings).ToHaveCountAsync(100);

        await Find(AriaRole.Tab, "C#").ClickAsync();
        await Expect(Find(AriaRole.Textbox, "Generated C#")).ToContainTextAsync("class ");
    }

    [Test]
    public async Task The_tree_the_grid_and_the_menus_work_by_keyboard_alone()
    {
        await Serve(Shop.Build());
        await Visit();

        await TabTo(Find(AriaRole.Treeitem, "Measures"));
        await Press("ArrowDown", "ArrowDown", "ArrowDown", "Enter");
        await Expect(CellsOf("Norway")).ToHaveTextAsync(["40.0", "80.0"]);

        await TabTo(Find(AriaRole.Columnheader, "Place"));
        await Press("ArrowDown", "Space");
        await Expect(RowHeadings).ToHaveTextAsync(["Latvia", "Cēsis", "Riga", "Norway", "Total"]);
        await Expect(Find(AriaRole.Rowheader, "Latvia")).ToBeFocusedAsync();

        await Press("ArrowDown", "ArrowDown", "Enter", "ArrowRight", "Enter");
        await Expect(CellsOf("=Jam")).ToHaveTextAsync(["20.0", "40.0"]);
    }

    [Test]
    public async Task A_narrow_screen_shows_one_pane_at_a_time_without_scrolling_sideways()
    {
        await Page.SetViewportSizeAsync(360, 700);
        await Serve();
        await Visit();
        await Find(AriaRole.Tab, "Cube").ClickAsync();
        await Expect(Page.GetByRole(AriaRole.Grid)).ToBeHiddenAsync();

        await ClickInTree("Profit", "Show the formula of Profit");

        await Expect(Formula).ToBeInViewportAsync();
        await Expect(Find(AriaRole.Button, "Save report")).ToBeInViewportAsync(new() { Ratio = 1 });
        Assert.That(await Page.EvaluateAsync<int>("document.body.scrollWidth"), Is.EqualTo(360));
    }

    private static string Units(string column, params string[] values) => DemoCopy.Sum("Units", column, values).ToString("#,##0", CultureInfo.InvariantCulture);

    private async Task TabTo(ILocator target)
    {
        for (int stop = 0; stop < 40 && !await target.EvaluateAsync<bool>("element => element === document.activeElement"); stop++)
        {
            await Press("Tab");
        }

        await Expect(target).ToBeFocusedAsync();
    }
}
