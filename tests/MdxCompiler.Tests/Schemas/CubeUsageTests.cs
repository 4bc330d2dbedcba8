using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Schemas;

/// <summary>There are three shops, two of them in Springfield, and their cube has no [Code].</summary>
internal sealed class CubeUsageTests : SchemaFixture
{
    private const string Codes = "{[Code].[1E3], [Code].[2E3]}";

    [TestCase($"SELECT [Shops] ON 0 FROM V WHERE {Codes}", 3)]
    [TestCase($"SELECT [Cities] ON 0 FROM V WHERE {Codes}", 2)]
    [TestCase($"SELECT [Twice] ON 0 FROM V WHERE {Codes}", 6)]
    [TestCase($"SELECT NON EMPTY [Shops] ON 0 FROM V WHERE {Codes} * {{[D].[Springfield]}}", 2)]
    [TestCase($"SELECT [Shops] ON 0 FROM V WHERE {{{Codes}, [Code].[1E3]}} * [D].Children", 3)]
    [TestCase($"WITH MEMBER [Code].[X] AS Max({Codes}) SELECT [Shops] ON 0, [Code].[X] ON 1 FROM V", 3)]
    [TestCase($"WITH MEMBER [Code].[X] AS Aggregate({Codes}) SELECT [Shops] ON 0, [Code].[X] ON 1 FROM V", 3)]
    [TestCase($"WITH MEMBER [Code].[X] AS Aggregate({Codes}) SELECT [Cities] ON 0, [Code].[X] ON 1 FROM V", 2)]
    [TestCase($"WITH MEMBER [Code].[X] AS Aggregate({Codes}) SELECT [Twice] ON 0 FROM V WHERE [Code].[X]", 6)]
    [TestCase($"WITH MEMBER [Code].[X] AS Sum({Codes}) SELECT [Shops] ON 0, NON EMPTY [Code].[X] ON 1 FROM V", 3)]
    [TestCase($"WITH MEMBER [Measures].[X] AS Sum({Codes} * [D].Children, [Shops]) SELECT [X] ON 0 FROM V", 3)]
    public void A_total_over_a_set_ignores_a_dimension_that_the_measure_lacks(string mdx, int expected)
    {
        Assert.That(LoadBoth(ignores: true).Execute(mdx).Values(), Is.EqualTo([expected]));
        Assert.That(LoadBoth(ignores: false).Execute(mdx).Values().OfType<double>(), Is.Empty);
        Assert.That(Warnings, Is.Empty);
    }

    [TestCase("SELECT [Shops] ON 0 FROM V WHERE [Code].[1E3]", null)]
    [TestCase("SELECT [Shops] ON 0, [Code].[1E3] ON 1 FROM V", null)]
    [TestCase($"SELECT [Amount] ON 0 FROM V WHERE {Codes}", 30.5)]
    [TestCase($"WITH MEMBER [Code].[X] AS Sum({Codes}) SELECT [Amount] ON 0, [Code].[X] ON 1 FROM V", 30.5)]
    [TestCase("WITH MEMBER [D].[X] AS Sum({[D].[Dover], [D].[Dover]}) SELECT [Shops] ON 0, [D].[X] ON 1 FROM V", 2)]
    public void All_else_stays_as_it_is(string mdx, double? expected) =>
        Assert.That(LoadBoth(ignores: true).Execute(mdx).Values().Single(), Is.EqualTo(expected));

    private MdxEngine LoadBoth(bool ignores) => LoadSchema($"""
        {OnShop("""<Level name="City" column="city"/>""")}
        <Cube name="Sales">
          {Sales}<DimensionUsage source="D" foreignKey="shop_id"/>
          {OnFacts("""<Level name="Code" column="code" type="String"/>""", "Code")}{Amount}
        </Cube>
        <Cube name="Shops">
          <Table name="shop"/><DimensionUsage source="D"/>
          <Measure name="Shops" column="shop_id" aggregator="count"/>
          <Measure name="Cities" column="city" aggregator="distinct-count"/>
          <CalculatedMember name="Twice" dimension="Measures" formula="[Measures].[Shops] * 2"/>
        </Cube>
        <VirtualCube name="V">
          <CubeUsages><CubeUsage cubeName="Shops" ignoreUnrelatedDimensions="{ignores}"/></CubeUsages>
          <VirtualCubeDimension name="D"/><VirtualCubeDimension cubeName="Sales" name="Code"/>
          <VirtualCubeMeasure cubeName="Sales" name="[Measures].[Amount]"/>
          <VirtualCubeMeasure cubeName="Shops" name="[Measures].[Shops]"/>
          <VirtualCubeMeasure cubeName="Shops" name="[Measures].[Cities]"/>
          <VirtualCubeMeasure cubeName="Shops" name="[Measures].[Twice]"/>
        </VirtualCube>
        """);
}
