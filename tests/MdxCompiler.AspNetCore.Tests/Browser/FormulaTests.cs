using System.Globalization;
using MdxCompiler.Catalog;
using MdxCompiler.Reports;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace MdxCompiler.AspNetCore.Tests.Browser;

internal sealed class FormulaTests : BrowserFixture
{
    [Test]
    public async Task A_measure_is_defined_with_completion_mended_saved_and_found_after_a_restart()
    {
        using var demo = new DemoCopy();
        string expected = (DemoCopy.Sum("Sales", "Country", "Canada") / DemoCopy.Sum("Units", "Country", "Canada")).ToString("0.00", CultureInfo.InvariantCulture);
        using (ServeProcess first = await ServeProcess.StartAsync(demo.Model))
        {
            await Page.GotoAsync(first.Address.ToString());
            await Click("New measure");
            await Page.Keyboard.TypeAsync("Price");
            await Find(AriaRole.Combobox, "Format").SelectOptionAsync("#,##0.00");
            await Formula.PressSequentiallyAsync("[Measures].[Store S");
            await Page.GetByRole(AriaRole.Option, new() { Name = "Store Sales" }).ClickAsync();
            await Formula.PressSequentiallyAsync("\n/ [Measures].[Unit Salse]");

            await Expect(FormulaPane.Locator(".finding.error")).ToContainTextAsync("line 2, column 14");
            await Expect(Formula.Locator(".cm-lintRange-error")).ToHaveTextAsync("[Unit Salse]");
            await Press("Control+Enter");
            await Expect(FormulaPane.Locator(".finding.error")).ToContainTextAsync("Formula is not valid");

            await Press("Backspace", "Backspace", "Backspace");
            await Page.Keyboard.TypeAsync("es]");
            await Expect(ColumnHeadings.Last).ToHaveTextAsync("Price (draft)");
            await Press("Control+Enter");
            await Expect(ColumnHeadings.Last).ToHaveTextAsync("Price");
        }

        using ServeProcess second = await ServeProcess.StartAsync(demo.Model);
        Page.Dialog += async (_, leaving) => await leaving.AcceptAsync();
        await Page.GotoAsync(second.Address.ToString());
        await Find(AriaRole.Treeitem, "Price").ClickAsync();
        await Expect(CellsOf("Canada").Last).ToHaveTextAsync(expected);
        await ClickInTree("Price", "Edit Price");
        await Expect(Formula.Locator(".cm-line")).ToHaveTextAsync(["[Measures].[Store Sales]", "/ [Measures].[Unit Sales]"]);
    }

    [Test]
    public async Task The_editor_has_the_shortcuts_signature_help_highlighting_and_names_from_the_tree()
    {
        await Serve();
        await Visit();
        await Click("New measure");
        await Formula.PressSequentiallyAsync("Sum([Time].[Year].Members, ");
        await Expect(Find(AriaRole.Note, "Signature").Locator("b")).ToContainTextAsync("value");

        await Find(AriaRole.Treeitem, "Profit").ClickAsync();
        await Expect(Formula).ToHaveTextAsync("Sum([Time].[Year].Members, [Measures].[Profit])");
        await Expect(Formula.Locator(".token-measure")).ToHaveTextAsync("[Profit]");

        await Press("Control+/");
        await Expect(Formula.Locator(".token-comment")).ToHaveTextAsync("-- Sum([Time].[Year].Members, [Measures].[Profit])");
        await Press("Control+Shift+M");
        await Expect(Page.GetByRole(AriaRole.Grid)).ToBeHiddenAsync();
        await Press("Control+Shift+M");
        await Expect(Page.GetByRole(AriaRole.Grid)).ToBeVisibleAsync();

        await Click("Cancel");
        await Expect(FormulaPane).ToBeHiddenAsync();
        Assert.That(Catalog.GetMembers("Sales").Select(member => member.Kind), Has.All.EqualTo(MemberKind.Predefined));
    }

    [Test]
    public async Task A_member_shows_its_uses_and_is_deleted_only_when_it_has_none()
    {
        await Serve();
        await Catalog.DefineAsync("Sales", new MemberFormula("Base", "1"));
        await Catalog.DefineAsync("Sales", new MemberFormula("User", "[Measures].[Base] + 1"));
        await Visit();

        await ClickInTree("Base", "Edit Base");
        await Expect(FormulaPane).ToContainTextAsync("Used by 1 formula");
        await Delete();
        await Expect(FormulaPane.Locator(".finding.error")).ToContainTextAsync("is used by [Measures].[User]");

        await Click("User");
        await Expect(Formula).ToHaveTextAsync("[Measures].[Base] + 1");
        await Delete();
        await Expect(Find(AriaRole.Treeitem, "User")).ToBeHiddenAsync();
        Assert.That(Catalog.GetMembers("Sales").Where(member => member.Kind == MemberKind.UserDefined).Select(member => member.Key.Name), Is.EqualTo(["Base"]));

        async Task Delete()
        {
            await Click("Delete");
            await Page.GetByRole(AriaRole.Dialog).GetByRole(AriaRole.Button, new() { Name = "Delete" }).ClickAsync();
        }
    }

