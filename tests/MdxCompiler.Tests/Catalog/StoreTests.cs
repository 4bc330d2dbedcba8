using MdxCompiler.Catalog;
using MdxCompiler.Reports;
using MdxCompiler.Tests.Support;
using static MdxCompiler.Tests.Catalog.Shop;

namespace MdxCompiler.Tests.Catalog;

public class StoreTests
{
    private DirectoryInfo folder;

    private static string Fixture => Repository.PathOf("tests/MdxCompiler.Tests/Catalog/Fixtures/version-1.catalog.json");

    private string FilePath => Path.Combine(folder.FullName, "model.catalog.json");

    [SetUp]
    public void MakeFolder() => folder = Directory.CreateTempSubdirectory("mdx-catalog-");

    [TearDown]
    public void RemoveFolder() => folder.Delete(recursive: true);

    [Test]
    public async Task Members_and_reports_are_there_after_a_restart()
    {
        MdxCatalog first = await OpenFileAsync();
        await first.RevalidateAsync();
        Assert.That(folder.GetFiles(), Is.Empty);
        CatalogMember member = await first.AddAsync("Größe \"x\"", "-- ü\r\n[Measures].[Sales] + 1");
        SavedReport report = await first.AddReportAsync(Report("Mine", member.UniqueName));

        MdxCatalog second = await OpenFileAsync();
        Assert.That(second.ValueOf(member.UniqueName), Is.EqualTo(101));
        Assert.That((second.GetMember(member.Key).Version, second.GetReport(Name, "Mine").Version), Is.EqualTo((member.Version, report.Version)));
    }

    [Test]
    public async Task Format_version_1_is_read()
    {
        File.Copy(Fixture, FilePath);
        MdxCatalog catalog = await OpenFileAsync();
        var runner = new ReportRunner(catalog.Engine);
        Assert.That(catalog.Engine.Evaluate("[Measures].[Margin €]", "[Region].[Cold]", Name).FormattedValue, Is.EqualTo("66.7%"));
        Assert.That(catalog.GetMember(Key("Target")).Kind, Is.EqualTo(MemberKind.Predefined));
        Assert.That(runner.Run(catalog.GetReport(Name, "Regions").Definition).Cells.Values(), Is.EqualTo(new[] { 20, 40, 30, 20 }));
        Assert.That(runner.Run(catalog.GetReport(Name, "Split").Definition).Cells.Values(), Is.EqualTo(new[] { 100, 70, 30 }));
        Assert.That((await catalog.RevalidateAsync()).Select(finding => (finding.Code, finding.Severity)), Is.EqualTo(new[] { ("MDX6013", DiagnosticSeverity.Warning) }));
    }

    [Test]
    public async Task Saving_keeps_everything_else_even_of_cubes_that_the_model_lacks()
    {
        File.Copy(Fixture, FilePath);
        MdxCatalog catalog = await OpenFileAsync();
        CatalogMember passing = await catalog.AddAsync("Passing", "1");
        await catalog.DeleteAsync(passing.Key, passing.Version);
        Assert.That(File.ReadAllText(FilePath), Is.EqualTo(File.ReadAllText(Fixture).ReplaceLineEndings("\n")));
    }

    [TestCase("", "MDX6101")]
    [TestCase("null", "MDX6101")]
    [TestCase("""{"cubes": []}""", "MDX6101")]
    [TestCase("""{"version": 1, "cubes": [{"name": "Shop", "mem""", "MDX6101")]
    [TestCase("""{"version": 1, "cubes": [null]}""", "MDX6101")]
    [TestCase("""{"version": 1, "cubes": [], "cubes": []}""", "MDX6101")]
    [TestCase("""{"version": 1, "cubes": [{"name": "Shop"}, {"name": "shop"}]}""", "MDX6101")]
    [TestCase("""{"version": 1, "cubes": [{"name": "Shop", "membres": []}]}""", "MDX6101")]
    [TestCase("""{"version": 1, "cubes": [{"name": "Shop", "members": [{"name": "A"}]}]}""", "MDX6101")]
    [TestCase("""{"version": 1, "cubes": [{"name": "Shop", "reports": [{"name": "A", "rows": [{"members": [null]}]}]}]}""", "MDX6101")]
    [TestCase("""{"version": 2, "cubes": {}}""", "MDX6102")]
    public async Task A_damaged_or_later_file_is_reported_and_never_overwritten(string text, string code)
    {
        MdxCatalog running = await OpenFileAsync();
        await running.AddAsync("Before", "1");
        File.WriteAllText(FilePath, text);

        Diagnostic error = Refused(CatalogFailure.Store, OpenFileAsync).Diagnostics.Single();
        Assert.That((error.Code, error.Origin), Is.EqualTo((code, FilePath)));
        Refused(CatalogFailure.Store, () => running.AddAsync("After", "2"));
        Assert.That(File.ReadAllText(FilePath), Is.EqualTo(text));
        Assert.That(running.NamesOf(MemberKind.UserDefined), Is.EqualTo(new[] { "Before" }));
    }

