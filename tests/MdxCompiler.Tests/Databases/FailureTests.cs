using MdxCompiler.Cli.Databases;
using MdxCompiler.Sources;
using MdxCompiler.Tests.Databases.Servers;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Databases;

/// <summary>These stop the shared servers, so nothing may run beside them.</summary>
[Category(Backends.Category)]
[NonParallelizable]
internal sealed class ClickHouseFailureTests() : TableFixture(Store.ClickHouse)
{
    private const string ByYear = "WITH MEMBER [Measures].[Safe] AS CatchException([Measures].[Profit]) SELECT [Measures].[Safe] ON 0, [Time].[Year].Members ON 1 FROM Sales";

    private ClickHouseBackend Cluster => (ClickHouseBackend)Backend;

    [TestCase(1, "default", "MDX5102")]
    [TestCase(1, ClickHouseShard.LenientUser, "MDX5102")]
    [TestCase(0, "default", "MDX510[123]")]
    public void A_stopped_shard_fails_the_whole_query_and_the_next_one_recovers(int shard, string user, string code)
    {
        MdxEngine engine = Load(Backends.DemoModel(Store), database: Connections.Parse(Cluster.ConnectionAs(user)));

        Cluster.Shards[shard].Stop();
        try
        {
            Assert.That(Assert.Throws<MdxException>(() => engine.Execute(ByYear)).Message, Does.Match(code));
            Assert.That(engine.Snapshot.Cuboids.Count, Is.Zero);
        }
        finally
        {
            Cluster.Shards[shard].Start();
        }

        Assert.That(Report(engine, ByYear), Is.EqualTo(Report(Demo.Engine, ByYear)));
    }

    // The server has sent megabytes and the status 200 by then, and can only append its message to the rows.
    [Test]
    public void An_error_in_the_middle_of_an_answer_fails_the_load([Values("toUInt8(number)", "toUInt16(number)", "toString(number % 7)")] string key)
    {
        string model = $"cubes: [{{name: C, query: 'SELECT {key} AS k, throwIf(number = 3000000) AS n FROM numbers(4000000)', dimensions: [k], measures: [n]}}]";

        Assert.That(Assert.Throws<MdxException>(() => Load(model, pushDown: false)).Message, Does.StartWith("MDX5103"));
    }

    [Test]
    public void A_server_lost_in_the_middle_of_an_answer_fails_the_load()
    {
        string path = Backends.Write(Backend, "cubes: [{name: C, query: 'SELECT number AS n FROM numbers(1000000000)', measures: [n]}]");
        var options = new LoadOptions { Database = Backend.Database, Progress = new OnProgress(Cluster.Shards[0].Stop) };

        MdxException failure = Assert.ThrowsAsync<MdxException>(() => ModelFile.ReadCubesAsync(path, options));
        Cluster.Shards[0].Start();

        Assert.That(failure.Message, Does.StartWith("MDX5103"));
    }

    [Test]
    public void The_server_s_own_types_and_hidden_columns_load_alike_either_way([Values] bool pushDown)
    {
        ClickHouseShard server = Cluster.Shards[0];
        server.Execute("DROP TABLE IF EXISTS typed");
        server.Execute("""
            CREATE TABLE typed (moment DateTime('Asia/Tokyo'), mood Enum8('sad' = 1, 'glad' = 2), id UInt64, ratio Float32, n UInt8 MATERIALIZED 3)
            ENGINE = MergeTree ORDER BY id
            """);
        server.Execute("INSERT INTO typed VALUES (1580482800, 'sad', 18000000000000000001, 0.1), (1580482799, 'sad', 18000000000000000002, 0.1)");
        MdxEngine engine = Load("cubes: [{name: C, source: typed, dimensions: [{name: Time, date: moment}, moment, mood, id, ratio], measures: [n]}]", pushDown);
        const string Slicer = "([mood].[sad], [id].[18000000000000000001], [ratio].[0.1], [moment].Children.Item(1))";

        Assert.That(Report(engine, $"SELECT [Measures].[n] ON 0, [Time].[Month].Members ON 1 FROM C WHERE {Slicer}"), Is.EqualTo("Jan 2020= Feb 2020=3"));
    }

