using MdxCompiler.Model;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Engine;

/// <summary>A run-time error names its member and its place. In a query, « and » mark what must be blamed.</summary>
public class FailurePlaceTests
{
    private const string ByYear = "SELECT [Measures].[A] ON 0, [Time].[Year].Members ON 1 FROM Sales";
    private const string Name = "[Time].CurrentMember.Name";

    private static readonly MdxEngine Compiling = Demo.NewEngine(ExecutionTier.Compile);

    [TestCase($"WITH MEMBER Measures.A AS 1 +\n «CInt('x' || {Name})» {ByYear}", "[Measures].[A]")]
    [TestCase($"WITH MEMBER Measures.B AS «CInt('x')» MEMBER Measures.A AS Measures.B + 1 {ByYear}", "[Measures].[B]")]
    [TestCase($"WITH MEMBER Measures.B AS {Name} MEMBER Measures.A AS 2 * «Measures.B» {ByYear}", "[Measures].[A]")]
    [TestCase($"WITH MEMBER Measures.A AS CatchException(CInt('x')) + «CDbl('x')» {ByYear}", "[Measures].[A]")]
    [TestCase($"WITH MEMBER Measures.A AS Sum([Time].Children, «CInt({Name})») {ByYear}", "[Measures].[A]")]
    [TestCase($"WITH MEMBER Measures.A AS «Measures.A» {ByYear}", "[Measures].[A]")]
    [TestCase("WITH MEMBER Time.T AS '1 + «CInt(''x'')»' SELECT FROM Sales WHERE Time.T", "[Time].[T]")]
    [TestCase($"WITH SET S AS {{«StrToMember('[Time].x')»}} MEMBER Measures.A AS S.Count {ByYear}", "[S]")]
    public void A_cell_says_where_it_failed(string marked, string owner)
    {
        foreach (MdxEngine engine in new[] { Tiers.OfDemo.Engine, Compiling })
        {
            AssertBlames(engine.Execute(Unmarked(marked)).GetCell(0).Value.Error, marked, $"In {owner}: ");
        }
    }

    [TestCase("SELECT Head(«StrToSet('x', [Time])») ON 0 FROM Sales", "Member 'x'")]
    [TestCase("SELECT FROM Sales WHERE «StrToMember('[Time].x')»", "Member '[Time].x'")]
    [TestCase(
        "WITH MEMBER Measures.A AS «CInt('x')» SELECT Order([Time].Children, Measures.A) ON 0 FROM Sales",
        "In [Measures].[A]")]
    public void So_does_an_axis(string marked, string start)
    {
        MdxException refusal = Assert.Catch<MdxException>(() => Demo.Engine.Execute(Unmarked(marked)));
        AssertBlames(refusal.Diagnostics.Single(), marked, start);
    }

    [Test]
    public void So_does_a_cell_property()
    {
        const string Marked = $"WITH MEMBER Measures.A AS 1, Note = 1 + «CInt('x')» {ByYear}";
        Cell cell = Demo.Engine.Execute(Unmarked(Marked)).GetCell(1);
        AssertBlames(cell.GetProperty("Note").Error, Marked, "In [Measures].[A]");
    }

    [TestCase(2018, 2020, "line 2", 2019, "line 3", 2021)]
    [TestCase(2019, 2018, "line 3", "line 2", 2020, 2021)]
    [TestCase(2020, 2021, 2018, 2019, "line 2", "line 3")]
    public void Each_cell_has_its_own_place_or_value(int one, int other, params object[] expected)
    {
        CellSet cells = Compiling.Execute(
            $"WITH MEMBER Measures.A AS CASE {Name} WHEN '{one}' THEN\nCInt('x') WHEN '{other}' THEN\nCInt('x' || '') "
            + $"ELSE CInt({Name}) END {ByYear}");
        Assert.That(
            cells.Values().Select(value => value is Diagnostic error ? $"line {error.Line}" : value),
            Is.EqualTo(expected));
    }

    [Test]
    public void A_saved_member_is_the_origin_and_the_place_is_in_its_formula()
    {
        MemberDefinition saved = new(MemberDefinition.MeasuresParent, "Saved", "1 +\n  CInt('x')");
        var engine = new MdxEngine([Demo.Cubes[0].WithDefinitions([saved], [])], Demo.Options);
        Assert.That(
            engine.Evaluate("2 * [Measures].[Saved]").Value.ToString(),
            Is.EqualTo("MDX3120 [Measures].[Saved] (2,3): 'CInt' cannot read 'x' as a number."));
    }

    [Test]
    public void A_formula_of_the_host_has_places_too()
    {
        CompiledFormula formula = Demo.Engine.Compile("Sales", $"1 + CInt({Name})", "[Time]");
        var results = new CellValue[2];
        formula.EvaluateValues(
            [.. formula.FindMembers("[Time].[2020]"), .. formula.FindMembers("[Time].[2020].[Q1 2020]")], results);
        Assert.That((results[0].Number, results[1].Error?.Column), Is.EqualTo((2021, 5)));
    }

    private static string Unmarked(string marked) =>
        string.Concat(marked.Where(character => character is not ('«' or '»')));

    private static void AssertBlames(Diagnostic error, string marked, string messageStart)
    {
        int start = marked.IndexOf('«', StringComparison.Ordinal);
        int length = marked.IndexOf('»', StringComparison.Ordinal) - start - 1;
        Assert.That(error?.Message, Does.StartWith(messageStart));
        Assert.That((error.Start, error.Length), Is.EqualTo((start, length)), error.ToString());
    }
}
