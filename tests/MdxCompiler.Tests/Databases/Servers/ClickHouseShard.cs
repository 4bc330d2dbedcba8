using System.Diagnostics;
using System.Text;

namespace MdxCompiler.Tests.Databases.Servers;

/// <summary>One private ClickHouse server of the cluster <c>shards</c>, on loopback, with a data folder of its own.</summary>
internal sealed class ClickHouseShard : IDisposable
{
    /// <summary>A user whose profile asks for partial results in place of errors.</summary>
    public const string LenientUser = "lenient";

    private static readonly HttpClient Http = new(new HttpClientHandler { UseProxy = false }) { Timeout = TimeSpan.FromMinutes(30) };

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("mdx-clickhouse-");
    private Process process;

    private ClickHouseShard(int httpPort, int tcpPort, int[] tcpPorts)
    {
        Port = httpPort;
        string shards = string.Concat(tcpPorts.Select(port => $"<shard><replica><host>{Loopback.Host}</host><port>{port}</port></replica></shard>"));
        string access = $"<password/><networks><ip>{Loopback.Host}</ip></networks><quota>default</quota>";
        File.WriteAllText(ConfigPath, $"""
            <yandex>
              <logger><level>warning</level><log>{folder.FullName}/log</log></logger>
              <listen_host>{Loopback.Host}</listen_host><http_port>{httpPort}</http_port><tcp_port>{tcpPort}</tcp_port>
              <path>{folder.FullName}/data/</path><timezone>UTC</timezone><mark_cache_size>5368709120</mark_cache_size>
              <remote_servers><shards>{shards}</shards></remote_servers>
              <users_config>config.xml</users_config>
              <quotas><default/></quotas>
              <profiles>
                <default><connect_timeout_with_failover_ms>2000</connect_timeout_with_failover_ms></default>
                <lenient><skip_unavailable_shards>1</skip_unavailable_shards></lenient>
              </profiles>
              <users><default>{access}<profile>default</profile></default><{LenientUser}>{access}<profile>lenient</profile></{LenientUser}></users>
            </yandex>
            """);
    }

    public int Port { get; }

    private string ConfigPath => Path.Combine(folder.FullName, "config.xml");

    public static ClickHouseShard[] StartCluster(int count)
    {
        int[] ports = Loopback.FreePorts(count * 2);
        ClickHouseShard[] shards = [.. Enumerable.Range(0, count).Select(index => new ClickHouseShard(ports[index], ports[count + index], ports[count..]))];
        try
        {
            Array.ForEach(shards, shard => shard.Start());
            return shards;
        }
        catch
        {
            Array.ForEach(shards, shard => shard.Dispose());
            throw;
        }
    }

    public void Start()
    {
        string program = File.Exists("/usr/sbin/clickhouse-server") ? "/usr/sbin/clickhouse-server" : "clickhouse-server";
        process = Process.Start(new ProcessStartInfo(program, [$"--config-file={ConfigPath}"])
        {
            WorkingDirectory = folder.FullName,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        for (int attempt = 0; !IsUp(); attempt++)
        {
            if (process.WaitForExit(100) || attempt > 600)
            {
                throw new InvalidOperationException($"ClickHouse did not start. {File.ReadAllText(Path.Combine(folder.FullName, "log"))}");
            }
        }
    }

    public void Stop()
    {
        process?.Kill();
        process?.WaitForExit();
        process?.Dispose();
        process = null;
    }

    public string Execute(string sql) => Encoding.UTF8.GetString(Fetch(sql)).TrimEnd('\n');

    public byte[] Fetch(string sql)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, $"http://{Loopback.Host}:{Port}/") { Content = new StringContent(sql) };
        using HttpResponseMessage response = Http.Send(request);
        byte[] body = response.Content.ReadAsByteArrayAsync().GetAwaiter().GetResult();
        return response.IsSuccessStatusCode ? body : throw new InvalidOperationException(Encoding.UTF8.GetString(body));
    }

    public void Dispose()
    {
        Stop();
        folder.Delete(recursive: true);
    }

    private bool IsUp()
    {
        try
        {
            return Execute("SELECT 1") == "1";
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }
}
