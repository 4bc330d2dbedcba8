using MdxCompiler.Catalog;
using MdxCompiler.Diagnostics;
using MdxCompiler.Editing;
using MdxCompiler.Model;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Editing;

public class CheckTests
{
    [TestCase("[Measures].[Profit] * 2")]
    [TestCase("[Measures].[Profit] + ([Measures].[It], [Time].CurrentMember.PrevMember)")]
    [TestCase("Sum([Time].CurrentMember.Children, [Measures].[It])")]
    [TestCase("[Measures].[Store Cost] < [Measures].[Store Sales]")]
    [TestCase("([Time].[2019], [Measures].[Profit]) < ([Time].[2020], [Measures].[Profit])")]
    [TestCase("[Time].CurrentMember IS [Time].[2020]")]
    [TestCase("[Time].CurrentMember < 5")]
    [TestCase("PreviousRowValue([Measures].[It]) + 1")]
    [TestCase("IIf([Time].CurrentMember IS [Time].DefaultMember, 1, DefaultContext([Measures].[It]))")]
    public void A_sound_measure_has_no_findings(string formula) => Assert.That(Editors.Measure.Findings(formula), Is.Empty);

    [TestCase("[Measures].[Proft] + [Tme].[2020]", "MDX2004 [Proft]", "MDX2004 [Tme]")]
    [TestCase("[Time].[Year].Members", "MDX2005 [Time].[Year].Members")]
    [TestCase("1 < [Time].CurrentMember.Level", "MDX2002 <")]
    [TestCase("[Time].CurrentMember < [Time].[2020]", "MDX7002 <")]
    [TestCase("IIf([Time].[2019] = [Time].CurrentMember, 1, 0)", "MDX7002 =")]
    [TestCase("Count(Filter([Time].[Year].Members, [Time].CurrentMember >= [Time].[2020]))", "MDX7002 >=")]
    [TestCase("1 + [Measures].[It]", "MDX7003 [Measures].[It]")]
    [TestCase("IIf([Measures].[Profit] > 0, ([Measures].[it], [Time].CurrentMember), 0)", "MDX7003 [Measures].[it]")]
    public void Findings_point_at_their_cause(string formula, params string[] expected) => Assert.That(Editors.Measure.Findings(formula), Is.EqualTo(expected));

    [Test]
    public void Broken_text_reports_its_syntax_error_and_the_unknown_names_before_it()
    {
        IReadOnlyList<Diagnostic> found = Editors.Measure.Check("[Measures].[Proft] +\n  (1 + )");
        Assert.That(found.Select(each => (each.Code[..4], each.Line, each.Column)), Is.EqualTo(new[] { ("MDX2", 1, 12), ("MDX1", 2, 8) }));
    }

    [Test]
    public void An_unclosed_name_is_one_error() => Assert.That(Editors.Measure.Check("Sum([Measures].[Prof"), Has.Count.EqualTo(1));

    [TestCase("Aggregate({[Customers].[USA], [Customers].[Canada]})")]
    [TestCase("Aggregate({[Customers].[USA], [Customers].[Both]})", "MDX7003 [Customers].[Both]")]
    [TestCase("([Customers].[USA], [Time].[2020]) - ([Customers].[USA], [Time].[2019])", "MDX7001 [Time].[2020]")]
    [TestCase("([Customers].[USA], [Measures].[Profit])", "MDX7001 [Measures].[Profit]")]
    public void A_member_outside_measures_is_warned_of_other_dimensions(string formula, params string[] expected) =>
        Assert.That(Editors.Member("Customers", "Both").Findings(formula), Is.EqualTo(expected));

    [Test]
    public void Hierarchies_of_one_dimension_do_not_count_as_mixed() =>
        Assert.That(Editors.Member("[Time.Weekly]", "Both").Findings("Aggregate({[Time].[2020]})"), Is.Empty);

