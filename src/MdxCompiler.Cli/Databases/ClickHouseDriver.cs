using System.Net.Security;
using ClickHouse.Driver;
using ClickHouse.Driver.ADO;
using MdxCompiler.Sources;

namespace MdxCompiler.Cli.Databases;

internal static class ClickHouseDriver
{
    // Lists of members go into statements, and the server's own limits are meant for ones that people write.
    private static readonly Dictionary<string, object> ClickHouseSettings =
        new() { ["max_query_size"] = 64 << 20, ["max_ast_elements"] = 5_000_000 };

    public static Database Open(string keywords)
    {
        var given = new ClickHouseClientSettings(keywords);
        var sockets = new SocketsHttpHandler
        {
            // Less than the server keeps an idle connection open.
            PooledConnectionIdleTimeout = TimeSpan.FromSeconds(2),
            ConnectTimeout = TimeSpan.FromSeconds(15),
            SslOptions =
            {
                RemoteCertificateValidationCallback = (_, _, _, errors) =>
                    errors == SslPolicyErrors.None || given.SkipServerCertificateValidation,
            },
        };
        var settings = new ClickHouseClientSettings(given)
        {
            // The other modes send settings that old servers refuse.
            JsonReadMode = JsonReadMode.None,
            JsonWriteMode = JsonWriteMode.None,
            UseCustomDecimals = false,

            // A query has its own time-out, and a load has none.
            HttpClient = new HttpClient(new OldClickHouseHandler(sockets)) { Timeout = Timeout.InfiniteTimeSpan },
            CustomSettings = given.CustomSettings.UnionBy(ClickHouseSettings, setting => setting.Key).ToDictionary(),
        };
        return new Database(new ClickHouseDataSource(settings), SqlDialect.ClickHouse);
    }
}
