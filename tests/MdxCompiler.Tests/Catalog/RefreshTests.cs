using MdxCompiler.Catalog;
using MdxCompiler.Reports;
using MdxCompiler.Tests.Support;
using static MdxCompiler.Tests.Catalog.Shop;

namespace MdxCompiler.Tests.Catalog;

[Parallelizable]
public class RefreshTests
{
    private MdxCatalog catalog;

    [SetUp]
    public async Task Open()
    {
        catalog = await OpenAsync();
        await catalog.AddAsync("Double", "[Measures].[Sales] * 2");
        await catalog.AddAsync("Western", "([Measures].[Double], [Region].[West])");
        await catalog.AddAsync("Share", "[Measures].[Western] / [Measures].[Double]");
        await catalog.AddAsync("Cold", "Aggregate({[Region].[North], [Region].[South]})", "Region");
    }

    [Test]
    public void Saved_members_work_on_the_new_data()
    {
        catalog.Engine.Refresh([Build(scale: 3)]);
        Assert.That(catalog.ValueOf("[Measures].[Western]"), Is.EqualTo(420));
    }

    [Test]
    public void A_lost_member_invalidates_the_formulas_that_need_it_and_no_others()
    {
        catalog.Engine.Refresh([Build(third: "East")]);
        Assert.That(Invalid(), Is.EqualTo(new[] { "Western", "Share" }));
        Assert.That(catalog.GetMember(Key("Western")).Errors.Single().Message, Does.StartWith("MDX object '[Region].[West]' not found in cube 'Shop'"));
        Assert.That(catalog.ValueOf("([Measures].[Double], [Region].[Cold])"), Is.EqualTo(60));
    }

    [TestCase("[Measures].[Western]", "[Region].[West]")]
    [TestCase("[Share] + 1", "[Region].[West]")]
    [TestCase("[Region].[Cold]", "[Region]")]
    public void A_query_that_uses_an_invalid_member_gets_the_reason(string formula, string lost)
    {
        catalog.Engine.Refresh([Build(hasRegion: false)]);
        Assert.That(() => catalog.ValueOf(formula), Throws.InstanceOf<MdxException>().With.Message.StartWith("MDX6003").And.Message.Contain($"MDX object '{lost}' not found"));
    }

    [Test]
    public void Listing_all_members_passes_over_the_invalid()
    {
        catalog.Engine.Refresh([Build(hasRegion: false)]);
        CellSet cells = catalog.Engine.Execute("SELECT [Measures].AllMembers ON 0 FROM [Shop]");
        Assert.That(cells.Axes[0].Select(tuple => tuple[0].Name), Does.Contain("Double").And.Not.Contain("Western"));
    }

    [Test]
    public async Task Revalidating_gives_the_reasons_until_the_dimension_is_back()
    {
        await catalog.AddReportAsync(Report("Shares", "[Measures].[Share]"));
        catalog.Engine.Refresh([Build(hasRegion: false)]);
        IReadOnlyList<Diagnostic> findings = await catalog.RevalidateAsync();
        Assert.That(findings.Select(finding => finding.Code), Is.EqualTo(new[] { "MDX6004", "MDX2004", "MDX6003", "MDX2004", "MDX6005" }));
        Assert.That(findings[0].Message, Does.StartWith(
            "Calculated member formula is not valid: Formulas are not valid for 3 calculated members [Measures].[Western], [Measures].[Share], [Region].[Cold]"));

        catalog.Engine.Refresh([Build()]);
        Assert.That(await catalog.RevalidateAsync(), Is.Empty);
        Assert.That(catalog.ValueOf("[Measures].[Share]"), Is.EqualTo(0.7));
    }

    [Test]
    public async Task Invalid_members_can_be_mended_or_deleted_and_follow_renames()
    {
        catalog.Engine.Refresh([Build(hasRegion: false)]);
        await catalog.RenameAsync(Key("Double"), "Twice");
        CatalogMember western = catalog.GetMember(Key("Western"));
        Assert.That(western.Definition.Formula, Is.EqualTo("([Measures].[Twice], [Region].[West])"));
        Refused(CatalogFailure.InUse, () => catalog.DeleteAsync(western.Key, western.Version));

        await catalog.UpdateAsync(western.Key, western.Version, new MemberFormula("Coffee", "([Measures].[Twice], [Product].[Coffee])"));
        await catalog.DeleteAsync(Key("Cold", "Region"), catalog.GetMember(Key("Cold", "Region")).Version);
        Assert.That(Invalid(), Is.Empty);
        Assert.That(catalog.ValueOf("[Measures].[Share]"), Is.EqualTo(0.7));
    }

