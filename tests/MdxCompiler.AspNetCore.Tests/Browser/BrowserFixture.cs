using System.Collections.Concurrent;
using MdxCompiler.Catalog;
using MdxCompiler.Sources;
using Microsoft.Playwright;

namespace MdxCompiler.AspNetCore.Tests.Browser;

/// <summary>Drives the workbench in the machine's Chromium. A script error, a policy violation or a request to another address fails the test.</summary>
[Category("Browser")]
[NonParallelizable]
internal abstract class BrowserFixture
{
    private const float PatienceMilliseconds = 60_000;

    private readonly ConcurrentQueue<string> faults = new();
    private IPlaywright playwright;
    private IBrowser browser;
    private IReadOnlyList<Cube> demo;
    private TestHost? host;

    protected IPage Page { get; private set; }

    protected MdxCatalog Catalog => host!.Catalog;

    protected ILocator Formula => Find(AriaRole.Textbox, "Formula");

    protected ILocator FormulaPane => Find(AriaRole.Region, "Formula editor");

    protected ILocator RowHeadings => Page.GetByRole(AriaRole.Rowheader);

    protected ILocator ColumnHeadings => Page.GetByRole(AriaRole.Columnheader);

    [OneTimeSetUp]
    public async Task Launch()
    {
        Assert.That(MdxHosting.HasWorkbench, "The build has no workbench. It needs Node.js, and SkipWorkbench must not be set.");
        Assertions.SetDefaultExpectTimeout(PatienceMilliseconds);
        demo = await ModelFile.ReadCubesAsync(Path.Combine(DemoCopy.Original, "model.yaml"));
        playwright = await Playwright.CreateAsync();
        browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = FindChromium(), Args = ["--disable-gpu", "--disable-quic", "--disable-sync", "--no-proxy-server"] });
    }

    [OneTimeTearDown]
    public async Task Quit()
    {
        await (browser?.DisposeAsync() ?? default);
        playwright?.Dispose();
    }

    [SetUp]
    public async Task OpenPage()
    {
        faults.Clear();
        Page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = 1440, Height = 900 } });
        Page.SetDefaultTimeout(PatienceMilliseconds);
        Page.PageError += (_, error) => faults.Enqueue(error);
        Page.Request += (_, request) => Note(Uri.TryCreate(request.Url, UriKind.Absolute, out Uri? url) && url is { IsLoopback: false, Scheme: "http" or "https" }, request.Url);
        Page.Console += (_, message) => Note(message.Text.Contains("Content Security Policy", StringComparison.Ordinal), message.Text);
    }

    [TearDown]
    public async Task ClosePage()
    {
        await Page.Context.CloseAsync();
        await (host?.DisposeAsync() ?? default);
        host = null;
        Assert.That(faults, Is.Empty);
    }

    /// <summary>Serves the demo, or another cube, below a prefix, with an empty catalog.</summary>
    protected async Task Serve(Cube? cube = null, Action<MdxServerOptions>? configure = null) =>
        host = await TestHost.StartAsync(configure, new MdxEngine(cube is null ? demo : [cube]), prefix: "/tools/mdx");

    protected async Task Visit(string query = "")
    {
        await Page.GotoAsync($"{host!.Client.BaseAddress!.ToString().TrimEnd('/')}{query}");
        await Page.GetByRole(AriaRole.Grid).WaitForAsync();
    }

    protected ILocator Find(AriaRole role, string name) => Page.GetByRole(role, new() { Name = name, Exact = true });

    protected Task Click(string button) => Find(AriaRole.Button, button).ClickAsync();

    protected async Task Choose(params string[] menuItems)
    {
        foreach (string item in menuItems)
        {
            await Find(AriaRole.Menuitem, item).ClickAsync();
        }
    }

    protected async Task Press(params string[] keys)
    {
        foreach (string key in keys)
        {
            await Page.Keyboard.PressAsync(key);
        }
    }

    // Deleted first: typing over coloured text makes Chromium copy the colour into an inline style, which the policy blocks and reports.
    protected async Task Replace(ILocator editor, string text)
    {
        await editor.FocusAsync();
        await Press("Control+A", "Backspace");
        await Page.Keyboard.InsertTextAsync(text);
    }

    /// <summary>Clicks a button that a row of the tree shows under the pointer.</summary>
    protected async Task ClickInTree(string row, string button)
    {
        await Find(AriaRole.Treeitem, row).HoverAsync();
        await Click(button);
    }

    protected ILocator CellsOf(string rowHeading) => Page.GetByRole(AriaRole.Row).Filter(new() { Has = Find(AriaRole.Rowheader, rowHeading) }).GetByRole(AriaRole.Gridcell);

    private static string FindChromium() => Environment.GetEnvironmentVariable("CHROMIUM_PATH")
        ?? (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Select(folder => Path.Combine(folder, "chromium")).FirstOrDefault(File.Exists)
        ?? throw new InvalidOperationException("There is no chromium on PATH. Run .ci/workbench, or set CHROMIUM_PATH.");

    private void Note(bool isFault, string text)
    {
        if (isFault)
        {
            faults.Enqueue(text);
        }
    }
}