    [Test]
    public void A_file_in_another_encoding_is_reported()
    {
        File.WriteAllText(FilePath, File.ReadAllText(Fixture).Replace('€', 'é'), System.Text.Encoding.Latin1);
        Assert.That(Refused(CatalogFailure.Store, OpenFileAsync).Message, Does.Contain("not UTF-8"));
    }

    [Test]
    public async Task What_a_killed_writer_leaves_behind_does_no_harm()
    {
        await (await OpenFileAsync()).AddAsync("Saved", "1");
        File.WriteAllText($"{FilePath}.tmp", """{"version": 1, "cub""");
        await (await OpenFileAsync()).AddAsync("Next", "2");
        Assert.That((await OpenFileAsync()).NamesOf(MemberKind.UserDefined), Is.EqualTo(new[] { "Saved", "Next" }));
    }

    [Test]
    public async Task A_failed_write_changes_nothing()
    {
        MdxCatalog catalog = await OpenFileAsync();
        await catalog.AddAsync("Saved", "1");
        Directory.CreateDirectory($"{FilePath}.tmp");
        Refused(CatalogFailure.Store, () => catalog.AddAsync("Lost", "2"));
        Assert.That(() => catalog.ValueOf("[Measures].[Lost]"), Throws.InstanceOf<MdxException>());
        Assert.That((await OpenFileAsync()).NamesOf(MemberKind.UserDefined), Is.EqualTo(new[] { "Saved" }));
    }

    [Test]
    public async Task Catalogs_that_share_a_file_lose_none_of_each_others_edits()
    {
        await Task.WhenAll(Enumerable.Range(0, 4).Select(editor => Task.Run(async () =>
        {
            MdxCatalog catalog = await OpenFileAsync();
            for (int number = 0; number < 10; number++)
            {
                await catalog.AddAsync($"M{editor}{number}", "1");
            }
        })));
        Assert.That((await OpenFileAsync()).NamesOf(MemberKind.UserDefined), Has.Length.EqualTo(40));
    }

    [Test]
    public async Task An_edit_from_a_stale_catalog_is_refused_and_brings_it_up_to_date()
    {
        MdxCatalog first = await OpenFileAsync();
        CatalogMember opened = await first.AddAsync("Rate", "1");
        MdxCatalog second = await OpenFileAsync();
        await first.UpdateAsync(opened.Key, opened.Version, new MemberFormula("Rate", "2"));
        Refused(CatalogFailure.Conflict, () => second.UpdateAsync(opened.Key, opened.Version, new MemberFormula("Rate", "3")));
        Assert.That(second.ValueOf("[Measures].[Rate]"), Is.EqualTo(2));
    }

    [Test]
    public async Task A_writer_waits_for_the_lock_and_then_compares()
    {
        var store = new FileCatalogStore(FilePath);
        Task<bool> waiting;
        using (File.Open($"{FilePath}.lock", FileMode.Create, FileAccess.Write, FileShare.None))
        {
            waiting = store.TryReplaceAsync(null, "second", CancellationToken.None);
            File.WriteAllText(FilePath, "first");
        }

        Assert.That(await waiting, Is.False);
        Assert.That(File.ReadAllText(FilePath), Is.EqualTo("first"));
    }

    private Task<MdxCatalog> OpenFileAsync() => OpenAsync(FileCatalogStore.Beside(Path.Combine(folder.FullName, "model.yaml")));
}
