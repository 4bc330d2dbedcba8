using System.Data.Common;
using DuckDB.NET.Data;
using MdxCompiler.Sources;
using Microsoft.Data.Sqlite;

namespace MdxCompiler.Cli.Databases;

/// <summary>
/// Makes a database of what <c>--connection</c> is given. Nothing connects until a model is loaded, and each driver
/// is named only in its own method, so that no other is loaded.
/// </summary>
internal static class Connections
{
    public const string Forms = "KIND://USER:PASSWORD@HOST:PORT/DATABASE, where KIND is postgresql, clickhouse, mysql, "
        + "mariadb or sqlserver; a driver's connection string after KIND:; duckdb:FILE; or sqlite:FILE";

    /// <summary>
    /// Null where the text is none of the <see cref="Forms"/>. A driver's reason is not passed on, since it may quote
    /// the text.
    /// </summary>
    public static Database? Parse(string text)
    {
        (string scheme, string rest) = text.Split(':', 2) is [var word, var after] && word.All(char.IsAsciiLetter)
            ? (word.ToLowerInvariant(), after)
            : ("", text);
        try
        {
            bool isUrl = rest.StartsWith("//", StringComparison.Ordinal);
            string path = isUrl ? rest[2..] : rest;
            return scheme switch
            {
                "postgresql" or "postgres" =>
                    PostgreSqlDriver.Open(isUrl ? ConnectionUrl.Parse(rest) : PostgreSqlDriver.Parse(rest)),
                "clickhouse" => ClickHouseDriver.Open(Keywords().ConnectionString),
                "http" or "https" when isUrl =>
                    ClickHouseDriver.Open($"Protocol={scheme};{Keywords().ConnectionString}"),
                "mysql" or "mariadb" => MySqlDriver.Open(Keywords()),
                "sqlserver" or "mssql" => SqlServerDriver.Open(Keywords()),
                "duckdb" when rest.Length > 0 => DuckDb(rest),
                "sqlite" when path.Length > 0 => Sqlite(path),
                "" when text.Contains('=', StringComparison.Ordinal) =>
                    IsForClickHouse(text)
                        ? ClickHouseDriver.Open(text)
                        : PostgreSqlDriver.Open(PostgreSqlDriver.Parse(text)),
                _ => null,
            };

            DbConnectionStringBuilder Keywords() =>
                isUrl ? ConnectionUrl.Parse(rest) : new() { ConnectionString = rest };
        }
        catch (Exception failure) when (failure is ArgumentException or FormatException or OverflowException or InvalidOperationException
            or InvalidCastException or KeyNotFoundException or NotSupportedException)
        {
            return null;
        }
    }

    private static Database DuckDb(string path)
    {
        string keywords =
            new DbConnectionStringBuilder { ["Data Source"] = path, ["access_mode"] = "read_only" }.ConnectionString;
        return new Database(() => new DuckDBConnection(keywords), SqlDialect.DuckDb);
    }

    private static Database Sqlite(string path)
    {
        var settings =
            new SqliteConnectionStringBuilder { DataSource = path, Mode = SqliteOpenMode.ReadOnly, Pooling = false };
        return new Database(() => new SqliteConnection(settings.ConnectionString), SqlDialect.Sqlite);
    }

    private static bool IsForClickHouse(string keywords) =>
        !PostgreSqlDriver.IsLibpqForm(keywords)
        && new DbConnectionStringBuilder { ConnectionString = keywords } is var parts
        && (parts.ContainsKey("Protocol") || (parts.TryGetValue("Port", out object? port) && port is "8123" or "8443"));
}
