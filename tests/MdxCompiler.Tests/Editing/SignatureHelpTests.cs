using MdxCompiler.Editing;

namespace MdxCompiler.Tests.Editing;

public class SignatureHelpTests
{
    [TestCase("Sum(¦", "Sum(«set», [value])")]
    [TestCase("sum({[Time].[2019], [Time].[2020]¦}, 1)", "Sum(«set», [value])")]
    [TestCase("Sum({[Time].[2019], [Time].[2020]}, /* a, b */ 'c, (' ¦", "Sum(set, «[value]»)")]
    [TestCase("Sum(Filter({}, 1 > 0), ([Measures].[Profit], [Ti¦", "Sum(set, «[value]»)")]
    [TestCase("Sum(Filter({}, ¦), 1)", "Filter(set, «condition»)")]
    [TestCase("Sum({}, 1, ¦", "Sum(set, [value])")]
    [TestCase("[Time].CurrentMember.Properties(¦", "member.Properties(«name»)")]
    public void The_innermost_call_and_its_parameter_are_shown(string marked, string expected) => Assert.That(Show(Editors.Measure.HelpAt(marked)), Is.EqualTo(expected));

    [TestCase("Sum({}, 1)¦")]
    [TestCase("Nothing(¦")]
    [TestCase("(1 + ¦")]
    public void Outside_a_known_call_there_is_no_help(string marked) => Assert.That(Editors.Measure.HelpAt(marked), Is.Null);

    [Test]
    public void Quoted_formulas_have_help_too() =>
        Assert.That(Show(Editors.Query.HelpAt("WITH MEMBER Measures.A AS 'Sum({}, ¦' SELECT FROM Sales")), Is.EqualTo("Sum(set, «[value]»)"));

    [Test]
    public void A_repeated_parameter_stays_active() => Assert.That(Show(Editors.Measure.HelpAt("CoalesceEmpty(1, 2, 3, 4, ¦")), Does.Match(@"«[^,]*\.\.\.\]?»\)$"));

    [TestCase("[Time].[Year].Members.Item(¦", "set.")]
    [TestCase("([Time].[2020], [Channel].[Store]).Item(¦", "tuple.")]
    public void The_overload_follows_the_types_so_far(string marked, string start) => Assert.That(Show(Editors.Measure.HelpAt(marked)), Does.StartWith(start));

    private static string Show(SignatureHelp help)
    {
        FunctionSignature signature = help?.Signatures[help.ActiveSignature];
        SignatureParameter parameter = signature?.ActiveParameter is int active ? signature.Parameters[active] : null;
        return parameter is null ? signature?.Label : signature.Label.Insert(parameter.End, "»").Insert(parameter.Start, "«");
    }
}
