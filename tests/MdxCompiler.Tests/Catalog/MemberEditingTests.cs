using System.Text.Json;
using MdxCompiler.Catalog;
using MdxCompiler.Reports;
using MdxCompiler.Tests.Support;
using static MdxCompiler.Tests.Catalog.Shop;

namespace MdxCompiler.Tests.Catalog;

public class MemberEditingTests
{
    private MdxCatalog catalog;

    [SetUp]
    public async Task Open() => catalog = await OpenAsync();

    [Test]
    public async Task A_measure_is_seen_by_queries_with_its_format()
    {
        await catalog.DefineAsync(Name, new MemberFormula("Margin", "[Measures].[Profit] / [Measures].[Sales]") { Format = "0.0%" });
        Assert.That(catalog.Engine.Execute("SELECT [Measures].[Margin] ON 0 FROM [Shop]").GetCell(0).FormattedValue, Is.EqualTo("60.0%"));
    }

    [Test]
    public async Task A_member_can_be_in_any_hierarchy()
    {
        MdxCatalog demo = await MdxCatalog.OpenAsync(Demo.NewEngine());
        CatalogMember member = await demo.DefineAsync("sales", new MemberFormula("Seven", "7") { Dimension = "time.weekly" });
        Assert.That(member.Key, Is.EqualTo(new MemberKey("Sales", "Seven", "Time.Weekly")));
        Assert.That(demo.Engine.Evaluate($"({member.UniqueName}, [Measures].[Unit Sales])").Value.Number, Is.EqualTo(7));
        Refused(CatalogFailure.Conflict, () => demo.DefineAsync("Sales", new MemberFormula("Seven", "8") { Dimension = "Time" }));
    }

    [TestCase("Twice", "Measures")]
    [TestCase("TWICE", "Measures")]
    [TestCase("sales", "Measures")]
    [TestCase("Profit", "Measures")]
    [TestCase("North", "Region")]
    [TestCase("All Regions", "Region")]
    [TestCase("Region", "Region")]
    public async Task Names_are_unique_in_their_dimension(string name, string dimension)
    {
        await catalog.AddAsync("Twice", "2");
        Assert.That(Refused(CatalogFailure.Conflict, () => catalog.AddAsync(name, "1", dimension)).Diagnostics[0].Code, Is.EqualTo("MDX6002"));
        await catalog.AddAsync(name, "1", "Product");
    }

    [TestCase("")]
    [TestCase(null)]
    [TestCase(" padded")]
    [TestCase("two\nlines")]
    public void A_name_must_be_one_line_of_text(string? name) =>
        Assert.That(Refused(CatalogFailure.Invalid, () => catalog.AddAsync(name, "1")).Diagnostics[0].Code, Is.EqualTo("MDX6001"));

    [Test]
    public void An_invalid_formula_is_refused_with_its_place_and_changes_nothing()
    {
        Diagnostic error = Refused(CatalogFailure.Invalid, () => catalog.AddAsync("Bad", "1 +\n [Measures].[Salse]")).Diagnostics.Single();
        Assert.That(error.Message, Is.EqualTo("Formula is not valid: MDX object '[Measures].[Salse]' not found in cube 'Shop'. Closest match: [Sales]."));
        Assert.That((error.Code, error.Line, error.Column), Is.EqualTo(("MDX2004", 2, 13)));
        Assert.That(catalog.NamesOf(MemberKind.UserDefined), Is.Empty);
    }

    [TestCase("")]
    [TestCase(null)]
    [TestCase("1 +")]
    [TestCase("[Region].Members")]
    [TestCase("1 /* open")]
    [TestCase("1, FORMAT_STRING = 'x'")]
    public void What_is_not_one_value_is_refused(string? formula) => Refused(CatalogFailure.Invalid, () => catalog.AddAsync("Bad", formula));

    [Test]
    public void A_formula_over_a_limit_is_refused() =>
        Assert.That(Refused(CatalogFailure.Invalid, () => catalog.AddAsync("Deep", new string('(', 100_000))).Message, Does.Contain("MaxNestingDepth"));

