namespace MdxCompiler.Tests.Schemas;

/// <summary>A schema's SQL over files. The minutes are 90, 150 and 30, and the months 1, 2 and 4.</summary>
internal sealed class SqlTests : SchemaFixture
{
    [TestCase("postgres", "minutes / 60", 3)]
    [TestCase("postgres", "-minutes / 60", -3)]
    [TestCase("postgres", "minutes/60 * 2", 6)]
    [TestCase("postgres", "minutes / 60.0", 4.5)]
    [TestCase("postgres", "amount / 2", 30.25)]
    [TestCase("postgres", "minutes::numeric / 60", 4.5)]
    [TestCase("postgres", "CAST(minutes AS float) / 60", 4.5)]
    [TestCase("postgres", "CAST(16777217 AS float)", 3 * 16777217.0)]
    [TestCase("postgres", "CAST(0.00005 AS numeric)", 0.00015)]
    [TestCase("postgres", "ceil(extract(month FROM sold_on) / 3)", 4)]
    [TestCase("postgres", "date_part('month', sold_on) / 2", 3.5)]
    [TestCase("postgres", "length(extract(year FROM sold_on) || 'x')", 15)]
    [TestCase("postgres", "length('a/b') /* 1/2 */ -- it's 3/4", 9)]
    [TestCase("postgres", "CASE WHEN sold_on::text ~ '-0[12]-' THEN 1 ELSE 0 END", 2)]
    [TestCase("postgres", "CASE WHEN 'Abc' !~* '^a' THEN 1 ELSE 0 END", 0)]
    [TestCase("PostgreSQL", "minutes / 60", 3)]
    [TestCase("duckdb", "minutes / 60", 4.5)]
    [TestCase("generic", "minutes / 60.0", 4.5)]
    public void An_expression_means_what_it_does_in_its_dialect(string dialect, string sql, double expected)
    {
        Assert.That(Total(LoadCube(Sales + SumOf(sql, dialect))), Is.EqualTo(expected).Within(1e-12));
        Assert.That(Warnings, Is.Empty);
    }

    [TestCase("mysql", "`minutes` / 60", 4.5)]
    [TestCase("mysql", "minutes DIV 60", 3)]
    [TestCase("mysql", """length("it's") + length('a\'/')""", 21)]
    [TestCase("oracle", "minutes / 60", 4.5)]
    [TestCase("mssql", "[minutes] / 60", 3)]
    public void Another_dialect_is_tried_with_a_warning(string dialect, string sql, double expected)
    {
        Assert.That(Total(LoadCube(Sales + SumOf(sql, dialect))), Is.EqualTo(expected));
        Assert.That(WarningText(), Does.StartWith("MDX5052").And.Contain($"'{dialect}'"));
    }

    [Test]
    public void Generic_division_is_PostgreSQL_s_and_says_so()
    {
        Assert.That(Total(LoadCube(Sales + SumOf("minutes / 60"))), Is.EqualTo(3));
        Assert.That(WarningText(), Does.StartWith("MDX5053"));
    }

    [Test]
    public void Each_piece_of_one_statement_keeps_its_own_dialect()
    {
        string facts = View("select `minutes`, minutes / 60 as hours from sales", "mysql");
        string half =
            OnFacts($"""<Level name="L"><KeyExpression>{Sql("minutes / 100", "postgres")}</KeyExpression></Level>""");

        Assert.That(Report(LoadCube(facts + half + SumOf("hours")), "[D].Children"), Is.EqualTo("0=2 1=2.5"));
    }

    [TestCase("select * from dw.sales")]
    [TestCase("""SELECT "dw"."sales".amount FROM "dw"."sales" WHERE sales.minutes > 0""")]
    [TestCase("select s.amount from warehouse.dw.sales s, dw.shop where shop.shop_id = s.shop_id")]
    [TestCase("select amount from (dw.sales join dw.shop as s using (shop_id)) where s.shop is distinct from s.city")]
    [TestCase("with t as (select * from dw.sales) select amount, extract(year from t.sold_on) as y from t")]
    public void A_view_may_name_a_table_with_its_schema(string sql)
    {
        Assert.That(Total(LoadCube(View(sql) + Amount)), Is.EqualTo(60.5));
        Assert.That(Warnings, Is.Empty);
    }

    [Test]
    public void Tables_of_two_schemas_that_share_a_file_are_announced([Values] bool inView)
    {
        LoadSchema(TwoSchemas(inView));

        Assert.That(WarningText(), Does.StartWith("MDX5054").And.Contain("actual.sales and budget.sales"));
        Assert.That(WarningText(), Does.Contain("'budget.sales.csv'"));
    }

    [Test]
    public void So_are_those_that_share_a_folder_of_Parquet_files()
    {
        File.Delete(PathOf("sales.csv"));
        Directory.CreateDirectory(PathOf("sales"));
        WriteParquet("sales/1.parquet", "SELECT 1 AS amount");

        LoadSchema(TwoSchemas(inView: false));

        Assert.That(WarningText(), Does.StartWith("MDX5054"));
    }

    [Test]
    public void A_table_of_a_schema_may_have_its_own_file(
        [Values("budget.sales.csv", "Budget/SALES.csv")] string file, [Values] bool inView)
    {
        Directory.CreateDirectory(PathOf("Budget"));
        Write(file, "amount\n7");

        MdxEngine engine = LoadSchema(TwoSchemas(inView));

        Assert.That(Total(engine, "Actual"), Is.EqualTo(60.5));
        Assert.That(Total(engine, "Budget"), Is.EqualTo(7));
        Assert.That(Warnings, Is.Empty);
    }

    private static string TwoSchemas(bool inView) =>
        Cube("""<Table name="sales" schema="actual"/>""" + Amount, "Actual")
        + Cube(
            (inView ? View("select * from budget.sales") : """<Table name="sales" schema="budget"/>""") + Amount,
            "Budget");
}
