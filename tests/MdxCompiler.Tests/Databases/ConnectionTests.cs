using System.Data.Common;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using DuckDB.NET.Data;
using MdxCompiler.Cli.Databases;
using MdxCompiler.Sources;
using MdxCompiler.Sources.Databases;
using MdxCompiler.Tests.Cli;
using MdxCompiler.Tests.Databases.Servers;
using MdxCompiler.Tests.Sources;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Databases;

[NonParallelizable]
internal sealed class ConnectionTests : FolderFixture
{
    private const string Secret = "hunter2";
    private const string Model = "cubes: [{name: C, source: t, dimensions: [k], measures: [n]}]";

    [TestCase("postgresql://me:p%40ss@db.example:5433/facts?SslMode=Require", "postgres", "Host=db.example;Port=5433;Username=me;Database=facts;SSL Mode=Require")]
    [TestCase("postgres:Host=db.example;Database=facts", "postgres", "Host=db.example;Database=facts")]
    [TestCase("Host=db.example;Password=a:b", "postgres", "Host=db.example")]
    [TestCase("clickhouse://me:p%40ss@db.example/facts", "clickhouse", "Host=db.example;Port=8123;Username=me;Password=p@ss;Database=facts")]
    [TestCase("https://db.example:8443", "clickhouse", "Host=db.example;Port=8443;Protocol=https")]
    [TestCase("Host=db.example;Port=8123", "clickhouse", "Host=db.example")]
    [TestCase(
        "postgresql://me@db.example/facts?sslmode=verify-full&sslrootcert=ca.pem",
        "postgres",
        "SSL Mode=VerifyFull;Root Certificate=ca.pem")]
    [TestCase(
        "postgres://db.example?sslmode=verify-ca&connect_timeout=7&application_name=x",
        "postgres",
        "SSL Mode=VerifyCA;Timeout=7;Application Name=x")]
    [TestCase(
        "postgres://db.example?channel_binding=require&gssencmode=prefer&options=-c%20a",
        "postgres",
        "Channel Binding=Require;GSS Encryption Mode=Prefer")]
    [TestCase(
        "postgres://a.example:1,b.example:2/facts?target_session_attrs=standby",
        "postgres",
        "Host=a.example:1,b.example:2")]
    [TestCase(
        "postgresql:///facts?host=/run/postgresql&user=me",
        "postgres",
        "Host=/run/postgresql;Username=me;Database=facts")]
    [TestCase("postgresql://%2Frun%2Fpostgresql/facts", "postgres", "Host=/run/postgresql")]
    [TestCase("postgresql://[::1]:5433/facts", "postgres", "Host=[::1];Port=5433")]
    [TestCase(
        @"host=db.example dbname='it\'s' user=me sslmode=disable",
        "postgres",
        "Host=db.example;Database=\"it's\";SSL Mode=Disable")]
    [TestCase(
        "mysql://me@db.example:3307/facts?ssl-mode=VERIFY_IDENTITY",
        "mysql",
        "Server=db.example;Port=3307;User ID=me;SSL Mode=VerifyFull")]
    [TestCase("mariadb:Server=db.example;Database=facts", "mysql", "Server=db.example;Database=facts")]
    [TestCase(
        "sqlserver://me@db.example:1444/facts?Encrypt=Strict",
        "mssql",
        "Data Source=db.example,1444;User ID=me;Initial Catalog=facts")]
    [TestCase(
        "sqlserver:Server=db.example;Integrated Security=true",
        "mssql",
        "Data Source=db.example;Integrated Security=True")]
    [TestCase("sqlite:facts.db", "sqlite", "Data Source=facts.db;Mode=ReadOnly")]
    public void Each_form_of_connection_reaches_its_driver(string text, string dialect, string parts)
    {
        Database database = Connections.Parse(text);
        using DbConnection unopened = database.CreateConnection();

        Assert.That(database.Dialect.Names[0], Is.EqualTo(dialect));
        Assert.That(unopened.ConnectionString.Split(';'), Is.SupersetOf(parts.Split(';')));
    }

    [TestCase($"oracle://me:{Secret}@db.example")]
    [TestCase($"postgresql://me:{Secret}@:::")]
    [TestCase($"Host=db.example;{Secret}=1")]
    [TestCase($"env:{Secret}")]
    [TestCase(Secret)]
    public async Task A_bad_connection_is_bad_usage_and_is_not_repeated(string text)
    {
        ToolRun run = await MdxTool.RunAsync(["describe", Demo.ModelPath, "--connection", text]);

        Assert.That(run.ExitCode, Is.EqualTo(2));
        Assert.That(run.Errors, Does.StartWith("--connection").And.Not.Contain(Secret));
    }

    [TestCase("Host=h;Password=hunter2", "No luck with Host=h;Password=hunter2 today", "No luck with *** today.")]
    [TestCase("Host=h;Pwd='hun;ter2'", "Bad login hun;ter2", "Bad login ***.")]
    [TestCase("Host=h", "Failed: Host=x;Password=hunter2;Port=1", "Failed: Host=x;Password=***;Port=1.")]
    public void A_driver_s_message_loses_its_secrets(string connectionString, string message, string reason) =>
        Assert.That(DriverMessages.ReasonOf(new InvalidOperationException(message), connectionString), Is.EqualTo(reason));