    [Test]
    public void A_cycle_through_a_saved_member_is_found()
    {
        Diagnostic found = Editors.Member(null, "Profit").Check("[Measures].[Margin %] * 2").Single();
        Assert.That((found.Code, found.Severity), Is.EqualTo(("MDX7003", DiagnosticSeverity.Warning)));
        Assert.That(found.Message, Does.Contain("through [Measures].[Margin %]"));
    }

    [Test]
    public void Report_specific_members_are_in_scope_and_answer_for_their_own_errors()
    {
        MdxEditor editor = Editors.Member(null, null, new MemberFormula("Good", "1"), new MemberFormula("Bad", "[Nowhere]"));
        Assert.That(editor.Findings("[Measures].[Good]"), Is.Empty);
        Assert.That(editor.Findings("[Measures].[Bad]"), Is.EqualTo(new[] { "MDX2004 [Measures].[Bad]" }));
        Assert.That(Editors.Measure.Findings("[Measures].[Good]"), Is.EqualTo(new[] { "MDX2004 [Good]" }));
    }

    [Test]
    public void An_invalid_saved_member_can_be_mended_and_tells_others_why_it_is_invalid()
    {
        var broken = new MemberDefinition(MemberDefinition.MeasuresParent, "Old", "[Gone]") { Fault = new Problem("MDX2004", "[Gone] has gone.") };
        var engine = new MdxEngine([Demo.Cubes[0].WithDefinitions([broken], [])]);
        var context = new FormulaContext("Sales");
        Assert.That(MdxEditor.ForFormula(engine, context).Check("[Measures].[Old]").Single().Message, Does.Contain("[Gone] has gone."));
        Assert.That(MdxEditor.ForFormula(engine, context with { Name = "Old" }).Findings("([Measures].[Old], [Time].PrevMember)"), Is.Empty);
    }

    [Test]
    public void An_unknown_cube_or_dimension_is_a_diagnostic()
    {
        Assert.That(MdxEditor.ForFormula(Demo.Engine, new FormulaContext("Sails")).Check("1").Single().Code, Is.EqualTo("MDX2001"));
        Assert.That(Editors.Member("Custmers", "X").Check("1").Single().Message, Does.Contain("Closest match: Customers"));
    }

    [TestCase("SELECT [Measures].[Profit] ON 0 FROM [Sales]")]
    [TestCase("SELECT [Measures].[Profit] ON 0 FROM [Sails]", "MDX2001 [Sails]")]
    [TestCase("WITH MEMBER [Measures].[A] AS '[Measures].[B]' MEMBER [Measures].[B] AS [Measures].[A] SELECT FROM Sales", "MDX7003 [Measures].[B]", "MDX7003 [Measures].[A]")]
    [TestCase("WITH MEMBER [Time].[X] AS [Channel].[Store] MEMBER [Measures].[Y] AS [Products].[Food] SELECT FROM Sales", "MDX7001 [Channel].[Store]")]
    [TestCase("WITH SET S AS Filter([Time].[Year].Members, [Time].CurrentMember > [Time].[2019]) SELECT S ON 0 FROM Sales", "MDX7002 >")]
    public void Queries_are_checked_alike(string query, params string[] expected) => Assert.That(Editors.Query.Findings(query), Is.EqualTo(expected));

    [Test]
    public void Text_over_a_limit_is_a_diagnostic_and_is_still_highlighted()
    {
        string text = new('(', 100_000);
        Assert.That(Editors.Measure.Check(text).Single().Message, Does.Contain(nameof(MdxLimits.MaxNestingDepth)));
        Assert.That(Editors.Measure.Classify(text), Has.Count.EqualTo(100_000));
        Assert.That(Editors.Measure.GetSignatureHelp(text, text.Length), Is.Null);
    }

    [Test]
    public void A_context_with_a_hole_is_refused_at_once() => Assert.That(() => Editors.Member(null, "It", new MemberFormula("A", null)), Throws.ArgumentException);

    [Test]
    public void Cancellation_is_passed_on() =>
        Assert.That(() => Editors.Measure.Check("1", new CancellationToken(canceled: true)), Throws.InstanceOf<OperationCanceledException>());
}