    [Test]
    public async Task A_member_whose_name_the_data_comes_to_use_is_marked_and_can_be_renamed()
    {
        catalog.Engine.Refresh([Build(third: "Cold")]);
        Assert.That(catalog.GetMember(Key("Cold", "Region")).Errors.Single().Code, Is.EqualTo("MDX6002"));
        await catalog.RenameAsync(Key("Cold", "Region"), "Polar");
        Assert.That(catalog.ValueOf("([Measures].[Sales], [Region].[Polar])"), Is.EqualTo(30));
    }

    [Test]
    public async Task Any_number_of_members_can_become_invalid_at_once()
    {
        foreach (int number in Enumerable.Range(1, 45))
        {
            await catalog.AddAsync($"M{number}", $"([Measures].[Sales], [Region].[West]) + {number}");
        }

        catalog.Engine.Refresh([Build(third: "East")]);
        Assert.That(Invalid(), Has.Length.EqualTo(47));
    }

    [Test]
    public async Task A_report_runs_and_saves_beside_an_invalid_member_that_it_does_not_show()
    {
        SavedReport saved = await catalog.AddReportAsync(Report("Mixed", "[Measures].[Cost]") with { Members = [new("Spare", "[Region].[West]")] });
        catalog.Engine.Refresh([Build(hasRegion: false)]);
        Assert.That(catalog.GetMember(Key("Spare", report: "Mixed")).IsValid, Is.False);
        saved = await catalog.UpdateReportAsync("Mixed", saved.Version, saved.Definition with { TotalRow = true });
        Assert.That(new ReportRunner(catalog.Engine).Run(saved.Definition).Cells.Values(), Is.EqualTo(new[] { 30, 10, 40 }));
    }

    [Test]
    public async Task Queries_see_whole_snapshots_while_members_are_edited_and_data_is_refreshed()
    {
        await catalog.AddAsync("Factor 0", "2");
        await catalog.AddAsync("Scaled", "[Measures].[Sales] * [Measures].[Factor 0]");
        Cube[] data = [Build(), Build(scale: 7)];
        Task editing = Task.Run(async () =>
        {
            for (int turn = 0; turn < 40; turn++)
            {
                CatalogMember factor = catalog.GetMember(Key($"Factor {turn}"));
                await catalog.UpdateAsync(factor.Key, factor.Version, new MemberFormula($"Factor {turn + 1}", turn % 2 == 0 ? "3" : "2"));
            }
        });
        Task refreshing = WhileEditing(turn => catalog.Engine.Refresh([data[turn % 2]]));
        var runner = new ReportRunner(catalog.Engine);
        IEnumerable<Task> querying = Enumerable.Range(0, 6).Select(_ => WhileEditing(_ =>
        {
            // Coffee, tea and a total from another query: all must be of one scale and one factor.
            double[] values = [.. runner.Run(Report("", "[Measures].[Scaled]") with { TotalRow = true }).Cells.Values().Cast<double>()];
            double multiple = values[0] / 70;
            Assert.That(multiple, Is.AnyOf(2, 3, 14, 21));
            Assert.That(values[1..], Is.EqualTo(new[] { 30 * multiple, 100 * multiple }));
        }));
        await Task.WhenAll([editing, refreshing, .. querying]);
        Assert.That(catalog.GetMember(Key("Scaled")).Definition.Formula, Is.EqualTo("[Measures].[Sales] * [Measures].[Factor 40]"));

        Task WhileEditing(Action<int> step) => Task.Factory.StartNew(
            () =>
            {
                for (int turn = 0; turn < 5 || !editing.IsCompleted; turn++)
                {
                    step(turn);

                    // Seven threads that never rest would leave the edits an eighth of the processors.
                    Thread.Sleep(2);
                }
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
    }

    private string[] Invalid() => [.. catalog.GetMembers(Name).Where(member => !member.IsValid).Select(member => member.Key.Name)];
}
