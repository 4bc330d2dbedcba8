using System.Globalization;
using MdxCompiler.Editing;
using MdxCompiler.Model;
using MdxCompiler.Tests.Conformance;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Linting;

public class WarningTests
{
    private const string Sales = "[Measures].[Store Sales]";
    private const string Cost = "[Measures].[Store Cost]";
    private const string Born = "[Customers].Get('Birth date')";
    private const string Children = "[Customers].Get('Children')";
    private const string Earlier = $"({Sales}, [Time].PrevMember)";

    [TestCase("[Customers].CurrentMember.Get('email')", "MDX7004", "'email'", "Closest match: 'Email'. Letter case")]
    [TestCase("[Customers].GetDate('Birth day')", "MDX7004", "'Birth day'", "Closest match: 'Birth date'.")]
    [TestCase("[Customers].Get('Birth\u00A0date')", "MDX7004", "'Birth\u00A0date'", "no-break space")]
    [TestCase("[Customers].Get('Birthday')", "MDX7004", "'Birthday'", "Closest match: 'Birth date'.")]
    [TestCase("[Customers].Get('Card')", "MDX7004", "'Card'", "Closest match: 'Loyalty card'.")]
    [TestCase("[Time].CurrentMember.Get('Email')", "MDX7004", "'Email'", "a property of [Customers]")]
    [TestCase("[Time].CurrentMember.Properties('MEMBER_KYE')", "MDX7004", "'MEMBER_KYE'", "'MEMBER_KEY'")]
    [TestCase("DateParse('3 dyas ago')", "MDX7005", "'3 dyas ago'", "'3 dyas ago' is not understood")]
    [TestCase("DateBetween(Now(), '2021-02-30', 'today')", "MDX7005", "'2021-02-30'", "counts as empty")]
    [TestCase("[Time].[Day].DateMember('lats week').Name", "MDX7005", "'lats week'", "counts as empty")]
    [TestCase($"Max({Sales}, {Cost})", "MDX7006", "Max", "IIf(a > b, a, b)")]
    [TestCase($"Min({Earlier}, 0)", "MDX7006", "Min", "Min({a, b})")]
    [TestCase($"Sum({Sales}, 2 * {Cost})", "MDX7006", "Sum", "second argument alone")]
    [TestCase($"Max({Sales}, Sum([Time].Children, {Cost}))", "MDX7006", "Max", "second argument alone")]
    [TestCase($"Median({Sales}, {Cost})", "MDX7006", "Median", "second argument alone")]
    [TestCase("Max([Time].[2019], [Time].[2020])", "MDX7006", "Max", "second argument alone")]
    [TestCase($"Count({Sales})", "MDX7006", "Count", "always 1")]
    [TestCase($"{Sales} = NULL", "MDX7007", "=", "Write IsEmpty(")]
    [TestCase($"NULL <> {Sales}", "MDX7007", "<>", "Write NOT IsEmpty(")]
    [TestCase($"CASE {Sales} WHEN NULL THEN 0 END", "MDX7007", "NULL", "IsEmpty")]
    [TestCase($"{Sales} IS NULL", "MDX7007", $"{Sales} IS NULL", "IsEmpty")]
    [TestCase("1 -- annotations.totl=sum", "MDX7008", "-- annotations.totl=sum", "Closest match: total.")]
    [TestCase("1 // annotations.total = avg", "MDX7008", "// annotations.total = avg", "sum or none")]
    [TestCase("1 -- annotation.total: sum", "MDX7008", "-- annotation.total: sum", "annotations.total=sum")]
    [TestCase($"{Sales} / {Earlier} - 1", "MDX7010", "-", "(a - b) / b")]
    [TestCase("Round(100 * (1 - [Measures].[Margin %]), 1)", "MDX7010", "-", "NON EMPTY")]
    [TestCase($"IIf({Cost} > 0, {Sales} / {Cost}, NULL) - 1", "MDX7010", "-", "NON EMPTY")]
    [TestCase($"Sum(YTD(), {Sales}) / 1000 - 1", "MDX7010", "-", "NON EMPTY")]
    [TestCase($"-1 + {Earlier} / 2", "MDX7010", "+", "NON EMPTY")]
    [TestCase($"1 / {Sales}", "MDX7010", "/", "Infinity")]
    [TestCase($"CoalesceEmpty({Cost}, 0) / {Sales}", "MDX7010", "/", "Infinity")]
    [TestCase($"Count([Channel].Members) / {Sales}", "MDX7010", "/", "Infinity")]
    [TestCase("[Channel].CurrentMember = 'Store'", "MDX7002", "=", "Add .Name")]
    [TestCase("[Time].CurrentMember.Name = 'Q1\u00A02020'", "MDX7012", "'Q1\u00A02020'", "no-break space")]
    [TestCase($"{Born} > '2020-06-01'", "MDX7013", Born, "DateParse(")]
    [TestCase($"{Born} - 1", "MDX7013", Born, "DateDiffDays(")]
    [TestCase($"Len({Children})", "MDX7013", Children, "GetString")]
    [TestCase($"CASE {Children} WHEN '' THEN 1 END", "MDX7013", "''", "never matches")]
    public void A_run_and_the_editor_give_the_same_warning(string formula, string code, string marked, string advice)
    {
        string mdx = QueryOf(formula);
        Diagnostic ofRun = Demo.Engine.Execute(mdx).Warnings.Single();
        Diagnostic ofEditor = Editor.Check(formula).Single();

        Assert.That((ofRun.Code, mdx.Substring(ofRun.Start, ofRun.Length)), Is.EqualTo((code, marked)));
        Assert.That((ofEditor.Code, formula.Substring(ofEditor.Start, ofEditor.Length)), Is.EqualTo((code, marked)));
        Assert.That(ofRun.Severity, Is.EqualTo(DiagnosticSeverity.Warning));
        Assert.That(ofRun.Message, Does.Contain(advice).And.EqualTo(ofEditor.Message));
    }

