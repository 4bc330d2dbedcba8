using MdxCompiler.Editing;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Syntax;

/// <summary>Forms that a strict grammar would refuse, but that people write.</summary>
public class LenientFormTests
{
    [TestCase("[Customers].[USA].OR", "OR")]
    [TestCase("Customers.USA.or.Parent", "USA")]
    [TestCase("StrToSet('{[Customers].[USA].OR}', [Customers])", "OR")]
    [TestCase("StrToMember('Customers.USA.OR')", "OR")]
    [TestCase("[Time].[DefaultMember]", "All Times")]
    [TestCase("[Time].[Weekly].[defaultmember].FirstChild", "2018")]
    [TestCase("[Channel].[CurrentMember]", "All Channels")]
    [TestCase("{\u00A0[Time].[2020]\u200B}", "2020")]
    public void A_name_is_found(string set, string name) => Assert.That(Demo.Names(set), Is.EqualTo(new[] { name }));

    [Test]
    public void A_keyword_apart_from_the_dot_stays_a_keyword() => Assert.That(
        () => Demo.Engine.Execute("SELECT [Time]. ON 0 FROM Sales"),
        Throws.InstanceOf<MdxException>().With.Message.Contains("Expected a name"));

    [Test]
    public void A_keyword_after_a_dot_is_highlighted_as_its_member() => Assert.That(
        MdxEditor.ForFormula(Demo.Engine, new FormulaContext("Sales")).Classify("Customers.USA.OR")[^1].Kind,
        Is.EqualTo(TokenClass.Member));

    [Test]
    public void A_member_keeps_a_name_that_is_also_a_function()
    {
        CellSet cells = Demo.Engine.Execute(
            "WITH MEMBER [Time].[DefaultMember] AS 7 SELECT [Time].[DefaultMember] ON 0 FROM Sales");
        Assert.That(cells.Values(), Is.EqualTo(new[] { 7.0 }));
    }

    // The values are Mondrian's.
    [TestCase("1 + 2 foo", "foo")]
    [TestCase("(1 + 2)) * 5", ")")]
    [TestCase("1 + 2, FORMAT_STRING = \"0.00\"", ",")]
    public void Text_after_a_complete_quoted_formula_is_ignored_with_a_warning(string formula, string stray)
    {
        string mdx = $"WITH MEMBER [Measures].[It] AS '{formula}' SELECT [Measures].[It] ON 0 FROM Sales";
        CellSet cells = Demo.Engine.Execute(mdx);
        Diagnostic warning = cells.Warnings.Single();

        Assert.That(cells.Values(), Is.EqualTo(new[] { 3.0 }));
        Assert.That((warning.Code, mdx.Substring(warning.Start, warning.Length)), Is.EqualTo(("MDX7011", stray)));
        Assert.That(MdxEditor.ForQuery(Demo.Engine).Check(mdx).Single().Code, Is.EqualTo("MDX7011"));
    }

    [TestCase("'(1 + 2'")]
    [TestCase("'1 + 2' foo")]
    [TestCase("1 + 2)")]
    public void Anywhere_else_it_is_an_error(string formula) => Assert.That(
        () => Demo.Engine.Execute($"WITH MEMBER [Measures].[It] AS {formula} SELECT FROM Sales"),
        Throws.InstanceOf<MdxException>().With.Message.StartsWith("MDX1001"));
}