    [Test]
    public void Unknown_names_are_reported()
    {
        Assert.That(Refused(CatalogFailure.Invalid, () => catalog.AddAsync("A", "1", "Regoin")).Message, Does.Contain("Closest match: [Region]"));
        Refused(CatalogFailure.NotFound, () => catalog.DefineAsync("Nowhere", new MemberFormula("A", "1")));
        Refused(CatalogFailure.NotFound, () => catalog.AddAsync("A", "1", report: "None"));
        Refused(CatalogFailure.NotFound, () => catalog.RenameAsync(Key("None"), "B"));
    }

    [Test]
    public async Task A_member_may_use_one_that_was_defined_after_it()
    {
        CatalogMember first = await catalog.AddAsync("First", "1");
        await catalog.AddAsync("Second", "[Measures].[Sales] * 2");
        await catalog.UpdateAsync(first.Key, first.Version, new MemberFormula("First", "[Measures].[Second] + 1"));
        Assert.That(catalog.ValueOf("[Measures].[First]"), Is.EqualTo(201));
    }

    [Test]
    public async Task The_second_of_two_editors_is_refused()
    {
        CatalogMember opened = await catalog.AddAsync("Rate", "1");
        await catalog.UpdateAsync(opened.Key, opened.Version, new MemberFormula("Rate", "2"));
        Refused(CatalogFailure.Conflict, () => catalog.UpdateAsync(opened.Key, opened.Version, new MemberFormula("Rate", "3")));
        Refused(CatalogFailure.Conflict, () => catalog.DeleteAsync(opened.Key, opened.Version));
        Assert.That(catalog.ValueOf("[Measures].[Rate]"), Is.EqualTo(2));
    }

    [Test]
    public async Task An_update_may_not_break_another_member()
    {
        CatalogMember rate = await catalog.AddAsync("Rate", "1");
        await catalog.AddAsync("Taxed", "([Measures].[Rate], [Region].[North])");
        CatalogException refusal = Refused(CatalogFailure.Invalid, () => catalog.UpdateAsync(rate.Key, rate.Version, rate.Definition with { Dimension = "Region" }));
        Assert.That(refusal.Message, Does.Contain("would make [Measures].[Taxed] invalid"));
    }

    [Test]
    public async Task A_rename_reaches_every_spelling_and_keeps_comments_texts_and_layout()
    {
        await catalog.AddAsync("Old", "IIf(1 = 1, 5, [Measures].[Old])");
        await catalog.AddAsync("Old", "1", "Region");
        await catalog.AddAsync("User", "-- [Measures].[Old]\n  measures.OLD   + [Old] /* Old */\n\t+ IIf('[Measures].[Old]' = [Region].[Old].Name, 0, [Measures].[Old].Value)");
        await catalog.RenameAsync(Key("old"), "New [x]");
        Assert.That(
            catalog.GetMember(Key("User")).Definition.Formula,
            Is.EqualTo("-- [Measures].[Old]\n  measures.[New [x]]]   + [Measures].[New [x]]] /* Old */\n\t+ IIf('[Measures].[Old]' = [Region].[Old].Name, 0, [Measures].[New [x]]].Value)"));
        Assert.That(catalog.GetMember(Key("New [x]")).Definition.Formula, Is.EqualTo("IIf(1 = 1, 5, [Measures].[New [x]]])"));
        Assert.That(catalog.ValueOf("[Measures].[User]"), Is.EqualTo(15));
    }

    [TestCase("StrToMember('[Measures].[Al''s]').Value", "StrToMember('[Measures].[\"Bo''s\"]').Value")]
    [TestCase("strtotuple(\"([Al's], [Product].[Tea])\", Measures, Product).Value", "strtotuple(\"([Measures].[\"\"Bo's\"\"], [Product].[Tea])\", Measures, Product).Value")]
    [TestCase("Max(StrToSet('[Al''s], measures.[al''s]', Measures))", "Max(StrToSet('[Measures].[\"Bo''s\"], measures.[\"Bo''s\"]', Measures))")]
    public async Task A_name_in_a_literal_text_that_is_read_as_one_is_a_use(string formula, string renamed)
    {
        CatalogMember used = await catalog.AddAsync("Al's", "5");
        await catalog.AddAsync("User", formula);
        Refused(CatalogFailure.InUse, () => catalog.DeleteAsync(used.Key, used.Version));

        await catalog.RenameAsync(used.Key, "\"Bo's\"");
        Assert.That(catalog.GetMember(Key("User")).Definition.Formula, Is.EqualTo(renamed));
        Assert.That(catalog.ValueOf("[Measures].[User]"), Is.EqualTo(5));
    }