    [TestCase("[Customers].CurrentMember.Get('Email')")]
    [TestCase("[Customers].CurrentMember.Get('MEMBER_KEY')")]
    [TestCase("[Customers].[Name].[Customer 078].Properties('email')")]
    [TestCase("[Customers].CurrentMember.Get('E' || 'mial')")]
    [TestCase($"{Sales}.Properties('FORMAT_STRING')")]
    [TestCase("DateBetween('Feb 29', 'fifth monday of this month', '')")]
    [TestCase($"Max({{{Sales}, {Cost}}})")]
    [TestCase($"Sum({Sales})")]
    [TestCase($"Sum([Time].CurrentMember, {Sales})")]
    [TestCase($"Sum({Sales}, [Time].[2020])")]
    [TestCase($"Count({Sales}, EXCLUDEEMPTY)")]
    [TestCase("[Time].PrevMember IS NULL")]
    [TestCase("CASE 1 WHEN 1 THEN NULL ELSE NULL END")]
    [TestCase("1 -- annotations.group = Any name\n-- Annotations.Total=SUM\n-- see the annotations.")]
    [TestCase($"({Sales} - {Earlier}) / {Earlier}")]
    [TestCase($"CASE WHEN NOT IsEmpty({Sales}) THEN {Sales} / {Earlier} - 1 END")]
    [TestCase($"({Sales} / {Earlier} - 1) * {Cost}")]
    [TestCase($"({Sales}, [Channel].[Store]) / {Sales}")]
    [TestCase($"{Sales} + 0")]
    [TestCase($"IIf({Children}, Left('abc', {Children}), {Born})")]
    public void A_sound_formula_has_none(string formula)
    {
        Assert.That(Demo.Engine.Execute(QueryOf(formula)).Warnings, Is.Empty);
        Assert.That(Editor.Check(formula), Is.Empty);
    }

    [TestCase("NON EMPTY [Time].[Year].Members", "[Measures].[It]", true)]
    [TestCase("[Time].[Year].Members", "[Measures].[It]", false)]
    [TestCase("NON EMPTY [Channel].Members", "[Measures].[It]", false)]
    [TestCase("NON EMPTY Order([Time].[Year].Members, [Measures].[It])", Sales, false)]
    public void Empty_rows_matter_only_where_non_empty_would_drop_them(string rows, string shown, bool warns)
    {
        CellSet cells = Demo.Engine.Execute(
            $"WITH MEMBER [Measures].[It] AS ({Sales}, [Time].DefaultMember) / {Sales} "
            + $"SELECT {shown} ON 0, {rows} ON 1 FROM Sales");
        Assert.That(cells.Warnings, Has.Count.EqualTo(warns ? 1 : 0));
    }

    [Test]
    public void A_ratio_can_keep_the_row_after_the_last_facts() => Assert.That(
        Demo.Engine.Execute(QueryOf($"({Sales} - {Earlier}) / {Sales}")).Warnings.Single().Code, Is.EqualTo("MDX7010"));

    [Test]
    public void A_property_beside_any_type_runs_or_is_refused_with_a_reason(
        [Values(Born, Children)] string property,
        [Values("1", "1.5", "'a'", "true", "Now()", "NULL", Sales, Born, Children)] string other,
        [Values("{0} = {1}", "{1} < {0}", "{0} + {1}", "CASE {0} WHEN {1} THEN 1 END")] string form)
    {
        string formula = string.Format(CultureInfo.InvariantCulture, form, property, other);
        string[] outcome = Tiers.Outcome(Tiers.OfDemo.Engine, QueryOf(formula));
        Assert.That(outcome[0], Is.EqualTo("[Measures].[It]").Or.StartsWith("MDX200"));
    }

