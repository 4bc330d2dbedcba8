using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Binding;

public class DiagnosticTests
{
    [Test]
    public void AnErrorShowsItsCodePlaceCaretAndNearestName() => Assert.That(
        Errors("SELECT\n  [Measures].[Stor Sales] ON 0\nFROM Sales").Single().ToString().Split('\n'),
        Is.EqualTo(new[]
        {
            "MDX2004 (2,14): MDX object '[Measures].[Stor Sales]' not found in cube 'Sales'. Closest match: [Store Sales].",
            "    [Measures].[Stor Sales] ON 0",
            "               ^^^^^^^^^^^^",
        }));

    [TestCase("[Tiem].[2020]", "MDX2004", "[Tiem]", "Closest match: [Time].")]
    [TestCase("[Time].[2020].Chidren", "MDX2004", "Chidren", "Closest match: Children.")]
    [TestCase("Ancestr([Time].[2020], 1)", "MDX2002", "Ancestr", "Closest match: Ancestor.")]
    [TestCase("Cousin([Time].[2020])", "MDX2002", "Cousin", "It is written Cousin(member, ancestor).")]
    [TestCase("CAST(1 AS TEXT)", "MDX2002", "CAST", "NUMERIC | INTEGER | STRING | BOOLEAN")]
    [TestCase("1 = 'a'", "MDX2002", "1 = 'a'", "'<Numeric Expression> = <String>'")]
    [TestCase("[Time].Members", "MDX2005", "[Time].Members", "must not be a set")]
    [TestCase("([Time].[2020], [Time].[2019])", "MDX2007", "[Time].[2019]", "more than one member of hierarchy '[Time]'")]
    [TestCase("Count({[Time].[2020], [Channel].[Store]})", "MDX2008", "[Channel].[Store]", "same hierarchy")]
    [TestCase("Count(Ytd([Channel].[Store]))", "MDX2019", "[Channel].[Store]", "Time hierarchy")]
    [TestCase("Parameter('a' || 'b', NUMERIC, 1)", "MDX2016", "'a' || 'b'", "must be a constant")]
    [TestCase("Parameter('rate', NUMERIC, 1) * ParamRef('rat')", "MDX2020", "ParamRef('rat')", "Closest match: rate.")]
    [TestCase("Parameter('p', NUMERIC, 1) + Parameter('p', NUMERIC, 2)", "MDX2021", "Parameter('p', NUMERIC, 2)", "Use ParamRef")]
    [TestCase("Parameter('p', NUMERIC, ParamRef('p'))", "MDX2022", "ParamRef('p')", "in terms of itself")]
    [TestCase("Parameter('p', [Time], [Channel].[Store])", "MDX2023", "[Channel].[Store]", "of [Time]")]
    [TestCase("Parameter('p', [Time].[Month], [Time].[2020])", "MDX2023", "[Time].[2020]", "of [Time].[Month]")]
    public void AMistakeInAFormulaIsReportedOnceWhereItIs(string formula, string code, string marked, string advice) =>
        AQueryIsRefusedAtTheClauseThatIsWrong($"WITH MEMBER [Measures].[X] AS {formula} SELECT [Measures].[X] ON 0 FROM Sales", code, marked, advice);

    [TestCase("SELECT FROM Sale", "MDX2001", "Sale", "Sales")]
    [TestCase("SELECT [Time].[2020] ON 0 FROM Sales WHERE [Time].[2019]", "MDX2009", "[Time].[2019]", "more than one independent axis")]
    [TestCase("SELECT [Time].[2020] ON ROWS FROM Sales", "MDX2011", "ROWS", "axis 0 is missing")]
    [TestCase("WITH SET a AS Head(b) SET b AS Tail([a]) SELECT a ON 0 FROM Sales", "MDX2012", "[a]", "in terms of itself")]
    [TestCase("WITH MEMBER [Channel].[Store].[X] AS 1 SELECT FROM Sales", "MDX2015", "[Channel].[Store].[X]", "lowest level")]
    public void AQueryIsRefusedAtTheClauseThatIsWrong(string mdx, string code, string marked, string advice)
    {
        Diagnostic error = Errors(mdx).Single();

        Assert.That((error.Code, mdx.Substring(error.Start, error.Length)), Is.EqualTo((code, marked)));
        Assert.That(error.Message, Does.Contain(advice));
    }

    [Test]
    public void SeparateMistakesAreAllReported() =>
        Assert.That(Errors("SELECT [Nope] ON 0,\n[Time].[1066] ON 1 FROM Sales").Select(error => (error.Line, error.Column)), Is.EqualTo(new[] { (1, 8), (2, 8) }));

    [TestCase("SELECT [Products].Members DIMENSION PROPERTIES [Products].[Product].[List prise] ON 0 FROM Sales", "MDX2025", "Closest match: List price.")]
    [TestCase("SELECT FROM Sales CELL PROPERTIES VALUE, FORMATED_VALUE", "MDX2025", "Closest match: FORMATTED_VALUE.")]
    [TestCase("WITH MEMBER Measures.x AS [Time] IS [Time].[2020] SELECT FROM Sales", "MDX2026", "always false")]
    [TestCase("WITH MEMBER Measures.x AS 1 MEMBER Measures.X AS 2 SELECT FROM Sales", "MDX2027", "the first definition is used")]
    public void WhatMondrianLetsPassIsAWarning(string mdx, string code, string advice)
    {
        Diagnostic warning = Warnings(mdx).Single();

        Assert.That((warning.Code, warning.Severity), Is.EqualTo((code, DiagnosticSeverity.Warning)));
        Assert.That(warning.Message, Does.Contain(advice));
    }

    [Test]
    public void KnownPropertiesPassWithoutAWarning() => Assert.That(
        Warnings("WITH MEMBER Measures.x AS 1, Note = 'n' SELECT [Products].Members PROPERTIES [Products].[List price], member_key ON 0 FROM Sales CELL PROPERTIES Note"),
        Is.Empty);

    private static IReadOnlyList<Diagnostic> Errors(string mdx) => Assert.Throws<MdxException>(() => Demo.Engine.Execute(mdx)).Diagnostics;

    private static IReadOnlyList<Diagnostic> Warnings(string mdx) => Demo.Engine.Execute(mdx).Warnings;
}