    [Test]
    public async Task A_rename_reaches_reports_and_their_members()
    {
        await catalog.AddAsync("Cold", "Aggregate({[Region].[North], [Region].[South]})", "Region");
        await catalog.AddReportAsync(Report("Rows", "[Measures].[Sales]") with { Rows = [new("[Region].[Cold]") { Expanded = ["[Region].[Cold]"] }] });
        await catalog.AddReportAsync(Report("Page", "[Measures].[Sales]") with { Pages = [new("{[Region].[Cold]} -- chosen")] });
        await catalog.AddReportAsync(Report("Own", "[Measures].[Mine]") with { Members = [new("Mine", "([Measures].[Sales], [Region].[Cold])")] });
        await catalog.RenameAsync(Key("Cold", "Region"), "Polar");
        await catalog.RenameAsync(Key("Mine", report: "own"), "Ours");

        var runner = new ReportRunner(catalog.Engine);
        Assert.That(runner.Run(catalog.GetReport(Name, "Rows").Definition).Cells.Values(), Is.EqualTo(new[] { 30, 10, 20 }));
        Assert.That(catalog.GetReport(Name, "Page").Definition.Pages[0].Members, Is.EqualTo(new[] { "{[Region].[Polar]} -- chosen" }));
        Assert.That(catalog.GetReport(Name, "Own").Definition.Columns[0].Members, Is.EqualTo(new[] { "[Measures].[Ours]" }));
        Assert.That(runner.Run(catalog.GetReport(Name, "Own").Definition).Cells.Values(), Is.EqualTo(new[] { 30 }));
    }

    [Test]
    public void Predefined_members_are_listed_and_read_only()
    {
        CatalogMember profit = catalog.GetMembers(Name).Single();
        Assert.That((profit.Kind, profit.UniqueName), Is.EqualTo((MemberKind.Predefined, "[Measures].[Profit]")));
        Refused(CatalogFailure.ReadOnly, () => catalog.UpdateAsync(profit.Key, profit.Version, new MemberFormula("Profit", "1")));
        Refused(CatalogFailure.ReadOnly, () => catalog.RenameAsync(profit.Key, "Gain"));
        Refused(CatalogFailure.ReadOnly, () => catalog.DeleteAsync(profit.Key, profit.Version));
    }

    [Test]
    public async Task A_member_in_use_says_where_and_cannot_be_deleted()
    {
        CatalogMember rate = await catalog.AddAsync("Rate", "2 -- [Measures].[User]");
        CatalogMember user = await catalog.AddAsync("User", "[Measures].[Rate] + IIf(1 = 1, 0, [Measures].[User])");
        await catalog.AddReportAsync(Report("Shows", "[Measures].[Rate]"));
        await catalog.AddReportAsync(Report("Derives", "[Measures].[Sales]") with { Members = [new("Mine", "[Rate]")] });
        await catalog.AddReportAsync(Report("Other", "[Measures].[Sales]"));

        Assert.That(catalog.GetUsage(rate.Key).Members, Is.EqualTo(new[] { Key("User"), Key("Mine", report: "Derives") }));
        Assert.That(catalog.GetUsage(rate.Key).Reports, Is.EqualTo(new[] { "Shows", "Derives" }));
        Assert.That(Refused(CatalogFailure.InUse, () => catalog.DeleteAsync(rate.Key, rate.Version)).Message, Does.Contain("[Measures].[User]").And.Contain("report 'Shows'"));
        await catalog.DeleteAsync(user.Key, user.Version);
        Assert.That(() => catalog.ValueOf("[Measures].[User]"), Throws.InstanceOf<MdxException>().With.Message.Contain("not found"));
    }