    [Test]
    public async Task The_open_report_follows_a_rename_and_takes_over_a_measure()
    {
        await Serve();
        await Catalog.DefineAsync("Sales", new MemberFormula("Old", "7"));
        await Catalog.AddReportAsync(new ReportDefinition { Cube = "Sales", Name = "Sevens", Columns = [new("[Measures].[Old]")] });
        await Visit("?report=Sevens");

        await ClickInTree("Old", "Edit Old");
        await Find(AriaRole.Textbox, "Name").FillAsync("New");
        await Click("Update");
        await Expect(ColumnHeadings).ToHaveTextAsync(["New"]);

        await ClickInTree("New", "Edit New");
        await Click("Make it specific to this report");
        await Expect(FormulaPane).ToBeHiddenAsync();
        await ClickInTree("New", "Edit New");
        await Replace(Formula, "8");
        await Click("Update");
        await Expect(Page.GetByRole(AriaRole.Gridcell)).ToHaveTextAsync(["8"]);
        Assert.That(Catalog.GetReport("Sales", "Sevens").Definition.Members, Is.EqualTo([new MemberFormula("New", "8")]));
    }

    [TestCase("Shared", "measures.[New] + [Own]")]
    [TestCase("Own", "measures.shared + [Measures].[New]")]
    public async Task A_rename_reaches_every_spelling_in_the_open_report(string name, string formula)
    {
        await Serve();
        await Catalog.DefineAsync("Sales", new MemberFormula("Shared", "7"));
        MemberFormula[] members = [new("Own", "1"), new("User", "measures.shared + [Own]")];
        await Catalog.AddReportAsync(new ReportDefinition { Cube = "Sales", Name = "Sums", Columns = [new("[Measures].[User]", name)], Members = members });
        await Visit("?report=Sums");

        await ClickInTree(name, $"Edit {name}");
        await Find(AriaRole.Textbox, "Name").FillAsync("New");
        await Click("Update");
        await Expect(ColumnHeadings).ToHaveTextAsync(["User", "New"]);
        await ClickInTree("User", "Edit User");
        await Expect(Formula).ToHaveTextAsync(formula);
    }

    [Test]
    public async Task A_change_by_another_editor_is_not_overwritten_and_the_text_is_kept()
    {
        await Serve();
        CatalogMember member = await Catalog.DefineAsync("Sales", new MemberFormula("Rate", "1"));
        await Visit();
        await ClickInTree("Rate", "Edit Rate");
        await Catalog.UpdateAsync(member.Key, member.Version, new MemberFormula("Rate", "2"));

        await Replace(Formula, "3");
        await Click("Update");

        await Expect(FormulaPane.Locator(".finding.error")).ToContainTextAsync("changed by someone else");
        await Expect(Formula).ToHaveTextAsync("3");
        Assert.That(Catalog.GetMember(member.Key).Definition.Formula, Is.EqualTo("2"));
    }

    [Test]
    public async Task An_invalid_member_is_marked_and_a_reader_can_only_look()
    {
        await Serve(configure: _ => { });
        await Catalog.DefineAsync("Sales", new MemberFormula("Lost", "-- annotations.group=Old ones\n[Measures].[Profit]"));
        Catalog.Engine.Refresh([new CubeBuilder("Sales").AddMeasure(new MeasureSpec("Units")).BuildFromArrays(new Dictionary<string, Array> { ["Units"] = new[] { 1 } })]);
        await Visit();

        await Expect(Find(AriaRole.Treeitem, "Old ones")).ToBeVisibleAsync();
        await ClickInTree("Lost, invalid", "Show the formula of Lost");
        await Expect(FormulaPane.Locator(".finding.error")).ToContainTextAsync("not found in cube 'Sales'");
        await Expect(Find(AriaRole.Button, "Update").Or(Find(AriaRole.Button, "Save report"))).ToHaveCountAsync(0);
    }

    [Test]
    public async Task A_server_with_a_token_asks_for_it()
    {
        const string Token = "a-token-for-this-test-only";
        using var demo = new DemoCopy();
        using ServeProcess server = await ServeProcess.StartAsync(demo.Model, token: Token);
        await Page.GotoAsync(server.Address.ToString());

        await Page.GetByLabel("Token").FillAsync("wrong");
        await Press("Enter");
        await Expect(Page.GetByRole(AriaRole.Dialog)).ToContainTextAsync("refused that token");
        await Page.GetByLabel("Token").FillAsync(Token);
        await Press("Enter");

        await Expect(RowHeadings).ToHaveTextAsync(["Canada", "Latvia", "USA", "Total"]);
    }
}
