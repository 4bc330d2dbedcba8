using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Members;

public class NavigationTests
{
    [TestCase("{Place.US.FirstChild, Place.US.LastChild, Place.US.CA.Fresno.FirstChild}", "CA OR")]
    [TestCase("{Place.MX.FirstSibling, Place.MX.LastSibling, Place.MX.Siblings}", "IL US IL MX US")]
    [TestCase("{Place.US.CA.PrevMember, Place.MX.DF.Lead(2), Place.MX.DF.Lag(-1.9), Place.MX.Lag(NULL), Place.MX.Lead(1e12)}", "DF OR CA")]
    [TestCase("{Ancestor(Place.US.CA.Fresno, 2), Ancestor(Place.US.CA, Place.State), Ancestor(Place.US, Place.City), Ancestor(Place.US, -1)}", "US CA")]
    [TestCase("Ancestors(Place.US.CA.Fresno, Place.Country)", "CA US")]
    [TestCase("{Cousin(Place.US.CA.Fresno, Place.MX), Cousin(Place.US.[OR], Place.MX), Cousin(Place.US, Place.MX.DF)}", "Tlalpan")]
    [TestCase("Place.US : Place.IL", "IL MX US")]
    [TestCase("Place.US : Place.US.NextMember", "")]
    [TestCase("Place.[All Places].Parent.Siblings", "")]
    public void StepsOffTheEdgeGiveTheNullMember(string set, string names) => Assert.That(Company.Names(set), Is.EqualTo(names));

    [TestCase("Place.IL.Children", "Haifa")]
    [TestCase("Place.State.Members", "DF CA OR")]
    [TestCase("{Place.IL.Haifa.Parent, Place.IL.Haifa.Siblings}", "IL Haifa")]
    [TestCase("Ancestor(Place.IL.Haifa, Place.State)", "")]
    [TestCase("OpeningPeriod(Place.City, Place.IL)", "Haifa")]
    public void ARaggedHierarchySkipsItsHiddenMembers(string set, string names) => Assert.That(Company.Names(set), Is.EqualTo(names));

    [TestCase("(Measures.Units, Staff.Ann.Bob)", 54)]
    [TestCase("(Measures.Units, Staff.Ann.Bob.DataMember)", 34)]
    [TestCase("Staff.Ann.Bob.NextMember.Name", "Di")]
    [TestCase("Ancestor(Staff.Ann.Bob.Cy, 2).Name", "Ann")]
    [TestCase("Staff.Ann.Bob.Cy.Level.Ordinal", 1)]
    [TestCase("Staff.Person.Members.Count", 4)]
    [TestCase("Place.US.DataMember IS NULL", true)]
    public void AParentChildMemberHoldsItsOwnFactsAndItsChildrens(string formula, object expected) => Assert.That(Company.Value(formula), Is.EqualTo(expected));

    [Test]
    public void ANullKeyIsAMemberThatSortsFirst()
    {
        Assert.That(Company.Names("Size.Size.Members"), Is.EqualTo("#null 10 20"));
        Assert.That(Company.Value("IIf(Size.[#null] IS NULL, (Measures.Units, Size.[#null]), 0)"), Is.EqualTo(40));
    }

    [TestCase("Measures.Members", "Sales", "Units Sales")]
    [TestCase("Measures.Members", "Stock", "Items Fact Count")]
    [TestCase("Measures.AllMembers", "Sales", "Units Sales Quadruple Double a z")]
    [TestCase("Measures.AllMembers", "Both", "Units Items Quadruple a z")]
    [TestCase("Measures.z.Siblings", "Sales", "Units Sales Double Quadruple")]
    [TestCase("{Measures.Sales.NextMember, Measures.Quadruple.Lag(3), Measures.z.PrevMember}", "Sales", "Double Units")]
    [TestCase("Measures.Sales : Measures.Quadruple", "Sales", "Sales Double Quadruple")]
    [TestCase("Measures.DefaultMember", "Stock", "Pairs")]
    public void MeasuresKeepTheOrderOfTheModel(string set, string cube, string names) =>
        Assert.That(Company.Names(set, "MEMBER Measures.z AS 1 MEMBER Measures.a AS 2", cube), Is.EqualTo(names));

    [Test]
    public void ACalculatedMeasureCanBeTheDefault() => Assert.That(Company.Cells("SELECT FROM Stock WHERE Place.US"), Is.EqualTo(new[] { 50 }));

    [TestCase("Place.State.AllMembers", "DF a z CA OR")]
    [TestCase("Tail(Place.AllMembers, 2)", "Salem top")]
    [TestCase("{Place.MX.CalculatedChild('z'), Place.US.CalculatedChild('z')}", "z")]
    [TestCase("{Place.MX.z.Parent, Place.MX.z.Siblings, Place.MX.z.Children, Place.MX.z.NextMember}", "MX DF")]
    public void CalculatedMembersFollowTheirStoredSiblings(string set, string names) =>
        Assert.That(Company.Names(set, "MEMBER Place.MX.z AS 1 MEMBER Place.MX.a AS 2 MEMBER Place.top AS 3"), Is.EqualTo(names));

    [Test]
    public void ACubesCalculatedRootsAreSiblingsOfAll() =>
        Assert.That(Demo.Names("[Customers].CurrentMember.Siblings"), Is.EqualTo(new[] { "All Customers", "West coast" }));

    [TestCase("Measures.Items", null)]
    [TestCase("ValidMeasure(Measures.Items)", 100)]
    [TestCase("ValidMeasure(Measures.Units)", 16)]
    [TestCase("ValidMeasure((Measures.Items, Place.IL))", 200)]
    [TestCase("ValidMeasure(IIf(Place.Name = 'Place', Measures.Items, Measures.Units))", 100)]
    [TestCase("Measures.Quadruple", 64)]
    public void ValidMeasureIgnoresTheHierarchiesThatDoNotApply(string formula, int? expected) =>
        Assert.That(Company.Value(formula, "(Place.US, Size.[20])", "Both"), Is.EqualTo(expected));

    [TestCase("Place.US", "Q2")]
    [TestCase("Place.US.CA", "Q1")]
    [TestCase("(Place.IL, Size.[10])", "#null")]
    public void LastNonEmptyLooksFromTheEnd(string where, string name) =>
        Assert.That(Company.Value("LastNonEmpty(Time.Quarter.Members, Measures.Units).Name", where), Is.EqualTo(name));
}
