using System.Diagnostics;
using Npgsql;

namespace MdxCompiler.Tests.Databases.Servers;

/// <summary>A private PostgreSQL server on loopback, with a data folder of its own.</summary>
internal sealed class PostgreSqlBackend : Backend
{
    private const string DebianFolder = "/usr/lib/postgresql";

    private readonly int port = Loopback.FreePorts(1)[0];
    private Process server;

    public PostgreSqlBackend()
    {
        if (Environment.IsPrivilegedProcess)
        {
            Run(new ProcessStartInfo("chown", ["postgres", Folder.FullName]));
        }

        Run(Tool("initdb", "-D", DataFolder, "-U", "mdx", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync"));
        Start();
    }

    public override string Connection => $"postgresql://mdx@{Loopback.Host}:{port}/postgres";

    private string DataFolder => Path.Combine(Folder.FullName, "data");

    // The zone is far from UTC, and backslashes escape, so that SQL which depends on either fails.
    public void Start()
    {
        server = Process.Start(Tool(
            "postgres", "-D", DataFolder, "-h", Loopback.Host, "-p", $"{port}", "-k", "", "-F",
            "-c", "timezone=Pacific/Auckland", "-c", "standard_conforming_strings=off", "-c", "jit=off"));
        server.BeginOutputReadLine();
        server.BeginErrorReadLine();
        for (int attempt = 0; !IsUp(); attempt++)
        {
            if (server.WaitForExit(100) || attempt > 600)
            {
                throw new InvalidOperationException("PostgreSQL did not start.");
            }
        }
    }

    // The signal for a fast shutdown, which also ends the server's own children.
    public void Stop()
    {
        Run(Tool("pg_ctl", "kill", "INT", $"{server.Id}"));
        server.WaitForExit();
        server.Dispose();
    }

    public override object Execute(string sql)
    {
        using NpgsqlConnection connection = Open();
        using var command = new NpgsqlCommand(sql, connection);
        return command.ExecuteScalar();
    }

    public override void Create(string table, string select)
    {
        IEnumerable<string> columns = ColumnsOf(select).Select(column => $"{Quote(column.Name)} {(column.Type == "DOUBLE" ? "FLOAT8" : column.Type)}");
        Execute($"DROP TABLE IF EXISTS {Quote(table)}; CREATE TABLE {Quote(table)} ({string.Join(", ", columns)})");
        using NpgsqlConnection connection = Open();
        using TextWriter rows = connection.BeginTextImport($@"COPY {Quote(table)} FROM STDIN (FORMAT csv, NULL E'\\N')");
        rows.Write(CsvOf(select));
    }

    public override void Dispose()
    {
        Stop();
        base.Dispose();
    }

    private static void Run(ProcessStartInfo start)
    {
        start.RedirectStandardError = true;
        using var process = Process.Start(start);
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"{start.FileName} failed. {process.StandardError.ReadToEnd()}");
        }
    }

    // Debian keeps the server's tools off the path, and they refuse to run as root.
    private ProcessStartInfo Tool(string tool, params string[] arguments)
    {
        string[] versions = Directory.Exists(DebianFolder) ? Directory.GetDirectories(DebianFolder) : [];
        return new ProcessStartInfo(versions.Select(version => $"{version}/bin/{tool}").FirstOrDefault(File.Exists) ?? tool, arguments)
        {
            WorkingDirectory = Folder.FullName,
            UserName = Environment.IsPrivilegedProcess ? "postgres" : null,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
    }

    private bool IsUp()
    {
        try
        {
            return Execute("SELECT 1") is 1;
        }
        catch (NpgsqlException)
        {
            return false;
        }
    }

    private NpgsqlConnection Open()
    {
        var connection = new NpgsqlConnection($"Host={Loopback.Host};Port={port};Username=mdx;Database=postgres;Pooling=false;GSS Encryption Mode=Disable");
        connection.Open();
        return connection;
    }
}
