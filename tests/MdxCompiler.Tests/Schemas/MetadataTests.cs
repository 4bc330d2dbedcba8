using MdxCompiler.Catalog;
using MdxCompiler.Tests.Cli;

namespace MdxCompiler.Tests.Schemas;

internal sealed class MetadataTests : SchemaFixture
{
    private const string Schema = """
        <Schema name="S" measuresCaption="Figures">
          <Dimension name="Place" caption="Where" description="Shared">
            <Annotations><Annotation name="a">1</Annotation><Annotation name="b">2</Annotation></Annotations>
            <Hierarchy primaryKey="shop_id" allMemberCaption="Everywhere" description="By city">
              <Table name="shop"/>
              <Level name="City" column="city" caption="Town" description="A town">
                <Annotations><Annotation name="Geo.Role">city</Annotation></Annotations>
              </Level>
            </Hierarchy>
          </Dimension>
          <Cube name="C" caption="Sales" description="All sales">
            <Annotations><Annotation name="caption.de_DE">Verkauf</Annotation></Annotations>
            <Table name="sales"/>
            <DimensionUsage name="Place" source="Place" foreignKey="shop_id">
              <Annotations><Annotation name="b">3</Annotation></Annotations>
            </DimensionUsage>
            <Measure name="Amount" column="amount" aggregator="sum" caption="Paid"
                description="With tax" datatype="Integer">
              <Annotations><Annotation name="group">Money</Annotation></Annotations>
              <CalculatedMemberProperty name="CHART_SERIES_COLOR" value="#0d8ecf"/>
            </Measure>
            <CalculatedMember name="One" dimension="Measures" formula="1" description="A &quot;one&quot;">
              <Annotations><Annotation name="group">Odd</Annotation>
                <Annotation name="total">none</Annotation></Annotations>
            </CalculatedMember>
          </Cube>
        </Schema>
        """;

    [Test]
    public void A_cube_and_its_parts_have_their_captions_descriptions_and_annotations()
    {
        Cube cube = Load(Write("s.xml", Schema)).Cubes[0];
        Dimension place = cube.Dimensions[1];
        Level city = place.Hierarchies[0].Levels[1];

        using IDisposable all = Assert.EnterMultipleScope();
        Assert.That(
            $"{cube.Caption}/{cube.Description}/{cube.Annotations["caption.de_DE"]}",
            Is.EqualTo("Sales/All sales/Verkauf"));
        Assert.That(
            $"{place.Caption}/{place.Description}/{place.Annotations["a"]}{place.Annotations["b"]}",
            Is.EqualTo("Where/Shared/13"));
        Assert.That(place.Hierarchies[0].Description, Is.EqualTo("By city"));
        Assert.That(
            $"{city.Caption}/{city.Description}/{city.Annotations["Geo.Role"]}", Is.EqualTo("Town/A town/city"));
        Assert.That(Warnings, Is.Empty);
    }

    [TestCase("[Measures].Caption", "Figures")]
    [TestCase("[Place].DefaultMember.Caption", "Everywhere")]
    [TestCase("[Measures].[Amount].Properties('DESCRIPTION')", "With tax")]
    [TestCase("[Measures].[Amount].Properties('DATATYPE')", "Integer")]
    [TestCase("[Measures].[Amount].Properties('CHART_SERIES_COLOR')", "#0d8ecf")]
    [TestCase("[Measures].[Amount].Properties('annotations.group')", "Money")]
    [TestCase("[Measures].[One].Properties('DESCRIPTION')", "A \"one\"")]
    [TestCase("[Measures].[Amount]", 60.5)]
    public void Formulas_see_them(string formula, object expected) =>
        Assert.That(Value(Load(Write("s.xml", Schema)), formula), Is.EqualTo(expected));

    [Test]
    public async Task The_catalog_acts_on_a_calculated_member_s_annotations()
    {
        MdxCatalog catalog = await MdxCatalog.OpenAsync(Load(Write("s.xml", Schema)));

        MemberAnnotations annotations = catalog.GetMembers("C").Single().Annotations;

        Assert.That((annotations.Group, annotations.Total), Is.EqualTo(("Odd", TotalKind.None)));
    }

    [Test]
    public async Task The_tool_describes_them()
    {
        ToolRun run = await MdxTool.RunAsync(["describe", Write("s.xml", Schema)]);

        Assert.That(run.Output, Does.StartWith("Cube [C] \"Sales\" -- All sales\n"));
        Assert.That(run.Output, Does.Contain("level [City] \"Town\": 2 members -- A town"));
        Assert.That(run.Output, Does.Contain("stored [Amount] \"Paid\" -- With tax"));
    }

    [TestCase("[D].[Shop]", "Dover")]
    [TestCase("D.Shop", "Dover")]
    [TestCase("[D]", "Dover")]
    [TestCase("Shop", "Dover")]
    [TestCase("[D].[Gone]", null)]
    public void A_level_reads_the_properties_of_the_one_that_properties_from_names(string source, string? expected)
    {
        MdxEngine engine = LoadCube($"""
            {Sales}{Amount}<Dimension name="D" foreignKey="shop_id">
              <Hierarchy primaryKey="shop_id"><Table name="shop"/>
                <Level name="Shop" column="shop"><Property name="City" column="city"/></Level>
              </Hierarchy>
              <Hierarchy name="Regional" primaryKey="shop_id"><Table name="shop"/><Level name="Region" column="region"/>
                <Level name="Outlet" column="shop"><Annotations>
                  <Annotation name="properties_from">{source}</Annotation></Annotations></Level>
              </Hierarchy>
            </Dimension>
            """);

        Assert.That(Value(engine, "[D.Regional].[West].[Gamma].Get('City')"), Is.EqualTo(expected));
        Assert.That(WarningText(), expected is null ? Does.Contain("no level or hierarchy '[D].[Gone]'") : Is.Empty);
    }
}
