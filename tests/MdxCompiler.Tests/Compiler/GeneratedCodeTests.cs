using System.Text.RegularExpressions;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Compiler;

public class GeneratedCodeTests
{
    [TestCase("[Measures].[Store Sales] * 2", "[Measures].[Store Sales] * 3.5")]
    [TestCase("[Measures].[Store Sales] * 2", "[Measures].[Unit Sales] * 2")]
    [TestCase("([Measures].[Profit], [Time].[2019])", "([Measures].[Profit], [Time].[2020].[Q1 2020])")]
    [TestCase("IIf([Measures].[Profit] > 0, 'gain', 'loss')", "IIf([Measures].[Profit] > 1e9, 'huge', 'modest')")]
    [TestCase("Sum({[Time].[2018], [Time].[2019]}, [Measures].[Profit])", "Sum({[Time].[2018], [Time].[2019], [Time].[2020]}, [Measures].[Profit])")]
    public void Queries_that_differ_in_a_member_or_a_constant_share_one_assembly(string first, string second)
    {
        MdxEngine engine = Demo.NewEngine(ExecutionTier.Compile);

        CellValue[] values = [engine.Evaluate(first).Value, engine.Evaluate(second).Value];

        Assert.That(engine.Compiler.Units.Count, Is.EqualTo(1));
        Assert.That(values[0], Is.Not.EqualTo(values[1]));
    }

    [Test]
    public void Queries_of_different_shapes_do_not()
    {
        MdxEngine engine = Demo.NewEngine(ExecutionTier.Compile);

        engine.Evaluate("[Measures].[Store Sales] * 2");
        engine.Evaluate("[Measures].[Store Sales] + 2");

        Assert.That(engine.Compiler.Units.Count, Is.EqualTo(2));
    }

    [Test]
    public void No_query_text_reaches_generated_source()
    {
        const string Query = """
            WITH SET [zzSet] AS Filter([Customers].[City].Members AS zzAlias, zzAlias.CurrentOrdinal < 987654)
              MEMBER [Channel].[zzMember"); }] AS Aggregate({[Channel].[Online]}) /* zzComment */
              MEMBER [Measures].[zzMeasure] AS IIf([Customers].CurrentMember.Name = 'zzText\"; //', 123456.789, Count([zzSet])), FORMAT_STRING = 'zzFormat' || '0'
            SELECT {[Measures].[zzMeasure], [Measures].[Store Sales]} ON 0, [zzSet] ON 1 FROM [Sales] WHERE [Channel].[zzMember"); }]
            """;

        string source = Demo.Engine.Explain(Query).GeneratedCode;

        Assert.That(source, Does.Not.Match("zz|987654|123456|Customers|City|Online|Sales|\""));
        Assert.That(Demo.Engine.Execute(Query)[0, 0].Value.Number, Is.EqualTo(21));
    }

    [Test]
    public void A_filter_inside_a_sum_is_fused_into_one_loop()
    {
        string ir = Ir("Sum(Filter([Customers].CurrentMember.Children, [Measures].[Unit Sales] > 5), [Measures].[Unit Sales])");

        Assert.That(ir, Does.Contain(", tally").And.Not.Contain("kept"));
    }

    [TestCase("Rank([Customers].CurrentMember, [Customers].[City].Members, [Measures].[Unit Sales])", true)]
    [TestCase("Sum([Customers].CurrentMember.Parent.Children, [Measures].[Unit Sales])", true)]
    [TestCase("Sum([Customers].CurrentMember.Siblings, [Measures].[Unit Sales])", true)]
    [TestCase("Avg([Customers].CurrentMember.Level.Members, [Measures].[Unit Sales])", true)]
    [TestCase("Sum([Customers].CurrentMember.Children, [Measures].[Unit Sales])", false)]
    [TestCase("Sum([Time].[Month].Members, [Measures].[Unit Sales])", false)]
    public void A_loop_is_cached_only_where_it_ignores_the_row(string formula, bool isCached) =>
        Assert.That(Ir(formula).Contains("memo by", StringComparison.Ordinal), Is.EqualTo(isCached));

    [TestCase("Sum(@, [Measures].[Profit])", true)]
    [TestCase("Count(Filter(@, [Measures].[Profit] > 1 OR NOT IsEmpty([Measures].[Unit Sales])))", true)]
    [TestCase("Count(TopCount(@, 3, IIf([Measures].[Unit Sales] > 1, 1, NULL)))", true)]
    [TestCase("Sum(@, [Measures].[Profit] + 1)", false)]
    [TestCase("Count(Filter(@, NOT [Measures].[Profit] > 1))", false)]
    [TestCase("Count(BottomCount(@, 3, [Measures].[Profit]))", false)]
    public void A_loop_keeps_to_the_facts_only_where_other_tuples_add_nothing(string formula, bool isNarrowed) => Assert.That(
        Ir(formula.Replace("@", "[Products].Members * [Time].Members")).Contains("Candidates.ForLoop", StringComparison.Ordinal), Is.EqualTo(isNarrowed));

    [TestCase("IIf([Measures].[Unit Sales] > 0, [Measures].[Profit] / [Measures].[Unit Sales], NULL)", true)]
    [TestCase("Avg(LastPeriods(3), [Measures].[Profit])", true)]
    [TestCase("Avg([Time].CurrentMember.Children, [Measures].[Profit])", true)]
    [TestCase("([Measures].[Unit Sales], [Customers].CurrentMember.Parent)", true)]
    [TestCase("([Measures].[Unit Sales], [Customers].CurrentMember.FirstChild)", false)]
    [TestCase("Sum(YTD(), IIf([Measures].[Profit] > 0, CInt([Time].CurrentMember.Name), 0))", false)]
    public void Turns_are_taken_in_lanes_only_for_arithmetic_that_cannot_fail(string formula, bool hasLanes)
    {
        // The loop for stored measures always has one such copy.
        string source = Explain(formula).GeneratedCode;

        Assert.That(Regex.Count(source, @"InLanes\d*\(CellWriter"), Is.EqualTo(hasLanes ? 2 : 1));
    }

    [Test]
    public void Type_names_are_unique_because_generated_code_leaves_out_namespaces()
    {
        IEnumerable<Type> types = typeof(MdxEngine).Assembly.GetTypes().Where(type => !type.IsNested && type.Namespace?.StartsWith("MdxCompiler", StringComparison.Ordinal) == true);

        Assert.That(types.Select(type => type.Name), Is.Unique);
    }

    private static string Ir(string formula) => Explain(formula).Ir;

    private static QueryExplanation Explain(string formula) =>
        Demo.Engine.Explain($"WITH MEMBER [Measures].[It] AS {formula} SELECT [Measures].[It] ON 0, [Customers].[City].Members ON 1 FROM [Sales]");
}
