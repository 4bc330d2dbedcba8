namespace MdxCompiler.Tests.Members;

public class PropertyTests
{
    [TestCase("Staff.Ann.Bob", "title", "Manager")]
    [TestCase("Staff.Ann.Bob", "MEMBER_KEY", 2)]
    [TestCase("Staff.Ann.Bob", "MEMBER_UNIQUE_NAME", "[Staff].[Ann].[Bob]")]
    [TestCase("Staff.Ann", "CHILDREN_CARDINALITY", 2)]
    [TestCase("Place.IL.Haifa", "PARENT_UNIQUE_NAME", "[Place].[IL].[IL]")]
    [TestCase("Place.IL.Haifa", "LEVEL_NUMBER", 3)]
    [TestCase("Place.[All Places]", "PARENT_COUNT", 0)]
    [TestCase("Place.[All Places]", "MEMBER_TYPE", 2)]
    [TestCase("Place.US", "SCHEMA_NAME", "Company")]
    [TestCase("Place.US", "DESCRIPTION", null)]
    [TestCase("Measures.Units", "FORMAT_STRING", "0.0")]
    [TestCase("Measures.Double", "FORMAT_STRING", "0.00")]
    [TestCase("Measures.Double", "MEMBER_TYPE", 4)]
    public void AMemberHasItsLevelsPropertiesAndTheIntrinsicOnes(string member, string property, object? expected) =>
        Assert.That(Company.Value($"{member}.Properties('{property}')"), Is.EqualTo(expected));

    [TestCase("Place.US.CA.Level.UniqueName", "[Place].[State]")]
    [TestCase("Place.City.Hierarchy.Levels(1).Name", "Country")]
    [TestCase("Place.Levels('City').Ordinal", 3)]
    [TestCase("Levels('[Place].' || '[City]').Members.Count", 4)]
    [TestCase("Dimensions(1 + 1).Name", "Time")]
    [TestCase("Dimensions('Size').DefaultMember.Name", "All Sizes")]
    [TestCase("StrToMember('[Place].[' || 'US]').Value", 51)]
    [TestCase("StrToMember('[Meas' || 'ures].[Double]')", 126)]
    [TestCase("IIf(1 = 2, StrToMember('[Place].[Nowhere]'), 5)", 5)]
    [TestCase("StrToTuple('(Place.US, Time.[2021])', Place, Time)", 48)]
    [TestCase("Sum(StrToSet('{Place.IL, Place.MX}', Place), Measures.Units)", 12)]
    [TestCase("StrToSet('{}', Place, Time).Count", 0)]
    public void ElementsAreFoundByPlaceOrByName(string formula, object expected) => Assert.That(Company.Value(formula), Is.EqualTo(expected));

    [TestCase("Staff.Ann.Properties('Titel')", "MDX3003", "Closest match: Title.")]
    [TestCase("Place.Levels(4).Name", "MDX3009", "from 0 to 3")]
    [TestCase("StrToMember('Place.US.CA.Fresco')", "MDX3010", "Closest match: [Fresno].")]
    [TestCase("StrToMember('Place.City')", "MDX3010", "a level or a hierarchy")]
    [TestCase("StrToMember(NULL)", "MDX3011", "empty")]
    [TestCase("StrToSet('{Time.[2020]}', Place).Count", "MDX3012", "'[Place]'")]
    [TestCase("StrToSet('{Place.US', Place).Count", "MDX3013", "Expected '}'")]
    public void AFailedLookUpSaysWhy(string formula, string code, string advice)
    {
        var error = (Diagnostic)Company.Value(formula);

        Assert.That(error.Code, Is.EqualTo(code));
        Assert.That(error.Message, Does.Contain(advice));
    }
}
