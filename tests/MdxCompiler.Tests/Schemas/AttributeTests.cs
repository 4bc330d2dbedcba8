using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Schemas;

/// <summary>What a schema leaves unsaid, or says with an empty attribute.</summary>
internal sealed class AttributeTests : SchemaFixture
{
    [Test]
    public void An_empty_attribute_or_element_is_an_absent_one()
    {
        MdxEngine engine = LoadSchema("""
            <Cube name="C" caption="" defaultMeasure="" enabled="" cache="">
              <Table name="sales" schema="" alias=""><SQL dialect=""/></Table>
              <Dimension name="D" foreignKey="shop_id" type="" caption="" visible="" highCardinality="">
                <Hierarchy name="" hasAll="" allMemberName="" allLevelName="" primaryKey="shop_id" primaryKeyTable=""
                    defaultMember="" memberReaderClass="">
                  <Table name="shop"/>
                  <Level name="Shop" table="" column="shop" nameColumn="" ordinalColumn=""
                      parentColumn="" captionColumn=""
                      nullParentValue="" type="" levelType="" hideMemberIf="" formatter="">
                    <KeyExpression><SQL dialect="generic"> </SQL></KeyExpression>
                    <Property name="City" column="city" type="" formatter=""/>
                  </Level>
                </Hierarchy>
              </Dimension>
              <Measure name="Amount" column="amount" aggregator="sum" formatString="" datatype=""
                  visible="" caption=""/>
              <CalculatedMember name="Twice" dimension="Measures" hierarchy="" parent=""
                  formula="[Measures].[Amount] * 2">
                <Formula/><CalculatedMemberProperty name="FORMAT_STRING" expression="" value="0.00"/>
              </CalculatedMember>
            </Cube>
            """);

        Assert.That(Report(engine, "[D].Members"), Is.EqualTo("All Ds=60.5 Alpha=10.5 beta=20 Gamma=30"));
        Assert.That(engine.Execute("SELECT [Measures].[Twice] ON 0 FROM C")[0].FormattedValue, Is.EqualTo("121.00"));
        Assert.That(Warnings, Is.Empty);
    }

    [TestCase("Place", "Ship", "[Ship.Place]", "All Places", "All Ship.Places")]
    [TestCase("Other", "Ship", "[Ship.Other]", "All Ship.Others", "All Ship.Others")]
    [TestCase("", "Ship", "[Ship]", "All Ships", "All Ships")]
    [TestCase("Ship", "Ship", "[Ship]", "All Ship.Ships", "All Ships")]
    [TestCase("Place", "", "[Place]", "All Places", "All Places")]
    public void The_All_member_has_Mondrian_s_name_and_answers_to_its_earlier_one(
        string hierarchy, string usage, string uniqueName, string name, string earlier)
    {
        MdxEngine engine = LoadSchema($"""
            <Dimension name="Place">
              <Hierarchy name="{hierarchy}" primaryKey="shop_id">
                <Table name="shop"/><Level name="City" column="city"/></Hierarchy>
            </Dimension>
            {Cube($"""{Sales}<DimensionUsage name="{usage}" source="Place" foreignKey="shop_id"/>{Amount}""")}
            """);

        Assert.That(
            Report(engine, $"{{{uniqueName}.[{name}], {uniqueName}.[{earlier}]}}"),
            Is.EqualTo($"{name}=60.5 {name}=60.5"));
        Assert.That(Report(engine, $"{uniqueName}.[{earlier}].[Dover]"), Is.EqualTo("Dover=30"));
    }

    [Test]
    public void Time_levels_make_a_time_dimension()
    {
        Write("sales.csv", "y,m,amount\n2020,1,1\n2020,2,2\n2021,1,4");
        MdxEngine engine = LoadCube(Sales + Amount + OnFacts("""
            <Level name="Year" column="y" levelType="TimeYears"/><Level name="Month" column="m" levelType="TimeMonths"/>
            """));

        Assert.That(Value(engine, "Sum(Ytd([D].[2020].[2]), [Measures].[Amount])"), Is.EqualTo(3));
        Assert.That(engine.Cubes[0].Dimensions[1].IsTime);
    }

    [Test]
    public void A_wrong_uniqueMembers_merges_no_members()
    {
        string levels =
            """<Level name="Region" column="region"/><Level name="City" column="city" uniqueMembers="true"/>""";

        Assert.That(
            Report(LoadCube(Sales + OnShop(levels) + Amount), "[D].[City].Members"),
            Is.EqualTo("Springfield=10.5 Dover=30 Springfield=20"));
    }

    [Test]
    public void A_member_parameter_without_a_default_is_a_member()
    {
        MdxEngine engine = LoadSchema(
            """<Parameter name="p" type="Member"/>""" + Cube(
                Sales + OnShop("""<Level name="City" column="city"/>""") + Amount));
        var options = new QueryOptions { Parameters = new Dictionary<string, object?> { ["p"] = "[D].[Dover]" } };
        const string Named = "WITH MEMBER [Measures].[It] AS ParamRef('p').Name SELECT [Measures].[It] ON 0 FROM C";

        Assert.That(engine.Execute("SELECT {ParamRef('p')} ON 0 FROM C", options).Values(), Is.EqualTo([30]));
        Assert.That(engine.Execute("SELECT FROM C WHERE ParamRef('p')", options).Values(), Is.EqualTo([30]));
        Assert.That(engine.Execute(Named, options).Values(), Is.EqualTo(["Dover"]));
        Assert.Catch<MdxException>(() => engine.Execute("SELECT {ParamRef('p')} ON 0 FROM C"));
    }

    [TestCase("""<PhysicalSchema><Table name="sales"/></PhysicalSchema>""")]
    [TestCase("""<Cube name="C"><MeasureGroups/></Cube>""")]
    public void Mondrian_4_is_refused_by_name(string content) =>
        Assert.That(Refusal(WriteSchema(content)), Does.StartWith("MDX5051").And.Contain("Mondrian 4"));
}
