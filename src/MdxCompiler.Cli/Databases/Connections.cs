using System.Data.Common;
using System.Net.Security;
using ClickHouse.Driver;
using ClickHouse.Driver.ADO;
using DuckDB.NET.Data;
using MdxCompiler.Sources;
using Npgsql;

namespace MdxCompiler.Cli.Databases;

/// <summary>Makes a database of what <c>--connection</c> is given. Nothing connects until a model is loaded.</summary>
internal static class Connections
{
    public const string Forms = "postgresql://USER:PASSWORD@HOST:PORT/DATABASE, clickhouse://USER:PASSWORD@HOST:PORT/DATABASE, duckdb:FILE, "
        + "or a driver's connection string after postgresql: or clickhouse:";

    // Lists of members go into statements, and the server's own limits are meant for ones that people write.
    private static readonly Dictionary<string, object> ClickHouseSettings = new() { ["max_query_size"] = 64 << 20, ["max_ast_elements"] = 5_000_000 };

    /// <summary>Null where the text is none of the <see cref="Forms"/>. A driver's reason is not passed on, since it may quote the text.</summary>
    public static Database? Parse(string text)
    {
        (string scheme, string rest) = text.Split(':', 2) is [var word, var after] && word.All(char.IsAsciiLetter)
            ? (word.ToLowerInvariant(), after)
            : ("", text);
        try
        {
            bool isUrl = rest.StartsWith("//", StringComparison.Ordinal);
            return scheme switch
            {
                "postgresql" or "postgres" => PostgreSql(isUrl ? KeywordsOf(new Uri(text)) : rest),
                "clickhouse" => ClickHouse(isUrl ? KeywordsOf(new Uri(text)) : rest),
                "http" or "https" when isUrl => ClickHouse($"Protocol={scheme};{KeywordsOf(new Uri(text))}"),
                "duckdb" when rest.Length > 0 => DuckDb(rest),
                "" when text.Contains('=', StringComparison.Ordinal) => IsForClickHouse(text) ? ClickHouse(text) : PostgreSql(text),
                _ => null,
            };
        }
        catch (Exception failure) when (failure is ArgumentException or FormatException or OverflowException or InvalidOperationException
            or InvalidCastException or KeyNotFoundException or NotSupportedException)
        {
            return null;
        }
    }

    private static Database PostgreSql(string keywords)
    {
        var settings = new NpgsqlConnectionStringBuilder(keywords);
        if (!settings.ShouldSerialize("GSS Encryption Mode"))
        {
            // Otherwise every machine without Kerberos prints a complaint about its library.
            settings.GssEncryptionMode = GssEncryptionMode.Disable;
        }

        return new Database(NpgsqlDataSource.Create(settings), SqlDialect.PostgreSql);
    }

    private static Database ClickHouse(string keywords)
    {
        var given = new ClickHouseClientSettings(keywords);
        var sockets = new SocketsHttpHandler
        {
            // Less than the server keeps an idle connection open.
            PooledConnectionIdleTimeout = TimeSpan.FromSeconds(2),
            ConnectTimeout = TimeSpan.FromSeconds(15),
            SslOptions = { RemoteCertificateValidationCallback = (_, _, _, errors) => errors == SslPolicyErrors.None || given.SkipServerCertificateValidation },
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

    private static Database DuckDb(string path)
    {
        string keywords = new DbConnectionStringBuilder { ["Data Source"] = path, ["access_mode"] = "read_only" }.ConnectionString;
        return new Database(() => new DuckDBConnection(keywords), SqlDialect.DuckDb);
    }

    private static bool IsForClickHouse(string keywords) =>
        new DbConnectionStringBuilder { ConnectionString = keywords } is var parts
        && (parts.ContainsKey("Protocol") || (parts.TryGetValue("Port", out object? port) && port is "8123" or "8443"));

    // Both drivers have the same words for the parts of a URL; its parameters go to the driver as they are.
    private static string KeywordsOf(Uri url)
    {
        string[] login = url.UserInfo.Split(':', 2);
        IEnumerable<string[]> parameters =
            url.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries).Select(parameter => parameter.Split('=', 2));
        string[][] parts =
        [
            ["Host", url.Host], ["Port", url.Port < 0 ? "" : $"{url.Port}"], ["Username", login[0]], ["Password", .. login[1..]],
            ["Database", url.AbsolutePath.TrimStart('/')],
        ];
        var keywords = new DbConnectionStringBuilder();
        foreach (string[] part in parts.Concat(parameters).Where(part => part is [_, { Length: > 0 }]))
        {
            keywords[Uri.UnescapeDataString(part[0])] = Uri.UnescapeDataString(part[1]);
        }

        return keywords.ConnectionString;
    }
}