    [Test]
    public void A_property_like_no_other_warns_only_its_author()
    {
        const string Formula = "CoalesceEmpty([Customers].Get('Phone'), 'none')";
        Assert.That(Editor.Check(Formula).Single().Code, Is.EqualTo("MDX7004"));
        Assert.That(Demo.Engine.Execute(QueryOf(Formula)).Warnings, Is.Empty);
    }

    [TestCase("[Customers].[USA]", true)]
    [TestCase("[Customers].[Name].[Customer 078]", "MDX3001")]
    public void A_property_of_another_type_fails_only_where_it_is_reached(string member, object expected)
    {
        CellValue value = Demo.Engine.Evaluate($"IsEmpty({Children}) OR {Children} = ''", member).Value;
        Assert.That(value.Error?.Code ?? value.ToObject(), Is.EqualTo(expected));
    }

    [Test]
    public void A_saved_member_warns_only_the_queries_that_use_it()
    {
        MemberDefinition[] saved =
        [
            new(MemberDefinition.MeasuresParent, "Inner", $"1 +\nIIf({Sales} = NULL, 1, 0)"),
            new(MemberDefinition.MeasuresParent, "Outer", "[Measures].[Inner]"),
        ];
        var engine = new MdxEngine([Demo.Cubes[0].WithDefinitions([.. saved], [])], Demo.Options);
        Diagnostic warning = engine.Execute("SELECT [Measures].[Outer] ON 0 FROM Sales").Warnings.Single();

        Assert.That((warning.Code, warning.Origin, warning.Line), Is.EqualTo(("MDX7007", "[Measures].[Inner]", 2)));
        Assert.That(engine.Execute($"SELECT {Sales} ON 0 FROM Sales").Warnings, Is.Empty);
    }

    [Test]
    public void A_cached_plan_hands_out_the_list_that_it_has()
    {
        string mdx = QueryOf($"{Sales} = NULL");
        MdxEngine engine = Demo.NewEngine(ExecutionTier.Interpret);
        IReadOnlyList<Diagnostic> first = engine.Execute(mdx).Warnings;
        Assert.That(engine.Execute(mdx).Warnings, Has.Count.EqualTo(1).And.SameAs(first));
    }

    [Test]
    public void A_value_for_no_parameter_warns_just_its_own_run()
    {
        string mdx = QueryOf("Parameter('rate', NUMERIC, 1)");

        Assert.That(WarningsWith("rat").Single().ToString(), Does.Match("MDX7009.*'rat'.*Closest match: rate"));
        Assert.That(WarningsWith("RATE"), Is.Empty);

        IReadOnlyList<Diagnostic> WarningsWith(string name) =>
            Demo.Engine.Execute(mdx, new QueryOptions { Parameters = new Dictionary<string, object> { [name] = 2 } })
                .Warnings;
    }

    [Test]
    public void A_long_cycle_is_reported_where_it_closes()
    {
        IEnumerable<string> members =
            Enumerable.Range(0, 50).Select(index => $"MEMBER Measures.M{index} AS Measures.M{(index + 1) % 50} + 1");
        CellSet cells = Demo.Engine.Execute($"WITH {string.Join('\n', members)} SELECT FROM Sales");
        Assert.That(
            cells.Warnings.Select(warning => (warning.Code, warning.Line)),
            Is.EqualTo(new[] { ("MDX7003", 1), ("MDX7003", 50) }));
    }

    [Test]
    public void Warnings_never_hide_an_error()
    {
        string many = string.Concat(Enumerable.Repeat("DateParse('never') || ", 30));
        var refusal = Assert.Throws<MdxException>(() => Demo.Engine.Execute(QueryOf($"{many}[Nope] || [Nor]")));
        Assert.That(refusal.Diagnostics.Select(error => error.Code), Is.EqualTo(new[] { "MDX2004", "MDX2004" }));
    }

    [Test]
    public void No_formula_of_the_tutorial_has_one()
    {
        RecordedCase[] cases =
            [.. RecordedCase.Demo.Where(recorded => recorded.Id.StartsWith("tutorial", StringComparison.Ordinal))];

        Assert.That(cases, Is.Not.Empty);
        Assert.That(
            from recorded in cases
            where !recorded.IsRefusal
            from warning in Tiers.OfDemo.Engine.Execute(recorded.Mdx).Warnings
            select $"{recorded.Id}: {warning}",
            Is.Empty);
    }

    private static MdxEditor Editor => MdxEditor.ForFormula(Demo.Engine, new FormulaContext("Sales"));

    private static string QueryOf(string formula) =>
        $"WITH MEMBER [Measures].[It] AS {formula}\n"
        + "SELECT [Measures].[It] ON 0, NON EMPTY [Time].[Year].Members ON 1 FROM Sales";
}
