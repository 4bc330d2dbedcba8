using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Databases.Servers;

/// <summary>
/// A current ClickHouse, embedded in Node.js, behind the small HTTP server in <c>tests/clickhouse</c>.
/// </summary>
internal sealed class CurrentClickHouseBackend : Backend
{
    private readonly HttpClient http = new(new HttpClientHandler { UseProxy = false });
    private readonly int port = Loopback.FreePorts(1)[0];
    private readonly ServerProcess server;

    public CurrentClickHouseBackend() => server = new ServerProcess(
        "node",
        [Repository.PathOf("tests/clickhouse/server.js"), $"{port}", Path.Combine(Folder.FullName, "data")],
        IsUp);

    public override string Connection => $"clickhouse://default@{Loopback.Host}:{port}/default";

    public override void Create(string table, string select)
    {
        string name = ClickHouseBackend.Backquote(table);
        IEnumerable<string> columns =
            ColumnsOf(select).Select(column => $"{ClickHouseBackend.Backquote(column.Name)} {TypeOf(column.Type)}");
        Execute($"CREATE OR REPLACE TABLE {name} ({string.Join(", ", columns)}) ENGINE = MergeTree ORDER BY tuple()");
        if (CsvOf(select) is { Length: > 0 } rows)
        {
            Execute($"INSERT INTO {name} FORMAT CSV\n{rows}");
        }
    }

    public override object Execute(string sql)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, $"http://{Loopback.Host}:{port}/")
        {
            Content = new StringContent(sql),
        };
        using HttpResponseMessage response = http.Send(request);
        using var body = new StreamReader(response.Content.ReadAsStream());
        return response.IsSuccessStatusCode
            ? body.ReadToEnd().TrimEnd('\n')
            : throw new InvalidOperationException(body.ReadToEnd());
    }

    public override void Dispose()
    {
        server.Dispose();
        http.Dispose();
        base.Dispose();
    }

    // The types that version 18.16 lacks. ClickHouse knows the rest by DuckDB's names.
    private static string TypeOf(string duckType) => duckType switch
    {
        "VARCHAR" => "LowCardinality(Nullable(String))",
        "DATE" => "Nullable(Date32)",
        "TIMESTAMP" => "Nullable(DateTime64(3))",
        _ => $"Nullable({duckType})",
    };

    private bool IsUp()
    {
        try
        {
            return Execute("SELECT 1") is "1";
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }
}
