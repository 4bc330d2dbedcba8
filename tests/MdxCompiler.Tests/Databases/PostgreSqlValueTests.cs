using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Databases;

/// <summary>Values at the edges of the database's types, with the answers that they must give.</summary>
[TestFixture(Store.PostgreSql, Category = Backends.Category)]
internal sealed class PostgreSqlValueTests(Store store) : TableFixture(store)
{
    [Test]
    public void A_long_decimal_is_the_nearest_double([Values] bool pushDown)
    {
        const string Query = "SELECT (10::numeric/3)*(7::numeric/9) AS n FROM generate_series(1, 2)";
        MdxEngine engine = Load(
            $"cubes: [{{name: C, query: '{Query}', measures: [n, {{name: m, column: n, aggregate: max}}]}}]", pushDown);

        Assert.That(engine.Execute("SELECT {[n], [m]} ON 0 FROM C").Values(), Is.EqualTo([140.0 / 27, 70.0 / 27]));
    }

    [Test]
    public void A_decimal_NaN_is_no_value_as_in_a_text_file([Values] bool pushDown)
    {
        const string Query = "SELECT n::numeric FROM unnest(ARRAY['1.5', 'NaN', '2']) n";
        MdxEngine engine = Load($"cubes: [{{name: C, query: \"{Query}\", measures: [n]}}]", pushDown);

        Assert.That(engine.Execute("SELECT FROM C").Values(), Is.EqualTo([3.5]));
        Assert.That(Warnings.Single().Message, Is.EqualTo("'NaN' in column 'n' is read as no value."));
    }

    [Test]
    public void A_collation_merges_no_members([Values] bool pushDown)
    {
        Backend.Execute("""
            CREATE COLLATION IF NOT EXISTS caseless (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
            DROP TABLE IF EXISTS cased; CREATE TABLE cased (k TEXT COLLATE caseless, n INT);
            INSERT INTO cased VALUES ('a', 1), ('A', 2)
            """);
        MdxEngine engine = Load("cubes: [{name: C, source: cased, dimensions: [k], measures: [n]}]", pushDown);

        Assert.That(engine.Execute("SELECT FROM C WHERE [k].[A]").Values(), Is.EqualTo([2]));
        Assert.That(Report(engine, "SELECT [n] ON 0, [k].Children ON 1 FROM C"), Is.EqualTo("a=1 A=2"));
    }
}
