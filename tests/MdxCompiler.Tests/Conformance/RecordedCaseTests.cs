using System.Text.Json;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Conformance;

/// <summary>Holds that the conformance tests cannot pass for the wrong reason.</summary>
public class RecordedCaseTests
{
    private const string Recursive =
        "WITH MEMBER Measures.x AS Measures.x + 1 SELECT Measures.x ON 0 FROM Sales";

    private static readonly MdxEngine Limited = Demo.NewEngine(
        Demo.Options with { Limits = new MdxLimits { MaxCells = 2, MaxRecursionDepth = 10 } });

    [TestCase("tests/MdxCompiler.Tests/Conformance/Nowhere")]
    [TestCase("docs")]
    public void A_folder_without_cases_fails(string folder) =>
        Assert.That(() => RecordedCase.In(Repository.PathOf(folder)), Throws.InstanceOf<IOException>());

    [TestCase("SELECT [Nowhere] ON 0 FROM Sales", "not found", true)]
    [TestCase("SELECT [Time].[Year].Members ON 0 FROM Sales", "not found", false)]
    [TestCase(Recursive, "Infinite loop while evaluating", true)]
    [TestCase(Recursive, "not found", false)]
    public void An_expected_error_is_not_met_by_a_limit(string mdx, string error, bool isMet) =>
        Assert.That(Case(new { mdx, error }).DifferenceOn(Limited), isMet ? Is.Null : Is.Not.Null);

    [Test]
    public void An_expected_cell_error_is_not_met_by_a_limit() => Assert.That(
        Case(new { mdx = Recursive, values = new[] { new { error = "wrong type" } } }).DifferenceOn(Limited),
        Does.Contain("MDX3005"));

    [Test]
    public void An_expected_error_is_not_met_by_a_bug()
    {
        MdxEngine broken =
            Demo.NewEngine(Demo.Options with { TierSwitch = _ => throw new InvalidOperationException() });
        RecordedCase recorded = Case(new { mdx = "SELECT FROM Sales", error = "not found" });
        Assert.That(() => recorded.DifferenceOn(broken), Throws.InvalidOperationException);
    }

    private static RecordedCase Case(object recorded) => new(JsonSerializer.SerializeToElement(recorded));
}