    [Test]
    public void Leaving_a_query_stops_its_statement([Values] bool byTimeout)
    {
        ClickHouseShard server = Cluster.Shards[0];
        server.Execute("DROP TABLE IF EXISTS slow");
        server.Execute("CREATE VIEW slow AS SELECT number AS n FROM numbers(9)");
        MdxEngine engine = Load("cubes: [{name: C, source: slow, measures: [n]}]", limits: Interruption.Limits(byTimeout));
        server.Execute("DROP TABLE slow");
        server.Execute("CREATE VIEW slow AS SELECT number AS n FROM system.numbers");

        Interruption.AssertReachesServer(engine, byTimeout, () => server.Execute("SELECT count() FROM system.processes WHERE position(query, '/* mdx') = 1") != "0");
    }
}

[Category(Backends.Category)]
[NonParallelizable]
internal sealed class PostgreSqlFailureTests() : TableFixture(Store.PostgreSql)
{
    private PostgreSqlBackend Server => (PostgreSqlBackend)Backend;

    [Test]
    public void A_lost_connection_fails_the_whole_query_and_the_next_one_recovers()
    {
        const string Mdx = "SELECT [Measures].[Profit] ON 0, [Channel].Members ON 1 FROM Sales";
        MdxEngine engine = LoadDemo();

        Server.Stop();
        try
        {
            Assert.That(Assert.Throws<MdxException>(() => engine.Execute(Mdx)).Message, Does.Match("MDX510[12]"));
        }
        finally
        {
            Server.Start();
        }

        Assert.That(Report(engine, Mdx), Is.EqualTo(Report(Demo.Engine, Mdx)));
    }

    [Test]
    public void Leaving_a_query_stops_its_statement([Values] bool byTimeout)
    {
        Server.Execute("CREATE OR REPLACE VIEW slow AS SELECT 1 AS n");
        MdxEngine engine = Load("cubes: [{name: C, source: public.slow, measures: [n]}]", limits: Interruption.Limits(byTimeout));
        Server.Execute("CREATE OR REPLACE VIEW slow AS SELECT 1 AS n FROM pg_sleep(600)");

        Interruption.AssertReachesServer(engine, byTimeout, () => Server.Execute("SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'PgSleep'") is not 0L);
    }

    [Test]
    public void Instants_and_the_server_s_own_types_load_alike_either_way([Values] bool pushDown)
    {
        Server.Execute("""
            DROP TABLE IF EXISTS typed; DROP TYPE IF EXISTS mood; CREATE TYPE mood AS ENUM ('sad', 'glad');
            CREATE TABLE typed AS SELECT * FROM (VALUES (timestamptz '2020-01-31 23:00Z', 'sad'::mood, 'ab'::char(4), true), ('2020-02-01 01:00Z', NULL, 'c', true)) t(moment, mood, code, n)
            """);
        MdxEngine engine = Load("cubes: [{name: C, source: typed, dimensions: [{name: Time, date: moment}, mood, code], measures: [n]}]", pushDown);

        Assert.That(Report(engine, "SELECT [Measures].[n] ON 0, [Time].[Month].Members ON 1 FROM C WHERE ([mood].[sad], [code].[ab])"), Is.EqualTo("Jan 2020=1 Feb 2020="));
    }

    [Test]
    public void An_import_reports_progress_and_can_be_cancelled_midway()
    {
        using var cancellation = new CancellationTokenSource();
        string path = Backends.Write(Backend, "cubes: [{name: C, query: 'SELECT generate_series(1, 2000000000) AS n', measures: [n]}]");
        var options = new LoadOptions { Database = Backend.Database, Progress = new OnProgress(cancellation.Cancel) };

        Assert.CatchAsync<OperationCanceledException>(() => ModelFile.ReadCubesAsync(path, options, cancellation.Token));
    }
}

internal sealed class OnProgress(Action action) : IProgress<LoadProgress>
{
    public void Report(LoadProgress value) => action();
}

internal static class Interruption
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    public static MdxLimits Limits(bool byTimeout) => new() { Timeout = byTimeout ? TimeSpan.FromSeconds(3) : Timeout.InfiniteTimeSpan };

    /// <summary>Runs a query whose statement never ends by itself.</summary>
    public static void AssertReachesServer(MdxEngine engine, bool byTimeout, Func<bool> isRunning)
    {
        using var cancellation = new CancellationTokenSource();
        Task query = Task.Run(() => engine.Execute("SELECT FROM C", cancellation.Token));
        if (!byTimeout)
        {
            Assert.That(SpinWait.SpinUntil(isRunning, Patience), "the statement starts");
            cancellation.Cancel();
        }

        Assert.CatchAsync(byTimeout ? typeof(MdxLimitException) : typeof(OperationCanceledException), () => query);
        Assert.That(SpinWait.SpinUntil(() => !isRunning(), Patience), "the statement stops");
    }
}
