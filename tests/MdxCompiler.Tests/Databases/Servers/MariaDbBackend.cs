using System.Diagnostics;
using MySqlConnector;

namespace MdxCompiler.Tests.Databases.Servers;

/// <summary>
/// A private MariaDB server on loopback. Its zone is far from UTC, and its collation ignores letter case.
/// </summary>
internal sealed class MariaDbBackend : Backend
{
    private readonly int port = Loopback.FreePorts(1)[0];
    private readonly ServerProcess server;

    public MariaDbBackend()
    {
        string[] common =
        [
            "--no-defaults", $"--datadir={Folder.FullName}/data", $"--user={Environment.UserName}",
            "--innodb-log-file-size=4M",
        ];
        var install =
            new ProcessStartInfo("mariadb-install-db", [.. common, "--auth-root-authentication-method=normal"])
            {
                RedirectStandardOutput = true,
            };
        using (var process = Process.Start(install)!)
        {
            process.StandardOutput.ReadToEnd();
        }

        string[] own =
        [
            $"--bind-address={Loopback.Host}", $"--port={port}", $"--socket={Folder.FullName}/socket",
            "--character-set-server=utf8mb4", "--default-time-zone=+12:00", "--sql-mode=",
        ];
        server = new ServerProcess("/usr/sbin/mariadbd", [.. common, .. own], IsUp);
    }

    public override string Connection => $"mariadb://root@{Loopback.Host}:{port}/test";

    public override void Create(string table, string select)
    {
        IEnumerable<string> columns =
            ColumnsOf(select).Select(column => $"{Backquote(column.Name)} {TypeOf(column.Type)}");
        Execute($"CREATE OR REPLACE TABLE {Backquote(table)} ({string.Join(", ", columns)}) CHARACTER SET utf8mb4");
        using MySqlConnection connection = Open();
        Insert(connection, Backquote(table), select);
    }

    public override object Execute(string sql)
    {
        using MySqlConnection connection = Open();
        return Execute(connection, sql);
    }

    public override void Dispose()
    {
        server.Dispose();
        base.Dispose();
    }

    private static string Backquote(string name) => $"`{name.Replace("`", "``", StringComparison.Ordinal)}`";

    private static string TypeOf(string duckType) => duckType switch
    {
        "VARCHAR" => "TEXT",
        "TIMESTAMP" => "DATETIME",
        _ => duckType,
    };

    private bool IsUp()
    {
        try
        {
            return Execute("SELECT 1") is not null;
        }
        catch (MySqlException)
        {
            return false;
        }
    }

    private MySqlConnection Open()
    {
        var connection =
            new MySqlConnection($"Host={Loopback.Host};Port={port};Username=root;Database=test;Pooling=false");
        connection.Open();
        return connection;
    }
}
