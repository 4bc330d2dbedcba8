using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Databases;

/// <summary>Values at the edges of the database's types, with the answers that they must give.</summary>
[TestFixture(Store.MariaDb, Category = Backends.Category)]
internal sealed class MariaDbValueTests(Store store) : TableFixture(store)
{
    [TestCase("TINYINT(1)", "(2), (3)", 5)]
    [TestCase("BIT(1)", "(1), (1), (0)", 2)]
    [TestCase("BIGINT UNSIGNED", "(18000000000000000000), (18000000000000000000)", 3.6e19)]
    [TestCase("DECIMAL(65, 30)", "(1e34), (1e34)", 2e34)]
    [TestCase("DECIMAL(65, 30)", "(0.1), (0.2), (0), (NULL)", 0.3)]
    [TestCase("FLOAT", "(0.1), (0.2)", 0.3)]
    public void Its_numbers_add_up(string type, string rows, double sum)
    {
        Backend.Execute($"CREATE OR REPLACE TABLE own (n {type}); INSERT INTO own VALUES {rows}");

        Assert.That(
            Load("cubes: [{name: C, source: own, measures: [n]}]", pushDown: false).Execute("SELECT FROM C").Values(),
            Is.EqualTo([sum]));
    }

    [TestCase("DATE", "'0000-00-00'", "(none)")]
    [TestCase("DATETIME", "'1965-03-04 10:30:00'", "1965-03-04 10:30:00")]
    [TestCase("TIMESTAMP NULL", "'2020-02-01 10:00:00'", "2020-01-31 22:00:00")]
    [TestCase("YEAR", "2020", "2020")]
    [TestCase("TIME", "'10:30:00'", "10:30:00")]
    [TestCase("CHAR(36)", "'not a GUID'", "not a GUID")]
    [TestCase("ENUM('sad', 'glad')", "'glad'", "glad")]
    public void Its_keys_name_members(string type, string value, string name)
    {
        Backend.Execute($"CREATE OR REPLACE TABLE own (k {type}, n INT); INSERT INTO own VALUES ({value}, 1)");

        MdxEngine engine = Load("cubes: [{name: C, source: own, dimensions: [k], measures: [n]}]", pushDown: false);

        Assert.That(Report(engine, "SELECT [n] ON 0, [k].Children ON 1 FROM C"), Is.EqualTo($"{name}=1"));
    }
}
