using MdxCompiler.Tests.Members;

namespace MdxCompiler.Tests.Binding;

/// <summary>Calculated members, named sets and slicers.</summary>
public class DefinitionTests
{
    [Test]
    public void InsideAMemberItsOwnHierarchyIsAtItsDefault() =>
        Assert.That(Company.Cells("WITH MEMBER Place.x AS Place.CurrentMember.Name SELECT Place.x ON 0 FROM Sales"), Is.EqualTo(new[] { "All Places" }));

    // CA has 17 units in 2 sales, and OR 34 in 2.
    [TestCase("", 51.0 / 4)]
    [TestCase(", SOLVE_ORDER = 1", 8.5 + 17)]
    [TestCase(", SOLVE_ORDER = -1", 51.0 / 4)]
    [TestCase(", SOLVE_ORDER = 1 + 2", 51.0 / 4)]
    public void TheHighestSolveOrderGoesFirstAndMeasuresWinATie(string order, double expected) => Assert.That(
        Company.Cells($"WITH MEMBER Measures.r AS Measures.Units / Measures.Sales MEMBER Place.w AS Place.US.CA + Place.US.[OR]{order} SELECT Measures.r ON 0, Place.w ON 1 FROM Sales"),
        Is.EqualTo(new[] { expected }));

    [TestCase("Measures.Units / 2", "0.0")]
    [TestCase("Measures.Double + Measures.Units", "0.00")]
    [TestCase("Measures.Quadruple", "0.00")]
    [TestCase("Count(Big)", "0.0")]
    [TestCase("CAST(Measures.Units AS INTEGER)", "#,##0")]
    [TestCase("Int(Measures.Units)", "#,##0")]
    [TestCase("Int(Measures.Units) + 0", "0.0")]
    [TestCase("Measures.Sales + Measures.Units", "")]
    [TestCase("StrToMember('Measures.Units')", null)]
    [TestCase("DateSerial(2020, 1, Measures.Units)", null)]
    public void AMeasureTakesTheFirstFormatThatItMentions(string formula, string? format) => Assert.That(
        Company.Engine.Execute($"WITH SET Big AS Filter(Place.Members, Measures.Units > 9) MEMBER Measures.x AS {formula} SELECT Measures.x ON 0 FROM Sales")[0].FormatString,
        Is.EqualTo(format));

    [TestCase("SET s AS Filter(Place.City.Members, Measures.Units > 0) MEMBER Measures.x AS Count(s)")]
    [TestCase("MEMBER Measures.x AS Count(Filter(Place.City.Members, Measures.Units > 0) AS s)")]
    public void ASetIsEvaluatedOnceInTheSlicersContext(string definitions) => Assert.That(
        Company.Cells($"WITH {definitions} SELECT Measures.x ON 0, Time.Year.Members ON 1 FROM Sales WHERE Size.[10]"),
        Is.EqualTo(new[] { 2, 2 }));

    [Test]
    public void ASetMayHoldAMemberThatUsesTheSet() => Assert.That(
        Company.Cells("WITH SET t AS Head(s, 1) SET s AS {Measures.x, Measures.Units} MEMBER Measures.x AS Count(t) + 10 * Count(s) SELECT s ON 0 FROM Sales"),
        Is.EqualTo(new[] { 21, 63 }));

    [Test]
    public void AMemberMayUseItselfAtAnotherCell() => Assert.That(
        Company.Cells("WITH MEMBER Measures.x AS Measures.Units + (Measures.x, Time.PrevMember) SELECT Measures.x ON 0, Time.Quarter.Members ON 1 FROM Sales"),
        Is.EqualTo(new[] { 3, 15, 31, 63 }));

    [TestCase("{Place.US.CA, Place.IL}", 21)]
    [TestCase("{Place.US, Place.US.CA}", 68)]
    [TestCase("{Place.[All Places], Place.US.CA}", 63)]
    [TestCase("{Place.[All Places], Place.US} * {Time.[2020].Q1, Time.[2020].Q2}", 15)]
    [TestCase("{(Place.US.CA, Time.[2020]), (Place.US.[OR], Time.[2021])}", 33)]
    [TestCase("{}", null)]
    public void ACompoundSlicerAddsUpItsTuples(string slicer, int? units) =>
        Assert.That(Company.Cells($"SELECT Measures.Units ON 0 FROM Sales WHERE {slicer}").Single(), Is.EqualTo(units));

    [Test]
    public void AFormulaOverridesOneHierarchyOfACompoundSlicer() =>
        Assert.That(Company.Value("(Measures.Units, Time.[2021])", "Time.[2020].Children * {Place.US.CA, Place.IL}"), Is.EqualTo(16));

    [Test]
    public void ACompoundSlicerHasNoCurrentMember() =>
        Assert.That(((Diagnostic)Company.Value("Place.CurrentMember.Name", "{Place.US, Place.IL}")).Message, Does.Contain("Aggregate member"));

    [Test]
    public void PropertiesCanBeReadFromTheResult()
    {
        CellSet cells = Company.Engine.Execute(
            "WITH MEMBER Measures.x AS 2, FORE_COLOR = 255, FORMAT_STRING = '0.0' "
            + "SELECT Staff.Ann.Bob DIMENSION PROPERTIES Staff.Person.Title, MEMBER_KEY ON 0 FROM Sales WHERE Measures.x CELL PROPERTIES FORE_COLOR, FORMATTED_VALUE");
        CubeMember bob = cells.Axes[0][0][0];

        Assert.That(
            new[] { bob.GetProperty("Title"), bob.GetProperty("MEMBER_KEY"), cells[0].GetProperty("FORE_COLOR"), cells[0].GetProperty("FORMATTED_VALUE") }.Select(value => value.ToObject()),
            Is.EqualTo(new object[] { "Manager", 2, 255, "2.0" }));
    }
}