    [Test]
    public void A_factory_s_failure_is_not_passed_on()
    {
        var database = new Database(() => throw new ArgumentException($"Bad keyword {Secret}"), SqlDialect.Standard);

        MdxException refusal = Assert.ThrowsAsync<MdxException>(() => ModelFile.ReadCubesAsync(Write("m.yaml", Model), new LoadOptions { Database = database }));

        Assert.That(refusal.ToString(), Does.Contain("MDX5101").And.Not.Contain(Secret));
    }

    [Test]
    public async Task Any_database_can_be_imported_but_only_the_known_ones_are_pushed_down_to()
    {
        string file = CreateDuckDb();
        var options = new LoadOptions { Database = new Database(() => new DuckDBConnection($"Data Source={file}"), SqlDialect.Standard) };

        Assert.That(Report(await ModelFile.LoadAsync(Write("m.yaml", Model), options), "[k].Children"), Is.EqualTo("a=3 b=4"));
        Assert.That(Assert.ThrowsAsync<MdxException>(() => ModelFile.LoadAsync(PathOf("m.yaml"), options with { PushDown = true })).Message, Does.Contain("MDX5105"));
    }

    [Test]
    public async Task The_tool_takes_a_connection_from_the_environment_and_can_show_its_statements()
    {
        Environment.SetEnvironmentVariable("MDX_TEST_DATABASE", $"duckdb:{CreateDuckDb()}");

        ToolRun run = await MdxTool.RunAsync(
            ["query", Write("m.yaml", Model), "SELECT [k].Children ON 0 FROM C", "--format", "json", "--connection", "env:MDX_TEST_DATABASE", "--push-down", "--log-sql"]);

        Assert.That(run.Output, Does.Contain("\"values\":[3,4]"));
        Assert.That(run.Errors, Does.Contain("sum(\"C\".\"n\")"));
    }

    [Test]
    public void A_folder_of_Parquet_files_is_one_table_and_a_text_file_is_refused()
    {
        Directory.CreateDirectory(PathOf("t/k=a"));
        Directory.CreateDirectory(PathOf("t/k=b"));
        WriteParquet("t/k=a/1.parquet", "SELECT 3 AS n");
        WriteParquet("t/k=b/1.parquet", "SELECT 4 AS n");
        Write("u.csv", "n\n1");

        Assert.That(Report(Load(Write("m.yaml", "cubes: [{name: C, source: t, pushDown: true, dimensions: [k], measures: [n]}]")), "[k].Children"), Is.EqualTo("a=3 b=4"));
        Assert.That(Refusal(Write("m.yaml", "cubes: [{name: C, source: u.csv, pushDown: true, measures: [n]}]")), Does.Contain("'u.csv' is not a Parquet file"));
    }

    [Category(Backends.Category)]
    [TestCase(Store.PostgreSql)]
    [TestCase(Store.ClickHouse)]
    [TestCase(Store.MariaDb)]
    public async Task A_refused_login_shows_no_password(Store store)
    {
        Backend backend = Backends.Of(store);
        string connection = new UriBuilder(backend.Connection) { UserName = "nobody", Password = Secret }.ToString();

        ToolRun run = await MdxTool.RunAsync(["describe", Demo.ModelPath, "--connection", connection]);

        Assert.That(run.ExitCode, Is.EqualTo(1));
        Assert.That(run.Errors, Does.Match("MDX510[12].*nobody").And.Not.Contain(Secret));
    }

    [Test]
    public async Task The_tool_reaches_for_SQL_Server_and_keeps_its_password()
    {
        // A port of our own, which takes the connection and then hangs up.
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        string connection =
            $"sqlserver://me:{Secret}@{listener.LocalEndpoint}/facts?Connect Timeout=1&ConnectRetryCount=0";

        Task<ToolRun> running = MdxTool.RunAsync(["describe", Demo.ModelPath, "--connection", connection]);
        Task<Socket> accepting = listener.AcceptSocketAsync();
        Assert.That(await Task.WhenAny(accepting, running), Is.SameAs(accepting));
        (await accepting).Dispose();

        Assert.That((await running).Errors, Does.StartWith("MDX5101").And.Not.Contain(Secret));
    }

    [Test]
    [Platform("Linux")]
    public async Task A_query_over_files_loads_no_driver()
    {
        var start =
            new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "mdx.dll"), "batch", Demo.ModelPath])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            };
        using var process = Process.Start(start)!;
        await process.StandardInput.WriteLineAsync("""{"id": 1, "mdx": "SELECT FROM Sales"}""");
        await process.StandardOutput.ReadLineAsync();
        string[] mapped = await File.ReadAllLinesAsync($"/proc/{process.Id}/maps");
        process.StandardInput.Close();
        await process.WaitForExitAsync();

        Assert.That(mapped, Has.Some.EndsWith("MdxCompiler.Sources.dll"));
        Assert.That(mapped, Has.None.Match("(?i)(Npgsql|ClickHouse|MySql|Sqlite|SqlClient)[^/]*$"));
    }

    private string CreateDuckDb()
    {
        using var connection = new DuckDBConnection($"Data Source={PathOf("facts.duckdb")}");
        connection.Open();
        using DuckDBCommand command = connection.CreateCommand();
        command.CommandText = "CREATE TABLE t AS FROM (VALUES ('a', 1), ('a', 2), ('b', 4)) v(k, n)";
        command.ExecuteNonQuery();
        return PathOf("facts.duckdb");
    }
}
