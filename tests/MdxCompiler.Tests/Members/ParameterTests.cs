using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Members;

public class ParameterTests
{
    private const string Query = """
        WITH MEMBER Measures.x AS ParamRef('rate') * Measures.Units
             MEMBER Measures.label AS Parameter('label', STRING, 'at ') || Parameter('rate', NUMERIC, 2, 'The factor')
             MEMBER Place.Abroad AS Aggregate({Place.IL, Place.MX})
        SELECT {Measures.x, Measures.label} ON 0, Parameter('places', Place, {Place.US}) ON 1
        FROM Sales WHERE Parameter('year', Time.Year, Time.[2020])
        """;

    private static readonly Lazy<PreparedQuery> Prepared = new(() => Company.Engine.Prepare(Query));

    [Test]
    public void DefaultsApplyAgainAfterARunWithValues()
    {
        Assert.That(Run(("rate", 10), ("label", "times "), ("year", "[Time].[2021]")), Is.EqualTo(new object[] { 480, "times 10" }));
        Assert.That(Run(), Is.EqualTo(new object[] { 6, "at 2" }));
    }

    [TestCase("rate", 0.5, 1.5)]
    [TestCase("rate", "4", 12)]
    [TestCase("RATE", 4L, 12)]
    [TestCase("rate", null, null)]
    [TestCase("year", null, null)]
    [TestCase("places", "{[Place].[IL]}", 8)]
    [TestCase("places", "Place.Abroad", 24)]
    [TestCase("unused", 1, 6)]
    public void AValueReplacesTheDefault(string name, object? value, double? expected) => Assert.That(Run((name, value))[0], Is.EqualTo(expected));

    [Test]
    public void ASetIsAlsoAListOfNamesOrMembers()
    {
        CubeMember mexico = Company.Engine.Execute("SELECT Place.MX ON 0 FROM Sales").Axes[0][0][0];

        Assert.That(Run(("places", new object[] { mexico, "Place.IL" })), Is.EqualTo(new object[] { 16, "at 2", 8, "at 2" }));
    }

    [TestCase("rate", "lots", "Parameter 'rate' takes a number, but was given 'lots'.")]
    [TestCase("label", 5, "Parameter 'label' takes a text, but was given '5'.")]
    [TestCase("year", 2020, "Parameter 'year' takes a member of [Time].[Year], but was given '2020'.")]
    [TestCase("year", "Time.[2020].Q1", "takes a member of [Time].[Year]")]
    [TestCase("year", "Time.[2022]", "Member 'Time.[2022]' not found.")]
    [TestCase("places", "{Time.[2020]}", "is not of hierarchy '[Place]'")]
    [TestCase("places", "Place.US} ON 0 FROM Stock --", "may hold only names")]
    public void AWrongValueFailsTheQuery(string name, object value, string message) =>
        Assert.That(() => Run((name, value)), Throws.TypeOf<MdxException>().With.Message.Contains("MDX3014").And.Message.Contains(message));

    [Test]
    public void ADefaultIsEvaluatedInTheSlicersContext() => Assert.That(
        Company.Cells("WITH MEMBER Measures.x AS Parameter('p', NUMERIC, Measures.Units) SELECT Measures.x ON 0, Time.Year.Members ON 1 FROM Sales WHERE Place.US"),
        Is.EqualTo(new[] { 51, 51 }));

    private static object[] Run(params (string Name, object Value)[] values) =>
        Prepared.Value.Execute(new QueryOptions { Parameters = values.ToDictionary(pair => pair.Name, pair => pair.Value) }).Values();
}