    [Test]
    public async Task Report_specific_members_are_seen_only_by_their_report()
    {
        await catalog.AddReportAsync(Report("One", "[Measures].[Mine]") with { Members = [new("Mine", "1")] });
        await catalog.AddReportAsync(Report("Two", "[Measures].[Sales]"));
        CatalogMember namesake = await catalog.AddAsync("Mine", "2", report: "Two");
        Assert.That(namesake.Kind, Is.EqualTo(MemberKind.ReportSpecific));
        Assert.That(() => catalog.ValueOf("[Measures].[Mine]"), Throws.InstanceOf<MdxException>());
        Refused(CatalogFailure.Invalid, () => catalog.AddAsync("Shared", "[Measures].[Mine]"));
        Refused(CatalogFailure.Conflict, () => catalog.AddAsync("Mine", "3"));
        Refused(CatalogFailure.InUse, () => catalog.DeleteAsync(Key("Mine", report: "One"), catalog.GetMember(Key("Mine", report: "One")).Version));
        await catalog.DeleteAsync(namesake.Key, namesake.Version);
        Assert.That(catalog.NamesOf(MemberKind.ReportSpecific), Has.Length.EqualTo(1));
    }

    [Test]
    public async Task A_shared_measure_moves_to_a_report_only_if_nothing_else_uses_it()
    {
        await catalog.AddAsync("Double", "[Measures].[Sales] * 2");
        await catalog.AddReportAsync(Report("Home", "[Measures].[Double]"));
        SavedReport other = await catalog.AddReportAsync(Report("Other", "[Measures].[Double]"));
        Refused(CatalogFailure.InUse, () => catalog.MoveToReportAsync(Key("Double"), "Home"));

        await catalog.DeleteReportAsync(Name, "Other", other.Version);
        Assert.That((await catalog.MoveToReportAsync(Key("Double"), "home")).Kind, Is.EqualTo(MemberKind.ReportSpecific));
        Assert.That(catalog.NamesOf(MemberKind.UserDefined), Is.Empty);
        Assert.That(new ReportRunner(catalog.Engine).Run(catalog.GetReport(Name, "Home").Definition).Cells.Values(), Is.EqualTo(new[] { 140, 60 }));
    }

    [Test]
    public async Task Reports_are_checked_named_and_versioned()
    {
        SavedReport first = await catalog.AddReportAsync(Report("First", "[Measures].[Sales]"));
        Refused(CatalogFailure.Conflict, () => catalog.AddReportAsync(Report("FIRST", "[Measures].[Cost]")));
        Refused(CatalogFailure.Invalid, () => catalog.AddReportAsync(Report("", "[Measures].[Cost]")));
        Refused(CatalogFailure.Invalid, () => catalog.AddReportAsync(Report("Bad", "[Measures].[None]")));
        Refused(CatalogFailure.Invalid, () => catalog.AddReportAsync(Report("Bad", "[Measures].[Cost]") with { Members = [new("Unused", "1 +")] }));
        Refused(CatalogFailure.Invalid, () => catalog.AddReportAsync(Report("Bad", "[Measures].[Cost]") with { Pages = [null] }));
        Refused(CatalogFailure.Conflict, () => catalog.AddReportAsync(Report("Bad", "[Measures].[Cost]") with { Members = [new("A", "1"), new("a", "2")] }));

        await catalog.UpdateReportAsync("First", first.Version, first.Definition with { TotalRow = true });
        Refused(CatalogFailure.Conflict, () => catalog.UpdateReportAsync("First", first.Version, first.Definition));
        await catalog.UpdateReportAsync("First", catalog.GetReport(Name, "First").Version, first.Definition with { Name = "Second" });
        Assert.That(catalog.GetReports(Name).Select(report => report.Definition.Name), Is.EqualTo(new[] { "Second" }));
    }

    [Test]
    public async Task Members_go_to_and_from_json_without_converters()
    {
        var formula = JsonSerializer.Deserialize<MemberFormula>("""{"name": "Two", "formula": "-- annotations.total=sum\n2"}""", JsonSerializerOptions.Web);
        string json = JsonSerializer.Serialize(await catalog.DefineAsync(Name, formula), JsonSerializerOptions.Web);
        Assert.That(json, Does.Contain("\"kind\":\"UserDefined\"").And.Contain("\"total\":\"Sum\"").And.Contain("\"isValid\":true"));
        Assert.That(JsonSerializer.Deserialize<MemberKey>("""{"cube": "Shop", "name": "Two"}""", JsonSerializerOptions.Web), Is.EqualTo(Key("Two")));
    }
}
