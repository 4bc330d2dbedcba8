using MdxCompiler.Sources;
using MdxCompiler.Tests.Databases.Servers;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Databases;

/// <summary>Values at the edges of the database's types, with the answers that they must give.</summary>
[TestFixture(Store.Sqlite)]
internal sealed class SqliteValueTests(Store store) : TableFixture(store)
{
    [Test]
    public void A_whole_first_value_drops_no_cents_under_the_standard_dialect_or_in_code()
    {
        Backend.Execute("CREATE TABLE cents (n decimal(10,2)); INSERT INTO cents VALUES (10.00), (0.99), (0.99)");
        var sqlite = (SqliteBackend)Backend;
        using var connection = sqlite.Open();
        using var command = connection.CreateCommand();
        command.CommandText = "SELECT n FROM cents";
        using var reader = command.ExecuteReader();

        var built = new MdxEngine([new CubeBuilder("C").AddMeasure(new MeasureSpec("n")).Build(reader)]);
        var standard = new Database(sqlite.Open, SqlDialect.Standard);
        const string Model = "cubes: [{name: C, source: cents, measures: [n]}]";
        MdxEngine loaded = Load(Model, pushDown: false, database: standard);

        Assert.That(built.Execute("SELECT FROM C").Values(), Is.EqualTo([11.98]));
        Assert.That(loaded.Execute("SELECT FROM C").Values(), Is.EqualTo([11.98]));
    }
}
