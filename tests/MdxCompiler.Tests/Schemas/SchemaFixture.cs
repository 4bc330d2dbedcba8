using MdxCompiler.Tests.Sources;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Schemas;

/// <summary>Three sales of 10.5, 20 and 30 in three shops, and short ways to write a schema over them.</summary>
internal abstract class SchemaFixture : FolderFixture
{
    protected const string Sales = """<Table name="sales"/>""";
    protected const string Amount = """<Measure name="Amount" column="amount" aggregator="sum"/>""";

    [SetUp]
    public void WriteTables()
    {
        Write("sales.csv", """
            shop_id,amount,minutes,sold_on,code
            1,10.5,90,2021-01-05,1E3
            2,20,150,2021-02-06,2E3
            3,30,30,2021-04-07,3E5
            """);
        Write("shop.csv", """
            shop_id,shop,city,region,opened,discount
            1,Alpha,Springfield,East,01/13/2020,5%
            2,beta,Springfield,West,02/14/2020,10%
            3,Gamma,Dover,West,03/15/2020,15%
            """);
    }

    protected static string Cube(string content, string name = "C") => $"""<Cube name="{name}">{content}</Cube>""";

    /// <summary>A dimension on the fact table.</summary>
    protected static string OnFacts(string levels, string name = "D") =>
        $"""<Dimension name="{name}"><Hierarchy>{levels}</Hierarchy></Dimension>""";

    protected static string OnShop(string levels, string relation = """<Table name="shop"/>""") => $"""
        <Dimension name="D" foreignKey="shop_id">
          <Hierarchy primaryKey="shop_id">{relation}{levels}</Hierarchy></Dimension>
        """;

    protected static string Sql(string sql, string dialect = "generic") =>
        $"""<SQL dialect="{dialect}"><![CDATA[{sql}]]></SQL>""";

    protected static string View(string sql, string dialect = "generic") =>
        $"""<View alias="v">{Sql(sql, dialect)}</View>""";

    protected static string SumOf(string sql, string dialect = "generic", string name = "E") =>
        $"""
        <Measure name="{name}" aggregator="sum"><MeasureExpression>{Sql(sql, dialect)}</MeasureExpression></Measure>
        """;

    protected static object? Value(MdxEngine engine, string formula, string cube = "C") =>
        engine.Execute($"WITH MEMBER [Measures].[It] AS {formula} SELECT [Measures].[It] ON 0 FROM [{cube}]")
            .Values()
            .Single();

    /// <summary>The default measure over all the facts.</summary>
    protected static object? Total(MdxEngine engine, string cube = "C") =>
        engine.Execute($"SELECT FROM [{cube}]").Values().Single();

    protected string WriteSchema(string content) => Write("s.xml", $"""<Schema name="S">{content}</Schema>""");

    protected MdxEngine LoadSchema(string content) => Load(WriteSchema(content));

    protected MdxEngine LoadCube(string content) => LoadSchema(Cube(content));
}
