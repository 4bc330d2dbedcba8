using MdxCompiler.Tests.Members;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Binding;

public class NameTests
{
    [TestCase("[Place].[US].[CA]", "[Place].[US].[CA]")]
    [TestCase("place.us.ca", "[Place].[US].[CA]")]
    [TestCase("[Place].[All Places].[US]", "[Place].[US]")]
    [TestCase("[Place].[Place].[US]", "[Place].[US]")]
    [TestCase("[US].[CA]", "[Place].[US].[CA]")]
    [TestCase("[Place].[City].[Salem]", "[Place].[US].[OR].[Salem]")]
    [TestCase("[Time].[Quarter].&[Q2]&[2021]", "[Time].[2021].[Q2]")]
    [TestCase("[Time].&[2021].&[Q1]", "[Time].[2021].[Q1]")]
    [TestCase("[Staff].&[3]", "[Staff].[Ann].[Bob].[Cy]")]
    [TestCase("[Place].[IL].[Haifa]", "[Place].[IL].[IL].[Haifa]")]
    [TestCase("[Size].[#null]", "[Size].[#null]")]
    [TestCase("[Units]", "[Measures].[Units]")]
    public void AMemberHasManyNames(string name, string uniqueName) => Assert.That(Company.Value($"{name}.UniqueName"), Is.EqualTo(uniqueName));

    [TestCase("[Time].[Weekly].[Week].UniqueName", "[Time.Weekly].[Week]")]
    [TestCase("[Time].[Year].[Month].UniqueName", "[Time].[Month]")]
    [TestCase("[Time].[2020].Members.Count", 4)]
    [TestCase("IIf(true AND NOT false, 1, 2)", 1)]
    public void TheFormsThatTheManualTeachesAreAccepted(string formula, object expected) => Assert.That(Demo.Value(formula), Is.EqualTo(expected));

    [Test]
    public void AQueryRedefinesASavedMemberOnlyForItself() =>
        Assert.That(Company.Cells("WITH MEMBER Measures.Double AS 1 SELECT {Measures.Double, Measures.Quadruple} ON 0 FROM Sales"), Is.EqualTo(new[] { 1, 252 }));

    [Test]
    public void TheFirstOfTwoDefinitionsIsUsed() =>
        Assert.That(Company.Cells("WITH MEMBER Measures.x AS 1 MEMBER Measures.x AS 2 SELECT Measures.x ON 0 FROM Sales"), Is.EqualTo(new[] { 1 }));
}
